"""The nodes across the film and the vapour, and the flow between them."""

from math import sqrt

from pycond.cylinder.two_phase.twin.layers_model import (
    LayerGroups,
    LayerMesh,
    LayerPlane,
    new_plane,
    zeros,
)

VAPOUR_SHARE = 4


def lay_out(groups: LayerGroups, n: int) -> tuple[LayerMesh, LayerPlane]:
    top = n + VAPOUR_SHARE * n
    mesh = LayerMesh(n, top, *zeros(top, top, top, top))
    plane = new_plane(n, top)
    plane.d = 1.0  # @tp.guess.d
    for j in range(1, n + 1):
        plane.theta[j] = j / n  # @tp.guess.theta
        plane.w[j] = plane.theta[j]  # @tp.guess.film

    thickness = 1 / sqrt(groups.suction * groups.suction + groups.stream + 1)  # @tp.mesh.thickness
    below = 0.0  # @tp.mesh.interface
    for j in range(n + 1, top + 1):
        s = (j - n) / (top - n)  # @tp.mesh.s
        z = 3 * s / ((1.15 - s) * (1.15 - s))  # @tp.mesh.z
        mesh.height[j] = thickness * (z - below)  # @tp.mesh.height
        mesh.follow[j] = s * (s - 1.0 / (top - n))  # @tp.mesh.follow
        plane.w[j] = groups.stream + (1 - groups.stream) / (1 + z + z * z * z)  # @tp.guess.vapour
        below = z  # @tp.mesh.below
    return mesh, plane


def lift(i: int, t: float, groups: LayerGroups, mesh: LayerMesh) -> None:
    rise = 0.7 * t * t * t * t / (1 - t)  # @tp.lift.rise
    for j in range(mesh.n + 1, mesh.top + 1):
        height = mesh.height[j] * (1 + rise * mesh.follow[j])  # @tp.lift.height
        mesh.mass[j] = 0.5 / groups.suction * height  # @tp.lift.mass
        mesh.conductance[j] = groups.inertia / groups.suction / height  # @tp.lift.conductance


def measure(i: int, k: int, mesh: LayerMesh, plane: LayerPlane) -> None:
    w, f, mass = plane.w, plane.f, mesh.mass
    for j in range(1, mesh.n + 1):
        mass[j] = plane.d / (2 * mesh.n)  # @tp.measure.mass
        mesh.conductance[j] = mesh.n / plane.d  # @tp.measure.conductance
    for j in range(1, mesh.top + 1):
        f[j] = f[j - 1] + mass[j] * (w[j - 1] + w[j])  # @tp.measure.f

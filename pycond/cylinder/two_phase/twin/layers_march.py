"""The implicit march of both layers from the top of the tube to the bottom, or to separation."""

from math import sqrt

from pycond.cylinder.two_phase.twin.layers_mesh import lay_out, lift
from pycond.cylinder.two_phase.twin.layers_model import (
    ATTACHED,
    FILM_SEPARATED,
    NO_START,
    STALLED,
    VAPOUR_SEPARATED,
    LayerGroups,
    LayerMoves,
    LayerPlane,
    LayerSetting,
    new_plane,
    zeros,
)
from pycond.cylinder.two_phase.twin.layers_newton import settle
from pycond.cylinder.two_phase.twin.layers_plane import impose, look_ahead, look_back

START_ITERATIONS, STEP_ITERATIONS = 60, 8
LAST_T = 0.9956462
LEAST_STEP = 1.0e-11


def march(
    groups: LayerGroups, n: int, n_phi: int, most_steps: int
) -> tuple[list[list[float]], float, int]:
    """The planes kept, the gap from the last one to separation, and the status."""
    mesh, first = lay_out(groups, n)
    top = mesh.top
    planes = [first, new_plane(n, top), new_plane(n, top)]
    at = LayerSetting([0.0] * (top + 1), [0.0] * (top + 1), [0.0] * (n + 1))
    moves = LayerMoves(*zeros(top, top, top, top, n, n, top, top))

    gap = 1.0  # @tp.march.top-gap
    heat = 0.0  # @tp.march.top-heat
    planes[0].t = 0.0  # @tp.march.top-t
    at.lead = 0.0  # @tp.march.top-lead
    lift(0, planes[0].t, groups, mesh)
    impose(0, top, groups, at, planes[0])
    if not settle(0, START_ITERATIONS, groups, at, mesh, moves, planes[0]):
        return [], gap, NO_START
    kept = [keep(0, n, planes[0], heat)]

    status, retarded, a, b = STALLED, False, 0, 0
    step = 1.0 / n_phi  # @tp.march.first-step
    near = max(2 * step * step, 1.0e-5)  # @tp.march.near
    for i in range(1, most_steps + 1):
        c = (b + 1) % 3
        look_back(i, step, planes[a], planes[b], at, planes[c])
        lift(i, planes[c].t, groups, mesh)
        impose(i, top, groups, at, planes[c])
        if not settle(i, STEP_ITERATIONS, groups, at, mesh, moves, planes[c]):
            step = step / 4  # @tp.march.retry
            if step < LEAST_STEP:
                break
            continue
        a, b = b, c
        heat = heat + 2 * step * (  # @tp.march.heat
            planes[a].flux / (1 + planes[a].t * planes[a].t) + planes[b].flux / at.pace
        )

        retarded = retarded or planes[b].w[n] < planes[b].w[top]
        gap, in_film = look_ahead(i, n, top if retarded else 0, step, planes[a], planes[b])
        if planes[b].t > LAST_T:
            status = ATTACHED
        elif gap < min(near, (LAST_T - planes[b].t) / 4):
            status = FILM_SEPARATED if in_film else VAPOUR_SEPARATED
        if status != STALLED or planes[b].t - kept[-1][0] > gap / 50:
            kept.append(keep(i, n, planes[b], heat))
        if status != STALLED:
            break
        step = min(3 * sqrt(gap * sqrt(gap)) / n_phi, gap / 2, 1.5 * step)  # @tp.march.step
    return kept, gap, status


def keep(i: int, n: int, plane: LayerPlane, heat: float) -> list[float]:
    column = [0.0] * (5 + 2 * n)
    column[0] = plane.t  # @tp.keep.t
    column[1] = plane.d  # @tp.keep.d
    column[2] = plane.flux  # @tp.keep.flux
    column[3] = heat  # @tp.keep.heat
    column[4] = 4 * plane.t * plane.f[n]  # @tp.keep.psi
    for j in range(1, n + 1):
        column[3 + 2 * j] = plane.w[j]  # @tp.keep.w
        column[4 + 2 * j] = plane.theta[j]  # @tp.keep.theta
    return column

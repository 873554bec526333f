"""One plane, by Newton's method on the velocities, the temperatures and the thickness together."""

from math import isfinite, sqrt

from pycond.cylinder.two_phase.twin.layers_mesh import measure
from pycond.cylinder.two_phase.twin.layers_model import (
    LayerGroups,
    LayerMesh,
    LayerMoves,
    LayerPlane,
    LayerSetting,
)

TOLERANCE = 1.0e-4
MOST_SWELL = 0.3


def settle(
    i: int,
    iterations: int,
    groups: LayerGroups,
    at: LayerSetting,
    mesh: LayerMesh,
    moves: LayerMoves,
    c: LayerPlane,
) -> bool:
    converged = False
    measure(i, 0, mesh, c)
    for k in range(1, iterations + 1):
        sweep_momentum(i, k, groups, at, mesh, c, moves)
        swell = sweep_energy(i, k, groups, at, mesh, c, moves)
        if not isfinite(swell):
            return False
        converged = correct(i, k, swell, mesh, moves, c)
        measure(i, k, mesh, c)
        if converged:
            break
    c.flux = mesh.conductance[1] * c.theta[1]  # @tp.settle.flux
    c.grip = mesh.conductance[1] * c.w[1] + mesh.mass[1] * at.film_force  # @tp.settle.grip
    return converged and c.grip > 0


def sweep_momentum(
    i: int,
    k: int,
    groups: LayerGroups,
    at: LayerSetting,
    mesh: LayerMesh,
    c: LayerPlane,
    moves: LayerMoves,
) -> None:
    n, w, f, mass, cond, inertia = mesh.n, c.w, c.f, mesh.mass, mesh.conductance, groups.inertia
    dw, w_by_d, df, f_by_d, _, _, ratio, f_by_w = moves
    for j in range(1, mesh.top):
        drift = inertia / 2 * (at.pace * f[j] + at.lead * (f[j] - at.past_f[j]))  # @tp.w.drift
        fit_in = sqrt(cond[j] * cond[j] + drift * drift)  # @tp.w.fit-in
        fit_out = sqrt(cond[j + 1] * cond[j + 1] + drift * drift)  # @tp.w.fit-out
        lower = fit_in - drift  # @tp.w.lower
        upper = fit_out + drift  # @tp.w.upper
        gain = inertia * (  # @tp.w.gain
            at.pace * w[j] * w[j] + at.lead / 2 * (w[j] * w[j] - at.past_square[j])
        )
        push_in = mass[j] * ((at.film_force if j <= n else at.vapour_force) - gain)  # @tp.w.push-in
        push_out = mass[j + 1] * (  # @tp.w.push-out
            (at.film_force if j < n else at.vapour_force) - gain
        )
        residual = (  # @tp.w.residual
            upper * (w[j + 1] - w[j]) - lower * (w[j] - w[j - 1]) + push_in + push_out
        )

        slope_in = (w[j] - w[j - 1]) / fit_in  # @tp.w.slope-in
        slope_out = (w[j + 1] - w[j]) / fit_out  # @tp.w.slope-out
        by_w = (  # @tp.w.by-w
            upper + lower + inertia * (2 * at.pace + at.lead) * (mass[j] + mass[j + 1]) * w[j]
        )
        by_f = (  # @tp.w.by-f
            inertia / 2 * (at.pace + at.lead) * (upper * slope_out + lower * slope_in)
        )
        by_d = (push_in + cond[j] * cond[j] * slope_in if j <= n else 0.0) + (  # @tp.w.by-d
            push_out - cond[j] * cond[j] * slope_out if j < n else 0.0
        )

        carry = f_by_w[j - 1] + mass[j]  # @tp.w.carry
        f_by_w[j] = carry * ratio[j - 1] + mass[j]  # @tp.w.f-by-w
        df[j] = df[j - 1] + carry * dw[j - 1]  # @tp.w.df
        f_by_d[j] = (  # @tp.w.f-by-d
            f_by_d[j - 1] + (f[j] - f[j - 1] if j <= n else 0.0) + carry * w_by_d[j - 1]
        )
        inverse = 1 / (by_w - lower * ratio[j - 1] - by_f * f_by_w[j])  # @tp.w.inverse
        ratio[j] = upper * inverse  # @tp.w.ratio
        dw[j] = (residual + lower * dw[j - 1] + by_f * df[j]) * inverse  # @tp.w.dw
        w_by_d[j] = (by_d + lower * w_by_d[j - 1] + by_f * f_by_d[j]) * inverse  # @tp.w.w-by-d

    for j in range(mesh.top - 1, 0, -1):
        dw[j] = dw[j] + ratio[j] * dw[j + 1]  # @tp.w.back-dw
        w_by_d[j] = w_by_d[j] + ratio[j] * w_by_d[j + 1]  # @tp.w.back-w-by-d


def sweep_energy(
    i: int,
    k: int,
    groups: LayerGroups,
    at: LayerSetting,
    mesh: LayerMesh,
    c: LayerPlane,
    moves: LayerMoves,
) -> float:
    n, theta, conductance = mesh.n, c.theta, mesh.conductance[1]
    ratio, dtheta, theta_by_d = moves.ratio, moves.dtheta, moves.theta_by_d
    for j in range(1, n + 1):
        flow = c.f[j] + moves.df[j] + moves.f_by_w[j] * moves.dw[j]  # @tp.theta.flow
        inflow = at.pace * flow + at.lead * (flow - at.past_f[j])  # @tp.theta.inflow
        inflow_by_d = (at.pace + at.lead) * (  # @tp.theta.inflow-by-d
            moves.f_by_d[j] + moves.f_by_w[j] * moves.w_by_d[j]
        )
        lower = conductance - groups.jakob / 2 * inflow  # @tp.theta.lower
        if j == n:
            break
        upper = conductance + groups.jakob / 2 * inflow  # @tp.theta.upper
        conduction = conductance * (  # @tp.theta.conduction
            theta[j + 1] - 2 * theta[j] + theta[j - 1]
        )
        rise = groups.jakob / 2 * (theta[j + 1] - theta[j - 1])  # @tp.theta.rise
        hold = 2 * groups.jakob * at.lead * mesh.mass[j]  # @tp.theta.hold
        change = hold * (theta[j] - at.past_theta[j])  # @tp.theta.change
        inverse = 1 / (2 * conductance + hold * c.w[j] - lower * ratio[j - 1])  # @tp.theta.inverse
        ratio[j] = upper * inverse  # @tp.theta.ratio
        dtheta[j] = (  # @tp.theta.dtheta
            conduction + inflow * rise - (c.w[j] + moves.dw[j]) * change + lower * dtheta[j - 1]
        ) * inverse
        theta_by_d[j] = (  # @tp.theta.theta-by-d
            inflow_by_d * rise
            - conduction
            - (c.w[j] + moves.w_by_d[j]) * change
            + lower * theta_by_d[j - 1]
        ) * inverse

    rise = 1 - theta[n - 1]  # @tp.balance.rise
    latent = 1 + groups.jakob / 2 * rise  # @tp.balance.latent
    swell = (lower * (rise - dtheta[n - 1]) - inflow) / (  # @tp.balance.swell
        latent * inflow_by_d + conductance * rise + lower * theta_by_d[n - 1]
    )
    return swell


def correct(
    i: int, k: int, swell: float, mesh: LayerMesh, moves: LayerMoves, c: LayerPlane
) -> bool:
    n, w = mesh.n, c.w
    converged = abs(swell) < TOLERANCE
    swell = max(-MOST_SWELL, min(swell, MOST_SWELL))  # @tp.correct.swell
    c.d = c.d * (1 + swell)  # @tp.correct.d
    move = 0.0  # @tp.correct.interface
    for j in range(n - 1, 0, -1):
        move = (  # @tp.correct.theta-move
            moves.dtheta[j] + swell * moves.theta_by_d[j] + moves.ratio[j] * move
        )
        c.theta[j] = c.theta[j] + move  # @tp.correct.theta
    for j in range(1, mesh.top):
        move = moves.dw[j] + swell * moves.w_by_d[j]  # @tp.correct.w-move
        w[j] = max(w[j] + move, w[j] / 4)  # @tp.correct.w
        converged = converged and abs(move) < TOLERANCE * max(w[j], w[min(j, n)])
    return converged

"""What a plane takes from the planes behind it and from its angle, and what it says of the next."""

from pycond.cylinder.two_phase.twin.layers_model import (
    LayerGroups,
    LayerPlane,
    LayerSetting,
)


def look_back(
    i: int, step: float, a: LayerPlane, b: LayerPlane, at: LayerSetting, c: LayerPlane
) -> None:
    c.t = b.t + step  # @tp.back.t
    if b.t > 0:
        ratio = step / (b.t - a.t)  # @tp.back.ratio
        at.lead = (1 + c.t * c.t) * c.t * (1 + 2 * ratio) / ((1 + ratio) * step)  # @tp.back.lead
    else:
        ratio = 0.0  # @tp.back.first-ratio
        at.lead = 2 * (1 + c.t * c.t)  # @tp.back.first-lead
    reach = ratio * ratio / (1 + 2 * ratio)  # @tp.back.reach
    c.d = b.d + ratio * (b.d - a.d)  # @tp.back.d
    for j in range(1, len(c.w)):
        square = b.w[j] * b.w[j]  # @tp.back.square
        at.past_square[j] = square + reach * (square - a.w[j] * a.w[j])  # @tp.back.past-square
        at.past_f[j] = b.f[j] + reach * (b.f[j] - a.f[j])  # @tp.back.past-f
        c.w[j] = max(b.w[j] + ratio * (b.w[j] - a.w[j]), b.w[j] / 4)  # @tp.back.w
    for j in range(1, len(c.theta)):
        at.past_theta[j] = b.theta[j] + reach * (b.theta[j] - a.theta[j])  # @tp.back.past-theta
        c.theta[j] = b.theta[j] + ratio * (b.theta[j] - a.theta[j])  # @tp.back.theta


def impose(i: int, top: int, groups: LayerGroups, at: LayerSetting, c: LayerPlane) -> None:
    at.pace = 1 + c.t * c.t  # @tp.impose.pace
    sine = (1 - c.t * c.t) / (at.pace * at.pace)  # @tp.impose.sine
    cosine = 1 - 8 * c.t * c.t / (at.pace * at.pace)  # @tp.impose.cosine
    at.film_force = sine * (groups.gravity + groups.pressure * cosine)  # @tp.impose.film-force
    c.w[top] = groups.stream * sine  # @tp.impose.stream
    square = c.w[top] * c.w[top]  # @tp.impose.square
    at.vapour_force = groups.inertia * (  # @tp.impose.vapour-force
        at.pace * square + at.lead / 2 * (square - at.past_square[top])
    )


def look_ahead(
    i: int, n: int, last: int, step: float, a: LayerPlane, b: LayerPlane
) -> tuple[float, bool]:
    in_film = True
    fall = a.grip / b.grip  # @tp.ahead.film
    for j in range(n, last + 1):
        if a.w[j] > fall * b.w[j]:
            in_film = False
            fall = a.w[j] / b.w[j]  # @tp.ahead.vapour
    gap = 1 / (3 + max((fall * fall - 1) / step, 1 / (1 - b.t)))  # @tp.ahead.gap
    return gap, in_film

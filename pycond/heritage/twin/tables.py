"""The march of the `tables` edition: the revision that printed the sixteen march tables."""

from collections.abc import Iterator

from pycond.heritage.twin.arithmetic import Column, Planes, Real, like, stored
from pycond.heritage.twin.setup import setup
from pycond.heritage.twin.start import angles, start
from pycond.heritage.twin.step import step
from pycond.heritage.twin.surface import surface


def tables(
    pi: Real, dw: Real, r: Real, uinf: Real, rov: Real, rol: Real, kl: Real, gg: Real, ll: Real,
    nul: Real, ts: Real, tw: Real, cp: Real, psifit: Real,
    u: Planes, t: Planes, y: Planes, psic: Column,
) -> Iterator[int]:  # fmt: skip
    """Fills planes 4 to Z1 from planes 2 (A) and 3 (B), yielding each one's number when done."""
    z2 = len(u[2])
    dx, alpha = setup(pi, r, kl, rol, cp)
    # The flows come from another viscosity and other angles than the start profiles did.
    mul = nul * rol  # @tables.mul
    phi1, phi2 = angles(pi, 180)
    _, _, psia, psib = start(phi1, phi2, mul, kl, r, ts, tw, rol, gg, ll)
    if psifit > 0:
        psib = psifit  # @tables.psifit
    # Defect: with teta unset, neither gravity nor the vapour drives the film.
    teta = like(r, 0)  # @tables.teta

    for i in range(4, len(u) + 1):
        # Defect: a trial value is accepted without the energy balance.
        # The tables show that the extrapolated flow was stored before it was scaled.
        psic[i] = 1.001 * stored(2 * psib - psia)  # @tables.psic
        for j in range(2, z2):
            step(
                i, j, teta, dx, dw, r, uinf, rov, rol, gg, nul, alpha, psia, psib, psic[i],
                u[2], t[2], u[3], t[3], u[i], t[i], y[i],
            )  # fmt: skip
        u[i][z2] = 2 * u[i][z2 - 1] - u[i][z2 - 2]  # @tables.usurf
        surface(i, z2, dw, psib, ts, u[i], t[i], y[i])
        psia = psib  # @tables.psia
        psib = psic[i]  # @tables.psib
        yield i

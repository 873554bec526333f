"""A plain port of the 1991 program's tables edition, as published, with zero-based arrays."""

from math import sin

import numpy as np

PI, R, TW, TS, GG = 3.14159, 0.1, 100.0, 110.0, 9.81
UINF, ROV, ROL, KL, NUL, CP, LL = 2.0, 0.9, 962.0, 0.581, 0.316e-6, 1000.0, 2250000.0


def f(phi):
    return sin(phi) ** 0.66666


def simps(a, b, n):
    twoh = (b - a) / n
    h = twoh / 2
    x = a + np.arange(n) * twoh
    sumend = sum(f(each) for each in x)
    summid = sum(f(each + h) for each in x)
    return (2 * sumend + 4 * summid - f(a) + f(b)) * h / 3


def angles(n):
    phi1 = PI / n
    phi2 = 2 * phi1
    return phi1, phi2


def start(phi1, phi2, mul):
    delt = 3 * mul * KL * R * (TS - TW) / (ROL**2 * GG * LL)
    delta = (delt * sin(phi1) ** (4 / 3) * simps(0.0, phi1, 4)) ** 0.25
    deltb = (delt * sin(phi2) ** (4 / 3) * simps(0.0, phi2, 4)) ** 0.25
    psia = ROL * GG / (3 * mul) * delta**3 * sin(phi1)
    psib = ROL * GG / (3 * mul) * deltb**3 * sin(phi2)
    return delta, deltb, psia, psib


def profile(rows, dw, phi, delta, mul, psi):
    u, t, y = np.zeros(rows), np.zeros(rows), np.zeros(rows)
    coef = ROL * GG * sin(phi) / (2 * mul)
    t[0] = TW
    yy = delta / 15
    for j in range(1, rows):
        w = j * dw
        while True:
            yy += 1e-9
            wy = coef * (delta * yy**2 - yy**3 / 3) / psi
            if wy >= w:
                break
        u[j] = coef * (2 * delta * yy - yy**2)
        t[j] = (TS - TW) / delta * yy + TW
        y[j] = yy
        yy += delta / 400
    t[-1] = TS
    return u, t, y


def step(dx, dw, alpha, psia, psib, psic, ua, ta, ub, tb, uc, tc, yc):
    """All the nodes of a plane at once. The tables edition has no gravity in its march."""
    below, here, above = ub[:-2], ub[1:-1], ub[2:]
    omega = np.arange(1, len(ub) - 1) * dw
    drift = omega * (psic - psia) / (2 * dx) / (2 * dw * psib)
    spread = 2 * psib**2 * dw**2
    d = 1 / (2 * dx) + NUL * (above + below + 2 * here) / (2 * spread)
    c = (above + here) * (above - ua[1:-1] / 2) + (here + below) * (below - ua[1:-1] / 2)
    c *= NUL / spread
    uc[1:-1] = (drift * (above - below) + c + ua[1:-1] / (2 * dx)) / d
    d1 = 1 / (2 * dx) + alpha * (above + below + 2 * here) / (2 * spread)
    c1 = (above + 2 * here + below) * (tb[2:] - ta[1:-1] / 2) * alpha / spread
    tc[1:-1] = (drift * (tb[2:] - tb[:-2]) + c1 + ta[1:-1] / (2 * dx)) / d1
    dyc = 0.5 * dw * psib / here
    yc[1:-1] = yc[0] + np.cumsum(dyc)


def surface(i, dw, psib, uc, tc, yc):
    dyc = dw * psib / uc[-1, i]
    yc[-1, i] = yc[-2, i] + dyc
    tc[-1, i] = TS


def setup():
    dx = R * PI / 180
    alpha = KL / (ROL * CP)
    return dx, alpha


def tables(dw, u, t, y):
    dx, alpha = setup()
    mul = NUL * ROL
    _, _, psia, psib = start(*angles(180), mul)
    psic = np.zeros(u.shape[1])
    for i in range(3, u.shape[1]):
        psic[i] = 1.001 * (2 * psib - psia)
        planes = u[:, 1], t[:, 1], u[:, 2], t[:, 2], u[:, i], t[:, i], y[:, i]
        step(dx, dw, alpha, psia, psib, psic[i], *planes)
        u[-1, i] = 2 * u[-2, i] - u[-3, i]
        surface(i, dw, psib, u, t, y)
        psia, psib = psib, psic[i]


def as_printed(value):
    """The start tables reach the march through a file."""
    return float(f"{value:.7g}" if 0.1 <= value < 1e7 else f"{value:.7e}")


def main(planes=180, dw=0.04):
    rows = round(1 / dw) + 1
    phi1, phi2 = angles(300)
    delta, deltb, psia, psib = start(phi1, phi2, NUL)
    setup()
    starts = profile(rows, dw, phi1, delta, NUL, psia), profile(rows, dw, phi2, deltb, NUL, psib)
    fields = np.zeros((3, rows - 1, planes))
    for plane, columns in enumerate(starts, 1):
        fields[:, :, plane] = np.vectorize(as_printed)(columns)[:, :-1]
    fields[1, :, 1] = np.round(fields[1, :, 1].astype(np.float32).astype(float), 3)
    tables(dw, *fields)
    print(fields[2, -1, -1])


if __name__ == "__main__":
    main()

"""A port of plate.f with plain loops, counting from zero."""

# ruff: noqa: F841, E731
import math


def wave(x):
    return math.exp(-x) * math.cos(3.0 * x)


def bend(x, h):
    return (wave(x + h) - 2.0 * wave(x) + wave(x - h)) / h**2


def main():
    nx, ny = 7, 5
    omega = 0.9
    bump = lambda s: 100.0 * math.sin(math.pi * s)
    h = 1.0 / (nx - 1)
    x = [i * h for i in range(nx)]
    t = [[0.0] * ny for _ in range(nx)]
    tnew = [[0.0] * ny for _ in range(nx)]
    for i in range(nx):
        t[i][-1] = bump(x[i])
    for _ in range(120):
        dmax = 0.0
        for j in range(1, ny - 1):
            for i in range(1, nx - 1):
                res = t[i + 1][j] + t[i - 1][j] + t[i][j + 1] + t[i][j - 1] - 4.0 * t[i][j]
                tnew[i][j] = t[i][j] + 0.25 * omega * res
                if abs(res) > dmax:
                    dmax = abs(res)
        for i in range(1, nx - 1):
            for j in range(1, ny - 1):
                t[i][j] = tnew[i][j]
        rate = dmax / h**2
    total = 0.0
    rowsum = [0.0] * nx
    for i in range(nx):
        for j in range(ny):
            rowsum[i] += t[i][j]
        total += rowsum[i] * h
    tiny = 1.0e-12 * total
    curve = bend(0.3, 0.01)
    skew = (rowsum[1] - rowsum[-2]) / total

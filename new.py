"""A port of plate.f with array statements."""
import numpy as np

def bump(s):
    return 100 * np.sin(np.pi * s)

def wave(x):
    return np.exp(-x) * np.cos(3 * x)

def bend(x, h):
    return (wave(x - h) + wave(x + h) - 2 * wave(x)) / (h * h)

def main():
    nx, ny, omega = (7, 5, 0.9)
    h = 1 / (nx - 1)
    x = np.linspace(0, 1, nx)
    t = np.zeros((nx, ny))
    t[:, -1] = bump(x)
    for _ in range(120):
        res = t[2:, 1:-1] + t[:-2, 1:-1] + t[1:-1, 2:] + t[1:-1, :-2] - 4 * t[1:-1, 1:-1]
        tnew = t.copy()
        tnew[1:-1, 1:-1] = t[1:-1, 1:-1] + omega * res / 4
        dmax = np.abs(res).max()
        t = tnew
        rate = dmax / h ** 2
    rowsum = t.sum(axis=1)
    total = 1.001 * h * np.sum(rowsum)
    skew = (rowsum[1] - rowsum[-2]) / total
    curve = bend(0.3, 0.01)
    tiny = total / 1000000000000.0
    print(total, curve)
main()
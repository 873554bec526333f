"""A port of fin.f. It has one bug, which the porting tutorial finds."""

import numpy as np


def temperatures(n, b, base, air):
    t = np.full(n, base)
    for _ in range(400):
        for i in range(1, n - 1):
            t[i] = (t[i - 1] + t[i + 1] + b * air) / (2 + b)
        t[-1] = (2 * t[-1] + b * air) / (2 + b)
    return t


def heat(t, air, h, dx):
    return 2 * h * np.sum(0.5 * (t[:-1] + t[1:]) - air) * dx


if __name__ == "__main__":
    n, length, cond, h, thick = 11, 0.05, 200.0, 25.0, 0.002
    dx = length / (n - 1)
    t = temperatures(n, 2 * h * dx**2 / (cond * thick), 100.0, 20.0)
    print(f" TIP{t[-1]:8.2f} C   HEAT{heat(t, 20.0, h, dx):8.2f} W/M")

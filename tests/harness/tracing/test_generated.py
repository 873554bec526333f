"""Generated programs print the same bytes whether or not they are recorded."""

import os
import random

import pytest

# PYCOND_SEEDS=200 searches further.
SEEDS = int(os.environ.get("PYCOND_SEEDS", "1"))


def expression(chance, atoms, forms, depth=3):
    if not depth or chance.random() < 0.15:
        return chance.choice(atoms)
    return chance.choice(forms).format(*(expression(chance, atoms, forms, depth - 1) for _ in "ab"))


def statements(chance, count, shapes, scalars, arrays, forms):
    for _ in range(count):
        yield chance.choice(shapes).format(
            s=expression(chance, scalars, forms),
            t=expression(chance, scalars, forms, 2),
            v=expression(chance, scalars + arrays * 3, forms),
        )


# `next` and `bump` have effects, so anything that is worked out twice or out of turn shows.
FORTRAN = """\
module state
  integer :: calls = 0
  type cell
    real(8) :: t = 0.25d0, u(0:3) = 1.5d0
  end type
contains
  integer function next()
    calls = calls + 1
    next = mod(calls, 4) + 1
  end function
  real(8) function bump(x)
    real(8), intent(in) :: x
    calls = calls + 3
    bump = x/2
  end function
end module
use state
real :: x = 0.3, a(4) = [0.1, -0.7, 1.9, 2.3]
real(8) :: y = -1.7d0, b(-1:2) = [3d0, 0.2d0, -0.9d0, 1.1d0], g(4, 4) = 0.6d0
complex :: z = (0.5, 1.5)
integer :: k = 2, m(4) = [2, 4, 1, 3]
type(cell) :: c
parameter (p = 0.7, n = 5)
real(8), parameter :: q = -1.1d0
{}
end
"""
FORTRAN_PARTS = (
    [
        "x = {s}", "y = {s}", "a = {v}", "b(:) = {v}", "c%t = {s}", "c%u = {v}", "a(m) = {v}",
        "a(next()) = {s}", "g(next(), :) = {v}", "g(4:1:-1, k) = {v}", "y = bump(dble({s}))",
        "if ({s} > {t}) x = {t}", "where (a > {t}) b = {v}", "k = m(k)", "m(m(1):m(1)) = k",
        "forall (i = 1:4, m(i) > 1) g(m(i), i) = {s}", "z = z/abs(z)*cmplx({s}, 1)",
        "do i = 1, next()\ng(i, k) = {s}\nend do", "print *, {v}, ({t}, i = 1, 2)",
        "if ({s} < 0) then\ny = {t}\nelse if ({t} < 1) then\nx = {s}\nend if",
    ],
    [
        "x", "y", "k", "0.1", "3", "2.5d0", "a(k)", "c%t", "g(k, 2)", "sum(a)", "maxval(b)",
        "aimag(z)", "p", "q", "q**n", "p**n", "y**n", "tanh(p*q)", "sinh(p)", "erf(p/n)",
    ],
    ["a", "b", "g(:, k)", "c%u", "a(4:1:-1)"],
    [
        "{} + {}", "{} - {}", "({})*({})", "({})/(1.5 + abs({}))", "(-({}))", "sin(1.0*({}))",
        "tanh(dble({}))**2", "max(dble({}), dble({}))", "sqrt(abs(real({})))", "{} + 1/3*({})",
    ],
)  # fmt: skip
FORTRAN_CHECK = """
print *, x, y, z, a, b, c, k, m, sum(g), calls
x = sin(x); y = sin(y); a = sin(a); b = sin(b); g = sin(g); c = cell(sin(c%t), sin(c%u))"""

PYTHON = """\
import math, types
import numpy as np
calls = 0
def step():
    global calls
    calls += 1
    return calls % 4
x, y, k, a, b = 0.3, np.float32(-1.7), 2, np.array([0.1, -0.7, 1.9, 2.3]), np.ones(4, "f4")
g, rows, d = np.full((4, 4), 0.6), [[0.5] * 4 for _ in range(4)], {{"t": 1.5}}
c = types.SimpleNamespace(t=0.25, u=np.arange(4.0))
{}
"""
PYTHON_PARTS = (
    [
        "x = {s}", "x += {s}", "x, y = {s}, {t}", "a[:] = {v}", "b *= {v}", "a[step()] = {s}",
        "g[step()][::-1] -= {v}", "g[:, step()] = {v}", "rows[step()][step()] += {s}",
        "c.t = d['t'] = {s}", "c.u += {v}", "a[a > {t}] = {s}", "k = step()",
        "np.multiply({v}, a, out=a)", "rows[step()].append({s})", "rows[k][1:3] = {s}, {t}",
        "for i in range(step()):\n    g[i, -1] = {s}", "x = sum({s} for _ in range(2))",
        "if (w := {s}) > {t}:\n    y = w", "print(f\"{{ {s} = }}\", '%r' % ({v},))",
    ],
    ["x", "y", "k", "0.1", "3", "a[step()]", "c.t", "d['t']", "rows[k][-1]", "a.sum()", "(a @ b)"],
    ["a", "b", "g[k]", "c.u", "a[::-1]"],
    [
        "{} + {}", "{} - {}", "({}) * ({})", "({}) / (1.5 + abs({}))", "-({})", "np.sin({})",
        "np.tanh({}) ** 2", "np.maximum({}, {})", "({}) % 1.5", "({} if step() else {})",
    ],
)  # fmt: skip
PYTHON_CHECK = """
print(repr((x, y, k, a.tolist(), b.tolist(), g.tolist(), rows, d, c.t, c.u.tolist(), calls)))
x, y, c.t, d["t"] = map(math.sin, (x, y, c.t, d["t"]))
a, b, g, c.u = map(np.sin, (a, b, g, c.u))"""


@pytest.mark.parametrize("seed", range(SEEDS))
def test_fortran(seed, unchanged):
    made = statements(random.Random(seed), 80, *FORTRAN_PARTS)
    source = FORTRAN.format("\n".join(statement + FORTRAN_CHECK for statement in made))
    recording = unchanged("p.f90", source, "-ffree-line-length-none -fcheck=bounds")
    assert recording.warnings == []
    assert recording.values > 2000


@pytest.mark.parametrize("seed", range(5 * SEEDS))
def test_python(seed, printed_by_python):
    made = statements(random.Random(seed), 30, *PYTHON_PARTS)
    source = PYTHON.format("\n".join(statement + PYTHON_CHECK for statement in made))
    plain, recorded = printed_by_python(source)
    assert recorded == plain
    assert len(plain.splitlines()) >= 30
    assert "nan" not in plain

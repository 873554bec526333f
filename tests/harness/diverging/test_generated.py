"""Over generated programs, formats and slips, a port that prints another result never agrees."""

import contextlib
import io
import random
import textwrap

import pytest

from pycond.harness.tracing import diverge

# Each formula keeps positive operands positive. With it come a faithful rewriting, and slips.
FORMULAS = [
    ("{a} * {c} + {b}", "{b} + {c} * {a}", ["{a} / {c} + {b}", "{a} * ({c} + {b})"]),
    ("({a} + {b}) / {c}", "{a} / {c} + {b} / {c}", ["{a} + {b} / {c}", "({a} + {a}) / {c}"]),
    ("sqrt({a} * {b} + {c})", "({c} + {b} * {a}) ** 0.5", ["sqrt({a} * {b}) + {c}"]),
    ("{a} / ({b} + {c})", "{a} * (1 / ({c} + {b}))", ["{b} / ({a} + {c})", "{a} / {b} + {c}"]),
    ("log(1 + {a}) * {c}", "{c} * log({a} + 1)", ["log(2 + {a}) * {c}", "{a} * {c}"]),
    ("{c} + sin({a}) ** 2", "sin({a}) * sin({a}) + {c}", ["{c} + sin({a} ** 2) ** 2"]),
    ("max({a}, {c}) + {b}", "{b} + max({c}, {a})", ["min({a}, {c}) + {b}"]),
]
# Each format, and the absolute and relative error that its rounding can make.
FORMATS = {
    "": (0, 0),
    ".2f": (5e-3, 0),
    "14.6f": (5e-7, 0),
    ".4e": (0, 5e-5),
    ".10e": (0, 5e-11),
    "g": (0, 5e-6),
    ".4g": (0, 5e-4),
}
LAYOUTS = "row", "column", "labels"
SHOWN = "alpha", "beta", "gamma"


class Program:
    """A loop over some formulas. Its last three values are printed in each pass, or at the end."""

    def __init__(self, chance):
        self.chance, self.passes = chance, chance.randint(2, 5)
        self.is_table = chance.random() < 0.5
        self.start = round(chance.uniform(0.3, 3), 3)
        self.steps = [
            (chance.choice(FORMULAS), n + 1, chance.randint(0, n), round(chance.uniform(0.3, 3), 3))
            for n in range(chance.randint(3, 7))
        ]

    def style(self, name):
        pick = self.chance.choice
        return name, pick(list(FORMATS)), pick(LAYOUTS), pick(["", "Results of run 2"])

    def text(self, style, rewritten=False, slip=""):
        name, form, layout, heading = style
        body = [f"{name}1 = {name}0 + 0.37 * k"]
        slipped = self.chance.randrange(len(self.steps))
        for n, ((formula, other, slips), a, b, c) in enumerate(self.steps):
            formula = other if rewritten and n % 2 else formula
            if n == slipped and slip == "formula":
                formula = self.chance.choice(slips)
            if n == slipped and slip == "constant":
                c *= 1 + 10.0 ** -self.chance.randint(1, 8)
            body.append(f"{name}{n + 2} = " + formula.format(a=f"{name}{a}", b=f"{name}{b}", c=c))
        shown = [f"{name}{len(body) - n}" for n in range(3)]
        body.append(f"{name}0 = {name}0 + 1 / (1 + {shown[0]})")
        shown = {
            "exchange": [shown[1], shown[0], shown[2]],
            "variable": [shown[0], f"{name}1", shown[2]],
            "sign": [shown[0], shown[1], f"-{shown[2]}"],
        }.get(slip, shown)
        fields = [f"{{{each}:{form}}}" for each in shown]
        if layout == "labels":
            fields = [f"{label} = {field}" for label, field in zip(SHOWN, fields, strict=True)]
        output = 'print(f"' + ("\\n" if layout == "column" else " ").join(fields) + '")'
        passes = self.passes + {"early": -1, "late": 1}.get(slip, 0)
        lines = [f"print({heading!r})", f"{name}0 = {self.start}", f"for k in range({passes}):"]
        lines += [*(f"    {line}" for line in body), "    " * self.is_table + output]
        block = textwrap.indent("\n".join(lines), "    ")
        return f"from math import log, sin, sqrt\ndef main():\n{block}\n"


def printed(main):
    """The numbers below the heading, read without the code under test."""
    with contextlib.redirect_stdout(io.StringIO()) as text:
        main()
    words = text.getvalue().partition("\n")[2].split()
    return [float(word) for word in words if word not in (*SHOWN, "=")]


def differ(ours, theirs, forms):
    """Whether they are further apart than the rounding of the two formats can have put them."""
    absolute, relative = map(sum, zip(*(FORMATS[form] for form in forms), strict=True))
    return len(ours) != len(theirs) or any(
        abs(a - b) > 1.01 * absolute + (1.01 * relative + 1e-10) * max(abs(a), abs(b))
        for a, b in zip(ours, theirs, strict=True)
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_faithful_port_agrees_and_one_that_prints_another_result_does_not(seed, main_of):
    program = Program(chance := random.Random(seed))
    ours, theirs = program.style("x"), program.style(chance.choice("xy"))
    text = program.text(ours)
    reference, forms = main_of(text), (ours[1], theirs[1])
    found = diverge(reference, main_of(port := program.text(theirs, rewritten=True)))
    assert found.agrees, f"{text}\n{port}\n{found}"
    visible = 0
    for slip in ("formula", "constant", "exchange", "variable", "sign", "early", "late"):
        candidate = main_of(port := program.text(theirs, rewritten=True, slip=slip))
        if differ(printed(reference), printed(candidate), forms):
            found = diverge(reference, candidate)
            assert found.status == "diverges", f"{text}\n{port}\n{found}"
            visible += 1
    assert visible >= 3

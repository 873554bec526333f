"""The table of everyday units against Pint, which converts all the others."""

import random
import subprocess
import sys

import pytest
from numpy.testing import assert_allclose

import pycond
from pycond.core import units
from pycond.core.everyday_units import UNITS
from pycond.cylinder.examples import EXAMPLES


def in_si(powers):
    return " ".join(f"{b}^{n}" for b, n in zip(("m", "kg", "s", "K"), powers, strict=True) if n)


@pytest.fixture
def both(monkeypatch):
    """The scale and offset from the table, and from Pint."""

    def convert(given, unit):
        assert units._everyday(given, unit)
        quick = units._scale_and_offset.__wrapped__(given, unit)
        with monkeypatch.context() as patch:
            patch.setattr(units, "_everyday", lambda given, unit: None)
            slow = units._scale_and_offset.__wrapped__(given, unit)
        return [list(map(float, pair)) for pair in (quick, slow)]

    return convert


def test_each_unit_is_pints(both):
    for name, (_, powers) in UNITS.items():
        # Pint's longest chain of definitions, that of psi, rounds about eight times.
        assert_allclose(*both(name, in_si(powers)), rtol=8 * 2**-53, atol=0, err_msg=name)
    assert both("°F", units.KELVIN_DIFFERENCE)[0][1] == 0


def test_products_of_units_are_pints(both):
    rng = random.Random(1991)
    names = [name for name in UNITS if name not in ("degR", "percent")]
    for _ in range(200):
        terms = {name: rng.choice([-2, -1, 1, 2]) for name in rng.sample(names, 3)}
        powers = [sum(UNITS[name][1][i] * n for name, n in terms.items()) for i in range(4)]
        if max(map(abs, powers)) > 4:
            continue  # which is left to Pint
        given = " ".join(f"{name}^{n}" for name, n in terms.items())
        quick, slow = both(given, in_si(powers))
        # Three squared factors of eight roundings each.
        assert_allclose(quick[0], slow[0], rtol=48 * 2**-53, atol=0, err_msg=given)


def test_everyday_cases_and_tables_do_not_load_pint(tmp_path):
    for name in EXAMPLES:
        (tmp_path / f"{name}.toml").write_text(pycond.example(name), encoding="utf-8")
    script = """
import glob, sys
from pycond.core.keys import keyed
from pycond.core.units import to_si
from pycond.cylinder import CylinderCase
from pycond.files.cases import read_case
specs = CylinderCase.key_specs()
for keys in map(read_case, glob.glob("*.toml")):
    [to_si(keys[key], specs[key].unit) for key in keys if key in specs and specs[key].unit]
to_si("700 Btu/hr-ft2-F", "W/m^2/K"), to_si("212 °F", "K"), to_si("14.7 psia", "Pa")
assert keyed({"t_sat_C": 100}, specs) == {"t_sat": "100 C"}
print("pint" in sys.modules)
"""
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", script], cwd=tmp_path, capture_output=True
    )
    assert done.stdout.strip() == b"False", done.stderr

import json
import os
import subprocess
import sys

import pytest
from CoolProp.CoolProp import AbstractState, PropsSI
from numpy.testing import assert_allclose

import pycond
from pycond import InputError
from pycond.cylinder import CylinderCase

TUBE = {"diameter": 0.02, "t_sat": 313.15, "t_wall": 305}


def refusal(**keys):
    with pytest.raises(InputError) as caught:
        CylinderCase.from_mapping(TUBE | keys)
    return str(caught.value)


@pytest.mark.parametrize(
    "name",
    [
        "EthyleneGlycol",
        "glycerol",
        "Propanol",
        "Butanol",
        "Hexene",
        "Ethanal",
        "R134",
        "R124a",
        "NO",
    ],
)
def test_another_substance_is_never_suggested(name):
    message = refusal(fluid=name)
    assert "did you mean" not in message
    assert name in message
    assert "h_fg" in message


@pytest.mark.parametrize(("typed", "meant"), [("amonia", "Ammonia"), ("wtaer", "Water")])
def test_a_slip_of_the_finger_is(typed, meant):
    assert f"did you mean {meant!r}" in refusal(fluid=typed)


@pytest.mark.parametrize(
    ("t_sat", "t_wall"), [("5 degC", "-5 degC"), (278.15, 268.15), ("-5 degC", "-9 degC")]
)
def test_ice_is_not_taken_for_celsius(t_sat, t_wall):
    assert refusal(fluid="water", t_sat=t_sat, t_wall=t_wall).endswith("where it freezes.")


@pytest.mark.parametrize(("offset", "count"), [(0.01, 1), (-0.01, 0)])
def test_a_wall_above_the_bubble_point_of_a_blend_warns(offset, count):
    bubble = PropsSI("T", "P", PropsSI("P", "T", 313.15, "Q", 1, "R407C"), "Q", 0, "R407C")
    warnings = pycond.run(TUBE, fluid="R407C", t_wall=bubble + offset).warnings
    assert sum("bubble point" in text for text in warnings) == count


def test_a_sweeps_flat_headings_work_in_a_case():
    flat = {"fluid": "water", "k_l (W/m/K)": 0.6, "N phi": 3600, "n_omega": 10}
    nested = {"fluid": {"name": "water", "k_l": 0.6}, "grid": {"n_omega": 10, "n_phi": 3600}}
    assert CylinderCase.from_mapping(TUBE | flat) == CylinderCase.from_mapping(TUBE | nested)
    assert "'k_l' is given twice" in refusal(**nested, k_l=0.7)


# Near the triple point and the critical point, CoolProp without its curves is furthest off.
@pytest.mark.parametrize(("fluid", "t_sat"), [("water", 274), ("R134a", 374), ("R236EA", 250)])
def test_the_commands_quick_start_changes_no_property(cli, tmp_path, fluid, t_sat):
    keys = TUBE | {"fluid": fluid, "t_sat": t_sat, "t_wall": t_sat - 0.5}
    (tmp_path / "case.json").write_text(json.dumps(keys))
    done = cli("run", "case.json", "--json")
    quick, usual = json.loads(done.stdout), pycond.run(keys)
    found = [quick["pressure"], *quick["properties"]["value"]]
    assert_allclose(found, [usual.pressure, *usual.properties["value"]], rtol=1e-9, atol=0)
    assert "nanobind" not in done.stderr


@pytest.mark.skipif(not hasattr(AbstractState, "update_QT_pure_superanc"), reason="no curves yet")
@pytest.mark.parametrize(("start", "has_curves"), [("-m pycond", False), ("script.py", True)])
def test_only_pyconds_own_process_goes_without_curves(tmp_path, start, has_curves):
    (tmp_path / "case.json").write_text(json.dumps(TUBE | {"fluid": "water"}))
    (tmp_path / "script.py").write_text("from pycond.cli import main\nmain()\n")
    (tmp_path / "probe").mkdir()
    (tmp_path / "probe" / "sitecustomize.py").write_text(PROBE)
    done = subprocess.run(
        [sys.executable, *start.split(), "run", "case.json"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "probe")},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.stdout.splitlines()[-1] == f"{has_curves} False", done.stderr


PROBE = """
import atexit, os

@atexit.register
def tell():
    from CoolProp import CoolProp
    try:
        CoolProp.AbstractState("HEOS", "Ammonia").update_QT_pure_superanc(1, 300)
    except ValueError:
        print(False, end=" ")
    else:
        print(True, end=" ")
    print(any(name.startswith("COOLPROP_DISABLE") for name in os.environ))
"""

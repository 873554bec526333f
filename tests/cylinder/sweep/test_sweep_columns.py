"""Which columns a sweep reads, doubts and writes."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from pycond import InputError, registry
from pycond.cylinder import solve
from pycond.cylinder.sweep import sweep, sweep_file

TUBE = {"fluid": "water", "diameter (mm)": 25, "t_sat (°C)": 100, "t_wall (°C)": 95}


@pytest.fixture(params=["frame", "file"])
def swept(request, tmp_path):
    """The results, and the warnings about the table, by either way in."""

    def run(*rows, **options):
        cases = pd.DataFrame(rows)
        if request.param == "frame":
            with warnings.catch_warnings(record=True) as heard:
                warnings.simplefilter("always")
                return sweep(cases, **options), [str(warning.message) for warning in heard]
        cases.to_csv(tmp_path / "cases.csv", index=False)
        summary = sweep_file(tmp_path / "cases.csv", tmp_path / "out.csv", force=True, **options)
        results = pd.read_csv(tmp_path / "out.csv", dtype={"warnings": str, "reason": str})
        results = results.fillna({"warnings": "", "reason": ""})
        assert summary.warned == (results["warnings"] != "").sum()
        return results, list(summary.warnings)

    return run


def test_banks_and_coolants_agree_with_single_runs(swept, common):
    bank = {"fluid": "R134a", "diameter": 0.019, "pressure": 1e6, "length": 2, "tubes": 5}
    rows = [
        bank | {"t_wall": 308, "columns": 3, "inundation": "kern"},
        bank | {"t_coolant": 300, "h_coolant": 4000, "u_inf": 1},
        bank | {"t_coolant": 300, "h_coolant": 9000, "u_inf": 1, "shear": "two-phase"},
        bank | {"t_coolant": 300, "h_coolant": 4000, "method": "nusselt"},
    ]
    results, heard = swept(*rows, rows[1] | {"t_wall": 308}, rows[1] | {"h_coolant": None})
    names = ["h_tube", "h_bank", "duty", "condensate_flow", "t_sat", "t_wall"]
    for row, (_, found) in zip(rows, results.iterrows(), strict=False):
        single = solve(**row)
        expected = [getattr(single, name) for name in names]
        assert_allclose(found[names].astype(float), expected, rtol=1e-7, atol=0)  # the search's
        assert common(found["warnings"].split(" | ")) == common(single.warnings)
    assert "not both" in results["reason"][4]
    assert "missing key: h_coolant" in results["reason"][5]
    assert (results["input_t_wall"][0], heard) == (308, [])


def test_a_coolant_that_warms_beside_other_cold_sides(swept):
    tube = {"fluid": "water", "diameter": 0.025, "t_sat": 320, "length": 2, "h_coolant": 4000}
    warms = tube | {"t_coolant_in": 300, "t_coolant_out": 315}
    rows = [warms, warms | {"t_coolant": 307}, warms | {"t_wall": 310}, warms | {"length": 2000}]
    results, heard = swept(*rows, warms | {"t_coolant_out": 320})
    wall = tube | {"h_coolant": None, "t_wall": 310}
    singles = [solve(**keys) for keys in (warms, tube | {"t_coolant": 307}, wall)]
    for name in ("duty", "h_overall", "log_mean_difference"):
        expected = np.array([getattr(single, name) for single in singles], dtype=float)
        assert_allclose(results[name][:3], expected, rtol=1e-7, atol=0)  # the search's
    assert ["only copied" in text for text in results["warnings"][:3]] == [False, True, True]
    assert results["warnings"][3].startswith("each tube is 2000 m long")
    assert results["reason"][4].startswith("t_coolant_out (320 K) must be below")
    assert heard == []
    assert "h_overall" not in swept(tube | {"t_coolant": 307})[0]
    with pytest.raises(InputError, match="missing column: t_coolant_out"):
        swept(tube | {"t_coolant_in": 300})


def test_a_sweep_doubts_the_shear_law_without_solving_the_other(swept, monkeypatch):
    monkeypatch.delattr("pycond.cylinder.two_phase.solver.answer")
    results, _ = swept(TUBE | {"u_inf": 30, "t_wall (°C)": 99}, TUBE | {"u_inf": 0.1})
    assert [text.startswith("weak suction") for text in results["warnings"]] == [True, False]


def test_temperatures_are_results_only_where_they_are_found(swept):
    assert not {"t_sat", "t_wall"} & set(swept(TUBE)[0])
    by_pressure = swept(
        {"fluid": "water", "radius": 0.01, "pressure (bar)": 0.1, "t_wall": 313}, units=True
    )[0]
    assert_allclose(by_pressure["t_sat (K)"], 273.15 + 45.81, rtol=0, atol=0.005)  # steam tables
    assert {"t_wall", "h_tube (W/m^2/K)", "duty (W)", "nu_mean", "status"} <= set(by_pressure)


def test_columns_that_used_to_be_labels_do_no_harm(swept):
    results, heard = swept(
        TUBE | {"radius (mm)": 12.5, "t_coolant": 290}, TUBE | {"radius (mm)": 11, "t_coolant": 290}
    )
    assert results["status"].tolist() == ["ok", "invalid-input"]
    assert ["'t_coolant' is only copied" in text for text in heard] == [True]


def test_a_row_of_another_study_is_refused(swept):
    names = [*registry.STUDIES, "Flat plate", None, "Smith 2019"]
    results, heard = swept(*(TUBE | {"Study": name} for name in names))
    solved = [name for name, status in zip(names, results["status"], strict=True) if status == "ok"]
    assert solved == ["cylinder", None, "Smith 2019"]
    assert "not 'channel'" in results["reason"][1]
    assert ["'Smith 2019' is only copied" in text for text in heard] == [True]


def test_a_row_that_asks_for_another_model_warns(swept):
    models = ["corrected", "XR-7", None, "published", "As published", "spectral", "two-phase"]
    results, heard = swept(*(TUBE | {"model": model} for model in models))
    assert results["warnings"].tolist() == ["", "", "", *heard]
    assert "these results are corrected" in heard[0]


@pytest.mark.parametrize(
    ("heading", "key"),
    [
        *((name, "u_inf") for name in ("Ug", "U_g", "Vg", "Uvap", "Vinf", "vel", "steam (km/h)")),
        ("number of tubes", "tubes"),
        ("N", "tubes"),
        ("L (m)", "length"),
        ("gravity", "g"),
        ("solver", "method"),
    ],
)
def test_a_key_under_another_name_warns(swept, heading, key):
    (warning,) = swept(TUBE | {heading: 2, "label": "a", "unit": "b", "notes": "c"})[1]
    assert warning.endswith(f"did you mean {key!r}?")


def test_each_format_holds_the_same_results(tmp_path):
    labels = ["007", "=1+1", 'tab\tand "é"\nline']
    cases = pd.DataFrame([TUBE] * 3).assign(label=labels, u_inf=[0, 30, -1], status="draft")
    cases.to_csv(tmp_path / "cases.csv", index=False)
    for name in ("out.csv", "out.TSV", "out.json", "out.txt"):
        sweep_file(tmp_path / "cases.csv", tmp_path / name)
    plain = pd.read_csv(tmp_path / "out.csv", dtype=str)
    assert pd.read_csv(tmp_path / "out.TSV", dtype=str, sep="\t").equals(plain)
    assert pd.read_csv(tmp_path / "out.txt", dtype=str).equals(plain)
    document = json.loads((tmp_path / "out.json").read_text("utf-8"))
    assert (document["format"], document["version"]) == ("pycond-sweep", 1)
    assert document["units"]["h_tube"] == "W/m^2/K"
    rows = pd.DataFrame(document["rows"])
    assert (list(rows), rows["label"].tolist()) == (list(plain), labels)
    assert np.array_equal(rows["h_tube"], plain["h_tube"].map(float), equal_nan=True)
    assert len(list(tmp_path.iterdir())) == 5


@pytest.mark.parametrize("name", ["out.xls", "out.parquet", "out.csv.gz", "out.ods"])
def test_a_format_that_is_not_written_is_refused(tmp_path, name):
    pd.DataFrame([TUBE]).to_csv(tmp_path / "cases.csv", index=False)
    with pytest.raises(InputError, match=r"\.csv, \.tsv, \.xlsx or \.json"):
        sweep_file(tmp_path / "cases.csv", tmp_path / name)
    assert len(list(tmp_path.iterdir())) == 1


def test_named_fluids_leave_nothing_on_standard_error(cli, tmp_path):
    rows = [TUBE, TUBE | {"t_wall (°C)": -5}, TUBE | {"fluid": "R134a"}]
    pd.DataFrame(rows).to_csv(tmp_path / "cases.csv", index=False)
    done = cli("sweep", "cases.csv", "--out", "out.csv", "--json")
    assert done.stderr.splitlines() == json.loads(done.stdout)["failures"]
    assert len(done.stderr.splitlines()) == 1

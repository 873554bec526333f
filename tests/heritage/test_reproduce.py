import csv
import json
import re
import shutil
import sys

import numpy as np
import pytest

import pycond
from pycond.core import native, resources
from pycond.heritage import load_table, recompute, reference, table_names
from pycond.heritage.decimals import print_on_micro
from pycond.heritage.routines import Routines
from pycond.heritage.scoring import score


@pytest.fixture(scope="module", params=["fortran", "python"])
def result(request):
    return pycond.reproduce(request.param)


@pytest.fixture
def references(tmp_path, monkeypatch):
    """A copy of the printed tables that a test may damage."""
    shutil.copytree(resources.folder("reference_outputs") / "thesis", tmp_path / "thesis")
    monkeypatch.setattr(reference, "folder", lambda name: tmp_path)
    return tmp_path / "thesis"


def test_start_tables_match_digit_for_digit_in_vax_arithmetic_only(result):
    start = [value for value in result.scored if value.table.startswith("start") and value.row > 1]
    assert len(start) == 300
    assert all(value.printed == value.computed for value in start)
    assert result.start_scores == {"vax": 300, "single": 254, "double": 63}


def test_the_start_tables_with_inferred_inputs_are_scored_apart(result):
    start = result.to_dict()["start"]
    assert [(start[rise]["exact"], start[rise]["compared"]) for rise in ("10k", "30k")] == [
        (150, 150)
    ] * 2


def test_march_tables_match_digit_for_digit_but_for_three_named_values(result):
    march = result.to_frame().query("table.str.startswith('march') and mark == ''")
    assert len(march) == 1131
    assert (march["printed"] == march["computed"]).sum() == result.summary("march")["exact"] == 1128
    assert [value[:5] for value in result.unexplained] == [
        ("march-010", 17, "u", "2.0620655E-04", "2.0620658E-04"),
        ("march-020", 17, "T", "108.09661", "108.09659"),
        ("march-030", 15, "y", "4.7846031E-06", "4.7846025E-06"),
    ]
    assert result.fitted == {"psib": 4.7041149e-11}
    assert result.ok
    assert result


def test_each_damaged_value_has_a_reading(result):
    readings = [value.computed for value in result.damaged]
    assert readings == ["2.1369791E-04", "2.0299664E-04", "2.1155457E-04"]
    assert all(reading in result._repr_html_() for reading in readings)


@pytest.mark.parametrize(
    ("row", "steps", "passes"), [(17, -1, True), (17, 2, False), (16, 2, False)]
)
def test_only_an_unexplained_value_may_differ_and_by_no_more(row, steps, passes):
    starts = recompute.start_tables("fortran", "vax")
    plane = recompute.march_tables(Routines("fortran", "micro"), starts)["march-010"]
    plane.u[row - 1] += steps * np.spacing(np.float32(plane.u[row - 1]))
    faults = [value[1:3] for value in score({"march-010": plane}) if value.fault]
    assert faults == ([] if passes else [(row, "u")])


@pytest.mark.parametrize(("arithmetic", "exact"), [("vax", 385), ("single", 406), ("double", 390)])
def test_in_another_arithmetic_the_march_is_close_but_not_reproduced(arithmetic, exact):
    result = pycond.reproduce(march=arithmetic)
    march = result.summary("march")
    assert (march["exact"], march["ok"], result.fitted) == (exact, False, {})
    # u and T take about 16 roundings of 6e-8 each. y follows a recurrence that amplifies each
    # rounding of ψ at every later plane, and the rounding of 1.001 most of all.
    bounds = {"u": 1e-6, "T": 1e-6, "y": 2e-4 if arithmetic == "double" else 2e-5}
    assert all(march["worst_error"][column] < bound for column, bound in bounds.items())
    assert result.summary("start")["ok"]


def test_the_arithmetic_of_the_start_tables_is_the_march_s_too_unless_it_is_the_vax():
    assert pycond.reproduce(arithmetic="vax").ok
    result = pycond.reproduce(arithmetic="single")
    assert result.march_arithmetic == "single"
    assert not result.ok
    assert not result
    assert repr(result).endswith(f"single: {len(result.failures)} values differ>")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"march": "cray"}, "arithmetic"),
        ({"without": "products"}, "did you mean 'product'"),
        ({"march": "vax", "without": ["product"]}, "ingredient of the micro march"),
    ],
)
def test_bad_options_name_their_cause(options, words):
    with pytest.raises(pycond.InputError, match=words):
        pycond.reproduce(**options)


def test_the_recovered_printer_can_print_every_sound_string_but_one():
    def printable(text):
        near = np.float32(text) + np.arange(-6, 7, dtype=np.float32) * np.spacing(np.float32(text))
        return text in map(print_on_micro, near.tolist())

    values = [value for name in reference.STATIONS for value in reference.printed_values(name)]
    assert [v.text for v in values if not v.mark and not printable(v.text)] == ["2.0620655E-04"]


def test_nothing_is_computed_from_the_reference_files(references):
    shutil.rmtree(references)
    starts = recompute.start_tables("fortran", "vax")
    assert len(recompute.march_tables(Routines(), starts)) == 16


def test_the_twin_never_loads_the_extension(monkeypatch):
    monkeypatch.setitem(sys.modules, "_pycond_fortran.wrapped", None)
    native.extension.cache_clear()
    assert pycond.reproduce("python").ok
    with pytest.raises(pycond.ExtensionError, match="--backend python"):
        pycond.reproduce("fortran")


@pytest.mark.parametrize(
    ("table", "row", "column", "old", "new"),
    [
        ("start-b-10k", 3, "u", "5.1157742E-05", "5.1157743E-05"),
        ("march-120", 2, "y", "1.5413860E-05", "1.5413861E-05"),
        ("march-030", 20, "u", "2.1369701E-04", "2.1369791E-04"),  # a damaged value, "mended"
        ("march-010", 2, "T", "103.13481", "l03.13481"),
    ],
)
def test_one_altered_digit_is_named(references, table, row, column, old, new):
    path = references / f"{table}.csv"
    path.write_text(path.read_text().replace(old, new))
    assert [value[:3] for value in pycond.reproduce().failures] == [(table, row, column)]


@pytest.mark.parametrize(
    ("pattern", "new", "words"),
    [
        (r"\n1.48.*", "", "24 rows"),
        (r"(\n1.48.*)", r"\1\1", "26 rows"),
        (r"(\n1.48.*),.*", r"\1", "row 7"),
        (r"(?s).+", "", "heading"),
    ],
)
def test_a_reference_of_the_wrong_shape_is_refused(references, pattern, new, words):
    path = references / "march-020.csv"
    path.write_text(re.sub(pattern, new, path.read_text()))
    with pytest.raises(pycond.InputError, match=f"march-020.csv is damaged.* {words}"):
        load_table("march-020")


def test_a_blanked_row_fails_and_is_not_taken_for_a_gap_in_our_copy(references):
    path = references / "march-020.csv"
    path.write_text(re.sub(r"\n1.48.*", "\n,,", path.read_text()))
    assert [value[:3] for value in pycond.reproduce().failures] == [
        ("march-020", 7, column) for column in "uTy"
    ]


def test_missing_check_digits_are_refused(references):
    (references / "checks.txt").write_text("march-010 00:00:00\n")
    with pytest.raises(pycond.InputError, match=r"checks\.txt is damaged: march-020 has 0 rows"):
        load_table("march-020")


def test_a_missing_reference_is_named(references):
    (references / "march-020.csv").unlink()
    with pytest.raises(pycond.InputError, match="march-020"):
        pycond.reproduce()


def test_the_loader():
    tables = {name: load_table(name) for name in table_names()}
    assert len(tables) == 20
    assert sum(table.loc[2:, ["u", "T", "y"]].count().sum() for table in tables.values()) == 1434
    assert list(tables["march-090"]["mark"][:8]) == ["lost"] * 7 + [""]
    assert load_table("march-160", as_text=True).loc[19, ["u", "mark"]].tolist() == [
        "2.115457E-04",
        "damaged u",
    ]
    with pytest.raises(pycond.InputError, match="march-070 is missing from our copy"):
        load_table("march-070")


def test_the_command(cli, tmp_path):
    done = cli("reproduce", "--out", "scores")
    assert done.returncode == 0
    assert "physically wrong" in done.stdout.splitlines()[0]
    assert "30 K, from seven inferred inputs: 150 of 150" in done.stdout
    assert "unknown origin" in done.stdout
    assert recompute.PROVENANCE in " ".join(done.stdout.split())
    assert "PSIB = 4.7041149E-11" in done.stdout
    assert "printed 2.115457E-04, computed 2.1155457E-04" in done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 100
    with (tmp_path / "scores/computed.csv").open() as file:
        rows = list(csv.reader(file))
    assert rows[0] == ["table", "row", "u", "T", "y"]
    assert rows[2] == ["start-a-10k", "2", "6.6109537E-06", "101.6965", "6.2599270E-08"]
    assert len(rows) == 1 + 4 * 26 + 16 * 25
    assert cli("reproduce", "--out", "scores").returncode == 2


def test_a_miss_exits_1_and_is_named(cli):
    done = cli("reproduce", "--arithmetic", "double")
    assert done.returncode == 1
    assert "DIFFERS start-a-10k, row 2, column" in done.stdout
    done = cli("reproduce", "--without", "short-u", "--json")
    assert (done.returncode, json.loads(done.stdout)["without"]) == (1, ["short-u"])


def test_one_table_is_shown_beside_the_print(cli):
    done = cli("reproduce", "--table", "march-030")
    lines = done.stdout.splitlines()
    rows = {line.split()[0]: line.split()[1:] for line in lines[5:30]}
    assert done.returncode == 0
    assert rows["15"][4:] == ["4.7846031E-06", "4.7846025E-06", "y"]
    assert rows["20"][-1] == "damaged"
    assert rows["2"][0::2] == rows["2"][1::2]
    assert max(map(len, lines)) <= 100
    slip = cli("reproduce", "--table", "march-070")
    assert (slip.returncode, "march-070 is missing from our copy" in slip.stderr) == (2, True)


def test_every_study_at_once(cli):
    done = cli("reproduce", "--study", "all", "--json")
    studies = json.loads(done.stdout)["studies"]
    assert done.returncode == 0
    assert set(studies) >= {"1991", "channel", "porous", "impedance", "flat-plate", "similitude"}
    assert all(study["ok"] for study in studies.values())


@pytest.mark.parametrize("slip", [["--bogus"], ["--backend", "c"], ["--out"]])
def test_a_bad_flag_still_gives_one_json_document(cli, slip):
    done = cli("reproduce", "--json", *slip)
    assert done.returncode == 2
    assert slip[0] in json.loads(done.stdout)["error"]


def test_a_companion_ends_with_a_verdict_and_has_no_arithmetic(cli):
    assert cli("reproduce", "--study", "similitude").stdout.endswith("\nEvery verdict holds.\n")
    done = cli("reproduce", "--study", "similitude", "--arithmetic", "double")
    assert (done.returncode, "1991 tables only" in done.stderr) == (2, True)

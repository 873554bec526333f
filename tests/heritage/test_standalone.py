"""The Fortran main program, built by its own Makefile, against `pycond legacy` and the thesis."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from pycond import load_table, run_legacy
from pycond.heritage import LegacyStop
from pycond.heritage.choices import ARITHMETICS
from pycond.heritage.program import FILE_NAMES
from pycond.heritage.reference import STATIONS
from pycond.heritage.scoring import UNEXPLAINED
from pycond.heritage.verification import STOPS, random_inputs

FOLDER = Path(__file__).parents[2] / "legacy_fortran"
STRICT = "FFLAGS=-O0 -std=f2018 -Wall -Wextra -Wconversion -Werror -fcheck=bounds"
RNG = np.random.default_rng(1991)
CASES = [
    {},
    {"dw": 0.08, "z2": 13, "z1": 20, "mul": 3e-4},
    {"tw": -40.0, "ts": 0.05, "z1": 10},
    {"r": 1e7, "mul": 1e-14, "z1": 10},
    {"cp": 0.0},
    *({"z1": 10, "dw": 0.1} | changes for changes in STOPS.values()),
    *(random_inputs(RNG).to_mapping() | {"z1": 10} for _ in range(6)),
]

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="needs make")


def make(build, *words):
    subprocess.run(["make", "-s", "-C", FOLDER, f"BUILD={build}", STRICT, *words], check=True)


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    return tmp_path_factory.mktemp("build")


@pytest.fixture
def program(build, tmp_path):
    def run(*words, arithmetic="vax"):
        make(build, f"ARITHMETIC={arithmetic}")
        command = [build / f"condensation-{arithmetic}", *words]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=100)

    return run


def files(folder):
    return {path.name: path.read_text() for path in folder.glob("FOR*.DAT")}


@pytest.mark.parametrize("edition", ["tables", "listing"])
def test_its_files_and_exit_status_are_those_of_pycond_legacy(program, cli, tmp_path, edition):
    (tmp_path / "in.nml").write_text(" $DONNEES TS=130., UINF=10. $END")
    done = program("--edition", edition, "in.nml")
    theirs = cli("legacy", "--edition", edition, "in.nml", "--out", "theirs")
    assert done.returncode == theirs.returncode == (edition == "listing")
    assert files(tmp_path) == files(tmp_path / "theirs")
    assert all(files(tmp_path)[name] for name in FILE_NAMES)
    assert "physically wrong" in done.stdout


@pytest.mark.parametrize("arithmetic", ARITHMETICS)
@pytest.mark.parametrize("edition", ["tables", "listing"])
def test_it_agrees_in_every_arithmetic_and_at_every_stop(program, tmp_path, edition, arithmetic):
    for case in CASES:
        for path in tmp_path.iterdir():
            path.unlink()
        pairs = ",\n".join(f"{name} = {value}" for name, value in case.items())
        (tmp_path / "in.nml").write_text(f"&DONNEES {pairs} /\n")
        done = program("--edition", edition, "in.nml", arithmetic=arithmetic)
        try:
            run = run_legacy(edition, case, arithmetic=arithmetic)
        except LegacyStop as stop:
            run, cause = stop.run, str(stop)
        if run.status != "ok":
            assert done.stderr.splitlines()[0].rpartition(": ")[2] in cause, case
        assert done.returncode == (run.status != "ok"), case
        expected = dict.fromkeys(FILE_NAMES if run.files else (), "") | run.files
        assert files(tmp_path) == expected, case


def test_make_tables_prints_the_digits_of_the_thesis(build):
    make(build, "tables")
    misses = set()
    for name in ("start-a-10k", "start-b-10k", *STATIONS):
        printed = load_table(name, as_text=True)
        lines = (build / "tables" / f"{name}.csv").read_text().splitlines()[1:]
        for (row, cells), line in zip(printed.iterrows(), lines, strict=True):
            for column, digits in zip("uTy", line.split(","), strict=True):
                if cells[column] != digits and cells["mark"] not in ("lost", f"damaged {column}"):
                    misses.add((name, row, column))
    assert misses == set(UNEXPLAINED)


@pytest.mark.parametrize(
    ("table", "written"), [("start-a-10k", "FOR001.DAT"), ("march-040", "march-040.csv")]
)
def test_its_file_is_compared_with_the_printed_table_with_no_option(build, cli, table, written):
    make(build, "tables")
    printed = FOLDER.parent / "reference_outputs/thesis" / f"{table}.csv"
    assert cli("compare", printed, build / "tables" / written).returncode == 0
    assert (build / "tables" / printed.name).read_text() == printed.read_text()


def test_a_plain_run_points_to_make_tables(program):
    assert "make tables" in program().stdout


@pytest.mark.parametrize(
    ("words", "namelist", "cause"),
    [
        (["--edition", "table"], "", "usage"),
        (["--bogus"], "", "usage"),
        (["missing.nml"], "", "missing.nml"),
        (["in.nml"], "&DONNEES UINFF = 1 /\n", "uinff"),
        (["in.nml"], "TS = 130\n", "&DONNEES"),
        (["in.nml"], "&DONNEES TS = NaN /\n", "finite"),
        (["in.nml"], "&DONNEES Z1 = 1000 /\n", "Z1"),
        (["in.nml"], "&DONNEES DW = 0 /\n", "DW"),
        (["in.nml"], "&DONNEES Z2 = 27 /\n", "Z2"),
        (["--march-only"], "", "FOR001.DAT"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(program, tmp_path, words, namelist, cause):
    (tmp_path / "in.nml").write_text(namelist)
    done = program(*words)
    assert (done.returncode, cause in done.stderr, files(tmp_path)) == (2, True, {})


def test_it_replaces_no_file_unasked_and_refuses_a_damaged_start_table(program, tmp_path):
    (tmp_path / "FOR004.DAT").write_text("mine")
    assert "--force" in program().stderr
    assert files(tmp_path) == {"FOR004.DAT": "mine"}
    assert program("--force").returncode == 0
    (tmp_path / "FOR002.DAT").write_text("0. 100. 0.\n1.0E-5 *******\n")
    before = files(tmp_path)
    assert "FOR002.DAT, line 2" in program("--march-only", "--force").stderr
    assert files(tmp_path) == before

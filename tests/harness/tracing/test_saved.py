"""Traces of every version open, and serve as sides.

Never rewrite the samples: they stand for the files that users keep.
"""

import io
import zipfile
from pathlib import Path

import numpy as np
import pytest

from pycond import InputError, run_legacy
from pycond.harness.tracing import diverge
from pycond.harness.tracing.recording import VERSION, load

PROGRAMS = Path(__file__).with_name("programs")
FIRST = Path(__file__).parents[2] / "project/saved/trace-1.npz"
SAMPLES = {
    FIRST: 1,
    **{PROGRAMS / f"{name}.trace": 2 for name in ("sort", "cooling", "plate")},
    PROGRAMS / "cooling-3.trace": 3,
}
COOLING = """\
    def main():
        t = 100.0
        for _ in range(3):
            t = t - 0.1 * (t - {air})
        print(t)"""


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_each_sample_opens_with_all_its_values(path, values_of):
    with zipfile.ZipFile(path) as archive:
        assert np.load(io.BytesIO(archive.read("version.npy"))) == SAMPLES[path]
    recording = load(path)
    assert sum(map(len, values_of(recording).values())) == recording.values > 0


def test_the_present_version_has_a_sample():
    assert VERSION in SAMPLES.values()


def test_a_version_1_trace_is_a_side(write):
    assert diverge(FIRST, run_legacy("tables", z1=4, dw=0.2, trace=True).trace, ulp=0)
    other = run_legacy("tables", z1=4, dw=0.2, cp=1001, trace=True).trace
    assert diverge(FIRST, other).first.reference.text == "ALPHA = KL/(ROL*CP)"


def test_a_version_2_trace_against_its_source(write, main_of):
    saved = PROGRAMS / "sort.trace"
    again = diverge(saved, saved.with_suffix(".f"))
    assert (again.status, again.compared > 30) == ("agrees", True)
    ours = diverge(saved, main_of("def main():\n    moves = 1")).first.reference
    assert (ours.text, ours.value) == ("MOVES = MOVES + 1", 4)


def test_a_version_2_trace_against_a_port(write, main_of):
    port = (PROGRAMS / "plate_arrays.py").read_text("utf-8")
    assert diverge(PROGRAMS / "plate.trace", main_of(port))
    assert diverge(PROGRAMS / "plate.trace", main_of(port.replace("1e12", "2e12"))).first


@pytest.mark.parametrize("name", ["cooling.trace", "cooling-3.trace"])
def test_a_saved_trace_is_either_side(write, main_of, name):
    right, wrong = (main_of(COOLING.format(air=air)) for air in (20.0, 25.0))
    assert diverge(PROGRAMS / name, right)
    assert diverge(right, PROGRAMS / name)
    first = diverge(PROGRAMS / name, wrong).first
    assert (first.reference.line, first.candidate.line) == (3, 4)


def test_two_versions_of_one_run_agree(write):
    assert diverge(PROGRAMS / "cooling.trace", PROGRAMS / "cooling-3.trace", ulp=0)


def test_a_later_version_is_refused(write):
    with open("later.trace", "wb") as file:
        np.savez(file, version=VERSION + 1)
    with pytest.raises(InputError, match="upgrade pycond"):
        load("later.trace")

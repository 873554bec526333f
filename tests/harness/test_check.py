import json
import sys
import time
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest

from pycond import InputError
from pycond.harness import Tolerance, compare, process
from pycond.testing import Oracle, check
from pycond.testing.corrected_suites import TUBES
from pycond.testing.suites import SUITES, trials

HISTORICAL = [name for name, suite in SUITES.items() if suite.variant == "as published"]


@pytest.fixture
def answer(tmp_path):
    """A file with the right output for the case `thesis` of `step`."""
    path = tmp_path / "answer"
    path.write_text(trials("step", Oracle(), "thesis")[0].answer())
    return path


def script(text, *arguments, **options):
    report = check(["sh", "-c", text, "sh", *arguments], "step", case="thesis", **options)
    return report.cases["thesis"]


def test_the_right_answer_passes_whatever_is_on_stderr(answer):
    assert script('echo working >&2; cat "$1"', answer)
    assert script('echo "took 0.3 s"; cat "$1"; echo "took 0.3 s"', answer, ignore=["^took"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('head -n 12 "$1"', "36 missing values"),
        ('cat "$1" "$1"', "69 extra values"),
        ("true", "holds no numbers"),
        ('cat "$1"; echo "no licence" >&2; exit 3', "status 3\nstderr: no licence"),
        ('cat "$1"; kill -SEGV $$', "killed by signal 11"),
        ("sed '5s/^[^ ]*/NaN/' \"$1\"", "never agree"),
        ("sed '5s/[.]/O/' \"$1\"", "candidate line 5"),
        ("printf '\\0\\1\\2'", "the output, line 1: not a text file"),
        ('awk \'NR > 1 { printf "%g %g %g\\n", $1, $2, $3 }\' "$1"', "print more digits"),
    ],
)
def test_a_faulty_program_fails_with_its_cause(answer, text, cause):
    outcome = script(text, answer)
    assert not outcome
    assert cause in str(outcome)


def test_the_time_limit_also_ends_what_the_program_started(answer, tmp_path):
    pulse = tmp_path / "pulse"
    pulse.touch()
    text = 'cat "$1"; (for n in $(seq 500); do echo >> "$2"; sleep 0.01; done) & sleep 60'
    assert "time limit of 0.2 s" in script(text, answer, pulse, timeout=0.2).summary
    time.sleep(0.05)
    size = pulse.stat().st_size
    time.sleep(0.1)
    assert pulse.stat().st_size == size


def test_endless_output_is_cut_off(monkeypatch):
    monkeypatch.setattr(process, "MAX_OUTPUT_BYTES", 10_000)
    assert "wrote more than" in script("while :; do echo 1.0; done").summary


def test_the_report_is_short_in_a_notebook_and_escaped():
    report = check(["sh", "-c", "echo '<b>' >&2; exit 1"], case="fine")
    assert repr(report) == "CheckReport(simps, as published: 0 of 1 cases agree)"
    assert "stderr: &lt;b&gt;" in report._repr_html_()


def test_no_shell_reads_the_command(tmp_path):
    assert not check(["echo", f"$(touch {tmp_path}/made)", ">", f"{tmp_path}/made"])
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    ("command", "options", "cause"),
    [
        (["./absent"], {}, "no such program"),
        (["cat file"], {}, "no shell is used"),
        ("true", {}, "list of words"),
        (["true"], {"suite": "stpe"}, "did you mean 'step'"),
        (["true"], {"case": "nope"}, "Known: thesis"),
        (["true"], {"timeout": 0}, "timeout"),
        (["true"], {"ignore": ["("]}, "regular expression"),
        (["true"], {"suite": "cylinder", "arithmetic": "vax"}, "double arithmetic only"),
    ],
)
def test_bad_requests(command, options, cause):
    with pytest.raises(InputError, match=cause):
        check(command, **options)


def test_version_1_of_the_request_is_fixed():
    request = trials("simps", Oracle(), "offset")[0].request("simps")
    assert request == "pycond-check 1 simps\na 0.4\nb 2.9\nn 7\n"


@pytest.mark.parametrize("suite", HISTORICAL)
def test_other_roundings_use_under_a_fifth_of_the_tolerance(suite):
    tolerance = Tolerance(rtol=SUITES[suite].rtol("vax") / 5)
    exact, rounded = (trials(suite, Oracle(arithmetic=name)) for name in ("double", "vax"))
    for one, other in zip(exact, rounded, strict=True):
        assert compare(one.expected, other.expected, tolerance)


@pytest.mark.parametrize("suite", ["start", "step", "secant"])
def test_the_request_alone_decides_the_answer(suite):
    twin = Oracle("python")
    for trial in trials(suite, Oracle()):
        lines = map(str.split, trial.request(suite).splitlines()[1:])
        given = {name: np.array(values, float).squeeze() for name, *values in lines}
        given.pop("z2", None)
        plane = [int(given.pop("i", 4))] if suite != "start" else []
        found = np.array(getattr(twin, suite)(*plane, **given))
        found = found[:, 1:-1] if suite == "step" else found
        assert found.ravel().tolist() == np.ravel(list(trial.expected.values())).tolist()


def test_the_spectral_solver_uses_under_a_tenth_of_the_corrected_tolerance():
    oracle, tolerance = Oracle(), Tolerance(rtol=SUITES["cylinder"].rtol("double") / 10)
    for local, mean in zip(
        trials("cylinder", oracle), trials("cylinder-mean", oracle), strict=True
    ):
        spectral = oracle.corrected(method="spectral", **TUBES[local.name])
        rows = list(local.inputs["phi_deg"])
        columns = {name: spectral.stations[name][rows] for name in local.expected}
        assert compare(local.expected, columns, tolerance)
        assert compare(mean.expected, spectral.nu_mean, tolerance)


def test_the_command_reports_in_json_and_junit(cli, tmp_path):
    shown = cli("check", "--case", "fine", "--show", "output").stdout
    program = [sys.executable, "-S", "-c", f"print({shown!r})", "--json"]
    done = cli("check", "--json", "--junit", "out.xml", "--", *program)
    report = json.loads(done.stdout)
    assert (done.returncode, report["variant"], report["protocol"]) == (1, "as published", 1)
    assert [case["name"] for case in report["cases"] if case["agrees"]] == ["fine"]
    suite = ElementTree.parse(tmp_path / "out.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("4", "3")


def test_on_windows_the_whole_tree_is_ended_without_signals(monkeypatch, windows_files):
    asked = []
    monkeypatch.setattr(process, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.delattr(process.os, "killpg")
    monkeypatch.setattr(process.subprocess, "run", lambda command, **_: asked.append(command))
    assert "time limit" in script("exec sleep 60", timeout=0.1).summary
    assert [command[:4] for command in asked] == [["taskkill", "/F", "/T", "/PID"]]
    assert not windows_files
    assert process._failure(0xC0000005) == "the program crashed with status 0xC0000005"

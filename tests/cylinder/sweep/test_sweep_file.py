import errno
import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, Future
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from pycond import InputError
from pycond.cylinder.sweep import file, journal, sweep, sweep_file

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals or resource limits")


@pytest.fixture
def paths(tmp_path, make_cases):
    cases = make_cases(150)
    cases.loc[3, "label"] = 'two\n"lines", é'
    cases.loc[5, "t_wall"] = 400
    cases.to_csv(tmp_path / "cases.csv", index=False)
    return tmp_path / "cases.csv", tmp_path / "out.csv"


class Interrupted(Executor):
    """Solves one chunk, and stands for Ctrl-C on the next."""

    def __init__(self, meanwhile=lambda: None):
        self.meanwhile, self.calls = meanwhile, 0

    def submit(self, function, *arguments):
        future, self.calls = Future(), self.calls + 1
        if self.calls == 1:
            self.meanwhile()
            future.set_result(function(*arguments))
        else:
            future.set_exception(KeyboardInterrupt())
        return future


def interrupt(cases, out, meanwhile=lambda: None, **options):
    with pytest.raises(KeyboardInterrupt):
        sweep_file(cases, out, executor=Interrupted(meanwhile), **options)


def unbroken(cases):
    sweep_file(cases, cases.with_name("unbroken.csv"))
    return cases.with_name("unbroken.csv").read_bytes()


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def test_file_holds_what_the_frame_call_returns(paths):
    cases, out = paths
    summary = sweep_file(cases, out)
    assert summary.statuses == {"ok": 149, "invalid-input": 1}
    assert summary.failures[0].startswith("line 8: t_wall")
    written = pd.read_csv(out)
    expected = sweep(pd.read_csv(cases))
    written = written.fillna(dict.fromkeys(["separation", "warnings", "reason"], ""))
    # Older pandas parses CSV numbers to within a few last places only.
    assert_frame_equal(written, expected, check_dtype=False, rtol=1e-12, atol=0)
    assert names_in(out.parent) == ["cases.csv", "out.csv"]


def test_resumes_wherever_the_file_was_cut(paths):
    cases, out = paths
    whole = unbroken(cases)
    header = whole.index(b"\n") + 1
    inside_quotes, inside_letter = whole.index(b"two\n") + 4, whole.index("é".encode()) + 1
    for cut in (0, 9, header, header + 9, inside_quotes, inside_letter, len(whole) - 1, len(whole)):
        interrupt(cases, out)
        out.write_bytes(whole[:cut])
        summary = sweep_file(cases, out)
        assert out.read_bytes() == whole
        assert summary.statuses == {"ok": 149, "invalid-input": 1}
        out.unlink()
    assert summary.resumed == 150


@posix_only
@pytest.mark.parametrize("stop", ["SIGKILL", "SIGINT"])
def test_killed_process_resumes_to_the_same_file(cli, tmp_path, make_cases, stop):
    cases, out = tmp_path / "cases.csv", tmp_path / "out.csv"
    make_cases(1000).assign(n_omega=25, n_phi=18000).to_csv(cases, index=False)
    arguments = ["sweep", cases, "--out", out, "--json"]
    with subprocess.Popen(
        [sys.executable, "-m", "pycond", *arguments, "--threads", "1"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not (out.exists() and out.stat().st_size > 5000):
            time.sleep(0.002)
        process.send_signal(getattr(signal, stop))
    assert process.returncode in (-signal.SIGKILL, 130)
    done = cli(*arguments)
    assert 0 < json.loads(done.stdout)["resumed"] < 1000
    assert out.read_bytes() == unbroken(cases)


def test_changed_input_is_refused_until_forced(paths):
    cases, out = paths
    interrupt(cases, out)
    partial = out.read_bytes()
    cases.write_bytes(cases.read_bytes().replace(b"run 149", b"last"))
    with pytest.raises(InputError, match="the input has changed"):
        sweep_file(cases, out)
    assert out.read_bytes() == partial
    assert sweep_file(cases, out, force=True).resumed == 0
    assert out.read_bytes() == unbroken(cases)


@pytest.mark.parametrize("word", [b"radius", b"run 20"])
def test_edited_results_are_left_alone(paths, word):
    cases, out = paths
    interrupt(cases, out)
    out.write_bytes(edited := out.read_bytes().replace(word, b"mine"))
    with pytest.raises(InputError, match="was changed"):
        sweep_file(cases, out)
    assert out.read_bytes() == edited


def test_earlier_results_stay_whole_until_their_replacement_is(paths):
    cases, out = paths
    out.write_text("earlier")
    with pytest.raises(InputError, match="--force"):
        sweep_file(cases, out)
    assert names_in(out.parent) == ["cases.csv", "out.csv"]
    interrupt(cases, out, force=True)
    assert out.read_text() == "earlier"
    assert sweep_file(cases, out, force=True).resumed > 0
    assert names_in(out.parent) == ["cases.csv", "out.csv"]
    assert out.read_bytes() == unbroken(cases)


@posix_only
def test_full_disk_is_reported_and_resumable(cli, paths):
    import resource

    cases, out = paths
    done = cli(
        "sweep", cases, "--out", out,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
        env={"PYTHONDONTWRITEBYTECODE": "1"},
    )  # fmt: skip
    assert done.returncode == 2
    assert "cannot write" in done.stderr
    assert sweep_file(cases, out).resumed > 0
    assert out.read_bytes() == unbroken(cases)


def test_second_sweep_to_the_same_file_is_refused(paths):
    def second():
        with pytest.raises(InputError, match="another sweep"):
            sweep_file(*paths, force=True)

    interrupt(*paths, meanwhile=second)


def test_input_is_never_the_output(paths):
    with pytest.raises(InputError, match="is the table of cases"):
        sweep_file(paths[0], paths[0], force=True)


def test_output_is_never_a_folder(paths, monkeypatch):
    monkeypatch.chdir(paths[0].parent)
    with pytest.raises(InputError, match="it is a folder"):
        sweep_file(paths[0], ".")


def test_french_spreadsheet_gives_the_same_results(tmp_path, make_cases):
    cases = make_cases(5).assign(radius=0.05, label="été")
    cases.to_csv(tmp_path / "cases.csv", index=False)
    typed = cases.assign(radius=50).rename(columns={"radius": "Radius [mm]"})
    typed.to_csv(tmp_path / "french.csv", index=False, sep=";", decimal=",", encoding="cp1252")
    typed.to_excel(tmp_path / "french.xlsx", index=False)
    expected = unbroken(tmp_path / "cases.csv").replace(b",0.05,", b",50,")
    for name in ("french.csv", "french.xlsx"):
        sweep_file(tmp_path / name, tmp_path / "out.csv", force=True)
        assert (tmp_path / "out.csv").read_bytes() == expected.replace(b"radius", b"radius (mm)", 1)


def test_labels_stay_text(tmp_path, make_cases):
    labels = ["=1+1", "007", "1-2"]
    make_cases(3).assign(label=labels).to_csv(tmp_path / "cases.csv", index=False)
    sweep_file(tmp_path / "cases.csv", tmp_path / "out.csv")
    sweep_file(tmp_path / "cases.csv", tmp_path / "out.xlsx")
    assert pd.read_csv(tmp_path / "out.csv")["label"].tolist() == ["'=1+1", "007", "1-2"]
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(x, "s") for x in labels]
    assert sheet["B2"].data_type == "n"
    assert names_in(tmp_path) == ["cases.csv", "out.csv", "out.xlsx"]


def test_exit_statuses(cli, tmp_path, make_cases):
    cases = make_cases(2)
    tables = {
        0: (cases.rename(columns={"u_inf": "u_infty"}), "did you mean 'u_inf'"),
        1: (cases.assign(t_wall=[370, 400]), "line 3: t_wall"),
        2: (cases.drop(columns="radius"), "missing column: radius"),
    }
    for status, (table, message) in tables.items():
        table.to_csv(tmp_path / "cases.csv", index=False)
        done = cli("sweep", "cases.csv", "--out", f"{status}.csv", "--json")
        assert done.returncode == status
        assert message in done.stderr
        assert json.loads(done.stdout)["status"] == ["ok", "rows-failed", "error"][status]
    assert not list(tmp_path.glob("2.csv*"))


def test_doubts_about_any_row_are_heard(tmp_path, make_cases):
    cases = make_cases(250).rename(columns={"u_inf": "speed"}).assign(method="nusselt")
    cases.loc[249, "label"] = "テスト"
    cases.to_csv(tmp_path / "cases.csv", index=False, encoding="cp932")
    heard = []
    summary = sweep_file(tmp_path / "cases.csv", tmp_path / "out.csv", warn=heard.append)
    assert heard == list(summary.warnings)
    garbled, still = heard
    assert garbled.startswith("line 251:")
    assert "vapour is still" in still


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.tsv", "out.json"])
def test_windows_rules_on_open_files(paths, windows_files, name):
    cases, out = paths[0], paths[0].with_name(name)
    interrupt(cases, out)
    assert sweep_file(cases, out).resumed > 0
    with pytest.raises(InputError, match="--force"):
        sweep_file(cases, out)
    interrupt(cases, out, force=True)
    assert sweep_file(cases, out).resumed > 0
    assert windows_files == []
    assert names_in(out.parent) == ["cases.csv", name]


def test_results_left_open_in_a_spreadsheet_lose_no_work(paths, windows_files):
    cases, out = paths
    out.write_text("earlier")
    with out.open(), pytest.raises(InputError, match=r"out\.csv: .*another process"):
        sweep_file(cases, out, force=True)
    assert out.read_text() == "earlier"
    assert sweep_file(cases, out).resumed == 150


def test_windows_locks_the_marker_in_its_own_way(paths, monkeypatch):
    held = []

    def locking(descriptor, mode, size):
        if (place := os.lseek(descriptor, 0, os.SEEK_CUR)) in held:  # it locks from where it stands
            raise PermissionError(errno.EACCES, "Permission denied")
        held.append(place)

    monkeypatch.setattr(journal, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    test_second_sweep_to_the_same_file_is_refused(paths)
    assert held == [0]


def test_headings_with_units_are_not_resumed_without_them(paths):
    interrupt(*paths, units=True)
    with pytest.raises(InputError, match="--units has changed"):
        sweep_file(*paths)
    assert sweep_file(*paths, units=True).resumed > 0


@pytest.fixture
def first_version(tmp_path):
    """A sweep of version 0.1.0 that was stopped within its seventh row."""
    shutil.copytree(Path(__file__).with_name("saved"), tmp_path, dirs_exist_ok=True)
    rows = (tmp_path / "out.csv").read_bytes()
    (tmp_path / "out.csv").write_bytes(rows[: rows.index(b"\ntorn") + 70])
    return tmp_path / "cases.csv", tmp_path / "out.csv"


@pytest.mark.parametrize("suffix", [".csv", ".tsv"])
def test_a_sweep_of_the_first_version_resumes(first_version, windows_files, monkeypatch, suffix):
    cases, old = first_version
    out = old.replace(old.with_suffix(suffix))
    old.with_suffix(".csv.resume").replace(f"{out}.resume")
    out.write_bytes(out.read_bytes().replace(b"2170.156920920175", b"2170.1569209"))
    monkeypatch.setattr(file, "__version__", "0.3.0")
    summary = sweep_file(cases, out)
    assert (summary.resumed, summary.statuses) == (6, {"ok": 6, "invalid-input": 2})
    assert windows_files == []
    resumed = pd.read_csv(out, sep="," if suffix == ".csv" else "\t")
    assert resumed["nu_mean_attached"][1] == 2170.1569209  # so it was not solved again
    # Another processor's kernel agrees to 1e-9, and error estimates are differences of results.
    whole = pd.read_csv(io.BytesIO(unbroken(cases)))
    assert_frame_equal(resumed, whole, rtol=1e-8, atol=1e-8)


def test_a_warning_of_the_first_version_that_is_reworded_is_not_repeated(first_version):
    cases, out = first_version
    shutil.copy(Path(__file__).with_name("saved") / out.name, out)
    assert b"column factors" in out.read_bytes()
    assert sweep_file(cases, out).resumed == 8
    assert pd.read_csv(out)["warnings"][6].count("column factors") == 1


@pytest.mark.parametrize(
    ("cases", "out", "draft", "kept"),
    [("cases.csv", "out.csv", "out.csv", 4), ("walls.csv", "walls.json", "walls.json.part", 3)],
)
def test_a_sweep_of_the_second_release_resumes(tmp_path, monkeypatch, cases, out, draft, kept):
    """It too was numbered 0.1.0. In cases.csv, the coolant's outlet was a label."""
    shutil.copytree(Path(__file__).with_name("saved") / "second", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(file, "__version__", "0.3.0")
    released, rows = pd.read_csv(draft), Path(draft).read_bytes()
    Path(draft).write_bytes(rows[: rows.index(b"\ntorn") + 30])
    summary = sweep_file(cases, out, units=out != draft)
    assert (summary.resumed, summary.statuses["ok"]) == (kept, len(released) - 1)
    written = Path(out).read_text("utf-8")
    found = pd.read_csv(out) if out == draft else pd.DataFrame(json.loads(written)["rows"])
    assert list(found) == list(released)
    assert found["warnings"][1] == released["warnings"][1]  # so it was not solved again
    numbers = released.select_dtypes("number").columns.drop("reason", errors="ignore")
    # The search's tolerance, and error estimates are differences of results.
    assert_allclose(found[numbers].astype(float), released[numbers], rtol=1e-7, atol=1e-8)


def test_a_coolant_that_warms_resumes(tmp_path, make_cases):
    cases, out = tmp_path / "cases.csv", tmp_path / "out.csv"
    table = make_cases(70).drop(columns="t_wall").assign(method="nusselt", h_coolant=4000)
    table.assign(t_coolant_in=350.0, t_coolant_out=370.0).to_csv(cases, index=False)
    interrupt(cases, out)
    assert sweep_file(cases, out).resumed > 0
    assert out.read_bytes() == unbroken(cases)


def test_edited_results_of_the_first_version_are_left_alone(first_version):
    cases, out = first_version
    out.write_bytes(edited := out.read_bytes().replace(b"coarse", b"mine"))
    with pytest.raises(InputError, match="was changed"):
        sweep_file(cases, out)
    assert out.read_bytes() == edited


@pytest.mark.parametrize(
    ("key", "heading", "meant"),
    [
        ("radius", "OD (in)", "diameter"),
        ("t_wall", "Tw", "t_wall"),
        ("t_sat", "P (bar)", "pressure"),
    ],
)
def test_a_required_key_under_another_name_is_pointed_at(tmp_path, make_cases, key, heading, meant):
    make_cases(1).rename(columns={key: heading}).to_csv(tmp_path / "cases.csv", index=False)
    hint = f"missing column: .*{re.escape(heading)}.* did you mean '{meant}'"
    with pytest.raises(InputError, match=hint):
        sweep_file(tmp_path / "cases.csv", tmp_path / "out.csv")

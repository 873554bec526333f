import json
import os
from pathlib import Path

import pytest

from pycond.harness import compare
from pycond.harness.comparing.options import Options
from pycond.harness.comparing.suite.accepting import accept


def accepted(reference="ref", candidate="new", force=False, **options):
    return accept(reference, candidate, Options(**options), None, force)


def contents(folder):
    files = filter(Path.is_file, Path(folder).rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_it_replaces_and_adds_and_deletes_nothing(cli, write):
    write({"ref/close": "1.250", "ref/x/far": "1.250", "ref/gone": "1.250", "ref/bad": "1.250"})
    write({"new/close": "1.251", "new/x/far": "1.750\r\n", "new/y/more": "2.5", "new/bad": "NaN"})
    done = cli("compare", "ref", "new", "--accept")
    assert done.returncode == 1
    assert "1 replaced, 1 added, 1 refused, 1 missing, 1 unchanged" in done.stdout
    assert "1.250 became 1.750" in " ".join(done.stdout.split())
    kept = dict.fromkeys(["close", "gone", "bad"], b"1.250")
    assert contents("ref") == {**kept, "x/far": b"1.750\r\n", "y/more": b"2.5"}
    os.remove("ref/gone")
    done = cli("compare", "ref", "new", "--accept", "--force", "--json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["format"], report["version"]) == (0, "pycond-accept", 1)
    assert [(x["path"], x["status"]) for x in report["changes"]] == [("bad", "replaced")]
    assert compare("ref", "new", nan="match")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("x = 1.5", "x = ******", "new NaN or overflow"),
        ("x = NaN\ny = 1.5", "x = 1.5\ny = NaN", "new NaN or overflow"),
        ("x = NaN", "x = -Inf", "new NaN or overflow"),
        ("# k = 1.5\n1.5", "# k = NaN\n1.5", "new NaN or overflow"),
        ("x = 1.5", "x = 2.5\nSOLVER DID NOT CONVERGE", "new failure"),
        ("x = 1.5\nfailed once", "x = 2.5\nfailed once\nERROR no mesh", "new failure"),
        ("0 failed", "3 failed", "new failure"),
        ("x = 1.5", "", "empty"),
        ("x = 1.5", "usage", "lost all its numbers"),
        ("x = 1.5", b"\1\2\3", "not a text file"),
    ],
)
def test_a_run_that_went_wrong_needs_force(write, old, new, cause):
    write({"ref": old, "new": new})
    assert cause in str(accepted())
    assert Path("ref").read_text() == old
    assert accepted(force=True).complete
    assert Path("ref").read_bytes() == Path("new").read_bytes()


def test_an_old_nan_or_failure_is_no_obstacle(write):
    log = "x = NaN\ny = {0}\nstep failed at {0}\nerror = {0}".format
    write({"ref": log(1.5), "new": log(2.5)})
    assert accepted(nan="match").changes[0].status == "replaced"
    assert accepted(nan="match").unchanged == 1
    assert "baseline already, and still fails" in str(accepted())


def test_it_makes_a_first_baseline_by_the_rules(write):
    write({"new/a": "1.5", "new/b.tmp": "2.5", "new/c": "NaN", "rules": '["*.tmp"]\nskip = true'})
    assert not accept("ref", "new", Options(), "rules", False).complete
    assert contents("ref") == {"a": b"1.5"}


def test_a_file_that_cannot_be_replaced_stays_whole(write, windows_files):
    write({"ref/a": "1.5", "ref/b": "1.5", "new/a": "2.5", "new/b": "2.5"})
    with open("ref/a"):
        assert [change.status for change in accepted().changes] == ["refused", "replaced"]
    assert contents("ref") == {"a": b"1.5", "b": b"2.5"}


def test_force_for_a_report_cannot_force_a_baseline(cli, write):
    write({"ref": "1.5", "new": "NaN"})
    assert cli("compare", "ref", "new", "--accept", "--junit", "r.xml", "--force").returncode == 2
    assert Path("ref").read_text() == "1.5"

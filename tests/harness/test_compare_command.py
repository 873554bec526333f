import json
from xml.etree import ElementTree

import pytest


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "ref.dat").write_text("   U        T\n 1.00D-01 100.0\n 2.00D-01 105.0\n")
    (tmp_path / "same.csv").write_text("u;T\n0,1004;100\n0,2;105,04\n")
    (tmp_path / "warm.csv").write_text("u,T\n0.1,100\n0.2,105.5\n")
    (tmp_path / "empty").touch()


def test_agreement_exits_with_0(cli):
    done = cli("compare", "ref.dat", "same.csv")
    assert (done.returncode, done.stdout) == (0, "agrees: 4 values within the last printed place\n")
    assert cli("compare", "ref.dat", "warm.csv", "--column", "T:atol=0.5").returncode == 0


def test_a_difference_exits_with_1_in_json_and_junit(cli, tmp_path):
    done = cli("compare", "ref.dat", "warm.csv", "--json", "--junit", "out.xml")
    report = json.loads(done.stdout)
    assert (done.returncode, report["status"], report["differing"]) == (1, "differs", 1)
    assert (report["worst"]["reference_line"], report["worst"]["absolute"]) == (3, 0.5)
    suite = ElementTree.parse(tmp_path / "out.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures"), suite.get("errors")) == ("1", "1", "0")
    assert "line 3, column 2 (T)" in suite.find("testcase/failure").text


def test_an_empty_file_exits_with_2_and_is_a_junit_error(cli, tmp_path):
    done = cli("compare", "ref.dat", "empty", "--junit", "out.xml")
    assert (done.returncode, done.stderr) == (2, "pycond: empty holds no numbers\n")
    assert ElementTree.parse(tmp_path / "out.xml").find("testsuite").get("errors") == "1"


@pytest.mark.parametrize("options", [["--junit", "empty"], ["--junit", "ref.dat", "--force"]])
def test_a_report_overwrites_nothing(cli, tmp_path, options):
    before = (tmp_path / options[1]).read_bytes()
    assert cli("compare", "ref.dat", "same.csv", *options).returncode == 2
    assert (tmp_path / options[1]).read_bytes() == before


def test_the_report_prints_in_an_ascii_locale(cli, tmp_path):
    (tmp_path / "accent.csv").write_text("u,T\n0.1,é\n0.2,105\n", encoding="utf-8")
    done = cli("compare", "ref.dat", "accent.csv", env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, done.stderr) == (1, "")


def test_version_1_of_the_document_keeps_its_keys(cli):
    report = json.loads(cli("compare", "ref.dat", "warm.csv", "--json").stdout)
    assert (report["format"], report["version"]) == ("pycond-compare", 1)
    assert set(report) >= {
        "status", "agrees", "summary", "reference", "candidate", "tolerance", "compared",
        "differing", "first", "worst", "problems", "patterns", "notes",
    }  # fmt: skip
    assert set(report["first"]) == {
        "where", "reference_line", "candidate_line", "column", "reference", "candidate", "cause",
        "absolute", "relative", "ulps", "allowed",
    }  # fmt: skip


def test_words_noise_and_carriage_control(cli, tmp_path):
    for name, text in (("a", "0CPU 0.11"), ("b", "0CPU 0.15"), ("c", " cpu 0.93")):
        (tmp_path / name).write_text(f"1 RESULTS\n{text}\n{text[0]} 1.25 2.50\n")
    options = ["--noise", "b", "--words", "ignore", "--carriage-control"]
    assert cli("compare", "a", "c", *options).stdout.startswith("agrees: 2 values")
    assert cli("compare", "a", "c", *options[2:]).returncode == 1
    assert cli("compare", "a", "c", *options[:2]).returncode == 1

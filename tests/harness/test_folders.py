"""Two folders, their rules, and the quick reading of small files."""

import json
import os
from random import Random
from xml.etree import ElementTree

import pytest

from pycond import InputError
from pycond.cli import compare as command
from pycond.files.dialect import find_dialect
from pycond.harness import FolderComparison, Tolerance, assert_agrees, compare
from pycond.harness.comparing.options import Options
from pycond.harness.comparing.pair import compare_pair
from pycond.harness.comparing.suite.batch import agreeing
from pycond.harness.comparing.suite.rules import KEYS
from pycond.harness.reading.dialects import dialect_of


@pytest.fixture
def suite(write):
    write({"ref/a.dat": "1.250\n", "ref/scf/b.log": "E = 1.250\n", "ref/scf/deep/c.dat": "1.250\n"})
    write({"new/a.dat": "1.350\n", "new/scf/b.log": "E = 1.350\n", "new/scf/deep/c.dat": "1.350\n"})

    def passing(rules, *tolerance):
        write({"rules.toml": rules})
        outcome = compare("ref", "new", *tolerance, rules="rules.toml")
        return "".join(name.split("/")[-1][0] for name, x in outcome.files.items() if x)

    return passing


def test_an_extra_file_is_listed_and_a_missing_one_fails(write):
    write({"ref/x/a": "1.5", "new/x/a": "1.5", "new/b": "2.5", "ref/.gitkeep": ""})
    outcome = compare("ref", "new")
    assert isinstance(outcome, FolderComparison)
    assert str(outcome) == "agrees: 1 file, 1 value; 1 extra\nextra: b"
    with pytest.raises(AssertionError, match="missing: b"):
        assert_agrees("new", "ref")


def test_each_file_has_a_json_entry_and_a_junit_case(cli, write, tmp_path):
    write({"ref/same": "1.5", "ref/<a>": "1.5", "ref/gone": "1.5", "ref/binary": b"\1\2\3"})
    write({"new/same": "1.5", "new/<a>": "2.5", "new/more": "1.5", "new/binary": b"\1\2\3"})
    write({"new/report.xml": "of an earlier run"})
    done = cli("compare", "ref", "new", "--json", "--junit", "new/report.xml", "--force")
    report = json.loads(done.stdout)
    assert (done.returncode, report["format"], report["version"]) == (1, "pycond-compare", 1)
    assert set(report) > set(compare([1.0], [1.0]).to_dict())
    assert {entry["path"]: entry["status"] for entry in report["files"]} == {
        "same": "agrees", "<a>": "differs", "gone": "missing", "more": "extra", "binary": "error",
    }  # fmt: skip
    cases = ElementTree.parse(tmp_path / "new/report.xml").iter("testcase")
    assert {case.get("name"): case[0].tag for case in cases} == {
        "same": "system-out", "<a>": "failure", "gone": "failure", "binary": "error",
    }  # fmt: skip
    for target in ("ref/same", "new/same"):
        assert "overwrite" in cli("compare", "ref", "new", "--junit", target, "--force").stderr


def test_files_that_cannot_be_read_never_pass_or_hang(cli, write):
    write({"ref/a": "1.5", "new/a": "1.5", "ref/pipe": "1.5", "new/link": "1.5"})
    os.mkfifo("new/pipe")
    os.symlink("nowhere", "ref/link")
    os.symlink("..", "ref/up")
    os.symlink(".", "new/circle")
    assert set(compare("ref", "new").errors) == {"pipe", "link"}
    assert cli("compare", "ref", "new").returncode == 2


def test_an_empty_file_agrees_only_with_another(write):
    write({"ref/a": "", "new/a": "\n", "ref/b": "", "new/b": "x", "ref/c": "1.5", "new/c": ""})
    assert [*map(bool, compare("ref", "new").files.values())] == [True, False, False]


def test_the_reference_may_lie_in_the_candidate(write):
    write({"expected/a": "1.5", "a": "1.5", "expected/rules.toml": '["a"]\natol = 1'})
    assert str(compare("expected", ".", rules="expected/rules.toml")) == "agrees: 1 file, 1 value"


@pytest.mark.parametrize(
    ("sides", "cause"),
    [(("ref", "ref/a"), "is a file"), (("no", "ref"), "is missing"), (("bare", "ref"), "no files")],
)
def test_two_folders_are_needed(write, sides, cause):
    write({"ref/a": "1.5", "bare/.gitkeep": ""})
    with pytest.raises(InputError, match=cause):
        compare(*sides)


def test_names_stay_text_and_warnings_are_passed_on(write):
    write({"ref/<b>\x1b[2J": "1.5", "new/<b>\x1b[2J": "9.5", "ref/n": "N = 1", "new/n": "N = 2"})
    outcome = compare("ref", "new", Tolerance(atol=1), labels={"Enrgy": "skip"})
    assert "\x1b" not in str(outcome)
    assert "<b>" not in outcome._repr_html_()
    assert "warning: n: line 1" in str(outcome)
    assert "no value in any file has the label 'Enrgy'" in str(outcome)


def test_a_second_run_is_a_folder_too(write):
    for side, cpu in (("ref", 0.11), ("again", 0.19), ("new", 7.52)):
        write({f"{side}/x/a": f"cpu = {cpu}\nN = 4", f"{side}/b": f"cpu = {cpu}\nN = 4"})
    assert compare("ref", "new", noise="again")
    write({"rules.toml": '["*"]\nnoise = "again"'})
    assert compare("ref/x/a", "new/x/a", rules="rules.toml")
    os.remove("again/b")
    assert compare("ref", "new", rules="rules.toml").problems == ("b differs",)


def test_progress_appears_once_a_run_is_long(monkeypatch, capsys):
    clock = iter([0, 1, 3, 4, 14])
    monkeypatch.setattr(command, "monotonic", clock.__next__)
    with command._Progress() as progress:
        for done in range(1, 5):
            progress(done, 4)
    assert capsys.readouterr() == ("", "compared 2 of 4 files\ncompared 4 of 4 files\n")


@pytest.mark.parametrize(
    ("glob", "matched"),
    [
        ("*", "abc"), ("*.dat", "ac"), ("scf/*.log", "b"), ("scf", "bc"), ("scf/", "bc"),
        ("**/*.dat", "ac"), ("scf/**/*.dat", "c"), ("/*.dat", "a"), ("./a.dat", "a"),
        ("[!a].???", "bc"), ("deep", "c"), ("*/*.*", "b"), ("scf/**", "bc"),
    ],
)  # fmt: skip
def test_globs(suite, glob, matched):
    assert suite(f'["{glob}"]\natol = 0.2') == matched


def test_later_tables_win_key_by_key_over_the_options_given(suite):
    assert suite('["*"]\natol = 0.2\n["*.log"]\natol = 0') == "ac"
    assert suite('["*.log"]\natol = 0\n["*"]\natol = 0.2') == "abc"
    assert suite('version = 1\n["*"]\natol = 0.06\n["a.dat"]\nrtol = 0.04') == "a"
    assert suite('["a.dat"]\natol = 0', Tolerance(atol=0.2)) == "bc"
    assert suite('["*"]\natol = 0.0995') == ""
    assert suite('["*"]\nlabel = ["E:atol=1"]\n["a.dat"]\ncolumn = "1:atol=1"') == "ab"


def test_a_rule_may_skip_a_file(suite):
    os.remove("new/a.dat")
    assert suite('["*"]\nskip = true\n["*.log"]\nskip = false\natol = 1') == "b"
    assert compare("ref", "new", rules="rules.toml").summary == "1 file, 1 value; 2 skipped"


def test_rules_serve_one_pair_too(suite):
    suite('["scf/*.log"]\natol = 0.2')
    assert compare("ref/scf/b.log", "new/scf/b.log", rules="rules.toml")
    assert "no glob" in compare("ref/a.dat", "new/a.dat", rules="rules.toml").warnings[0]


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ('["*"]\natl = 1', "did you mean 'atol'"),
        ('["*.dta"]\natol = 1', "no file in either folder matches '*.dta'"),
        ('["*"]\natol = "1"', "atol must be a number"),
        ('["*"]\natol = true', "atol must be a number"),
        ('["*"]\natol = nan\n["**"]\natol = 1', "must be finite"),
        ('["*"]\nmask = [1]', "mask must be a list of texts"),
        ('["*"]\nmask = "("', "not a regular expression"),
        ('["*"]\nmask = "\\d"', "single quotes"),
        ('["*"]\nnan = "matches"', "did you mean 'match'"),
        ('["*"]\nlabel = "E"', "write it as in"),
        ('["*"]\nsingle = true', "needs ulp"),
        ('["*"]\nnoise = "nowhere"', "no such file"),
        ("[*.dat]", "a glob goes in quotes"),
        ("[a.dat]\natol = 1", "a glob goes in quotes"),
        ("atol = 1", "above every table"),
        ("version = 2", "version 2"),
    ],
)
def test_a_slip_in_the_rules_is_named(suite, rules, cause):
    with pytest.raises(InputError) as error:
        suite(rules)
    assert cause in str(error.value)


def test_the_keys_of_the_rules_are_the_options_of_the_command():
    flags = {item.opts[0].removeprefix("--") for item in command.command.params}
    of_the_run = {"reference", "candidate", "rules", "accept", "junit", "force", "json"}
    assert set(KEYS) - {"skip"} == flags - of_the_run


LINES = [
    "{:12.4f}{:12.4f}", "{:14.6E}{:14.6E}", "E = {:.6f} MW, T = {:.3f}", "{:.5f},{:.5f}",
    "{:.5f};{:.5f}", "O {:.6g} {:.6g}", "   1{:7.3f}{:7.3f}", "# keff = {:.4f} +/- {:.4f}",
    "  0.000E+00 {:.3E} {:.3E}", "{:8.2f}        {:8.2f}", "at 10:22:05 N = {:.0f} {:.0f}",
]  # fmt: skip
SLIPS = [
    ("MW", "mW"), ("1", "2"), ("0.000E+00", "0.900E-03"), ("        ", ""), ("\n", "\n\n"),
    (".", ","), (" ", " NaN "), ("E", "F"), ("-", ""), (",", ",,"), ("\n", " x\n"), ("5", "5*"),
]  # fmt: skip


def small_files(random):
    forms = random.sample(LINES, random.choice([1, 1, 1, 2, 3]))
    rows = [(form, random.uniform(-99, 999), random.gauss()) for form in forms for _ in range(3)]
    title = random.choice(["", "", "a,b\n", "   a    b\n", "# run 12\n", "RESULTS\n"])
    scales = (1, 1 + random.choice([0, 1e-9, 1e-6, 1e-4]))
    return [title + "".join(f"{f.format(x * by, y)}\n" for f, x, y in rows) for by in scales]


@pytest.mark.parametrize(
    ("tolerance", "labels"),
    [(Tolerance(), {}), (Tolerance(rtol=1e-5), {"E": Tolerance(atol=1), "RESULTS": "skip"})],
)
def test_files_read_together_get_the_verdicts_that_they_get_alone(write, tolerance, labels):
    random, pairs, options = Random(str(tolerance)), {}, Options(tolerance=tolerance, labels=labels)
    for n in range(300):
        reference, candidate = small_files(random)
        candidate = candidate.replace(*random.choice(SLIPS), n % 2)
        write({f"ref/{n}": reference, f"new/{n}": candidate})
        pairs[str(n)] = f"ref/{n}", f"new/{n}"
    settled = agreeing(pairs, options, set())
    assert len(settled) > 75
    for name, outcome in settled.items():
        alone = compare_pair(*pairs[name], options, set())
        assert (alone.agrees, alone.warnings) == (True, ())
        assert alone == outcome or alone.words != "compared"  # as when a format has changed


def test_the_quick_dialect_is_the_true_one():
    random = Random(0)
    for _ in range(1500):
        text = small_files(random)[0].replace(*random.choice(SLIPS), random.choice([0, 1, 99]))
        assert dialect_of(text, True) == find_dialect(text.split("\n")), text

import random
import subprocess
import warnings

import pytest

from pycond import InputError
from pycond.files.namelist import read_namelist


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "in.nml").write_text(text, encoding="utf-8")
        return read_namelist(tmp_path / "in.nml", **options)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "&INPUT R=0.1, N=25, G=-9.807 /",
        " $input\n r = 1.D-1\n n = 25,\n g = -9.807 ! m/s2\n $END\n",
        "Essai 3\n$IN R=1.0-1 N=1*25 G=−9.807Q0 $\nfin",
        "&A R=.1 / first group\n&B N=25, G=-9807e-3 &end",
        "&IN R=0,1, N=25, G=-9,807 /",
        "&IN R=0,1; N=25; G=-9,807; /",
        "R\xa0= 0.1\nN\t= 25\nG = -9.807\n",
    ],
)
def test_forms_of_one_namelist(read, text):
    values = read(text)
    assert values == {"R": 0.1, "N": 25, "G": -9.807}
    assert type(values["N"]) is int


def test_an_empty_group_changes_nothing(read):
    assert read("&IN /") == {}


@pytest.mark.parametrize(
    ("second_line", "cause"),
    [
        ("U=2,5 /", "decimal comma or two values"),
        ("U=2, 5 /", "one finite number"),
        ("U=1,234 /", "ambiguous"),
        ("U=999999999*2 /", "one finite number"),
        ("U(2)=1 /", "not an array"),
        ("r=0.2 /", "R is given twice"),
        ("U=1/10 /", "a slash ends a namelist"),
        ("U=2 m/s /", "a slash ends a namelist"),
        ("T=110 °C /", "no unit"),
        ("U=,2 /", "one finite number"),
        ("U='2' /", "one finite number"),
        ("U=NaN /", "one finite number"),
        ("U=1e999 /", "too large"),
        ("/ U=2", "outside the group"),
    ],
)
def test_nothing_is_misread_silently(read, second_line, cause):
    with pytest.raises(InputError, match=f"line 2: .*{cause}"):
        read(f"&IN R=0.1\n{second_line}")


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "no namelist"), ("&IN R=0.1", "not closed"), ("&IN 0.1 U=2 /", "expected NAME=value")],
)
def test_incomplete_files(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("&inp ts=125 /\n&inp tw=90 /", 2),
        ("&inp ts=125 /\n\n&INP ts=90", 3),
        ("&plot title='a/b!', log=.true. /\n&inp ts=125 /", 1),
        ("&old tw=90 /\n&donnees ts=125 /", 1),
    ],
)
def test_a_group_that_fortran_would_pass_over_is_named_and_not_merged(read, text, line):
    with pytest.warns(UserWarning, match=f"line {line}: this &\\w+ is not read"):
        assert read(text, group="DONNEES", known=["ts", "tw"]) == {"TS": 125}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text", ["&inp tw=, ts=125 /", "&inp ts=125 tw=1* /", "$inp\n ts=125\n$end\n$inp\n"]
)
def test_null_values_and_a_trailing_name_need_no_warning(read, text):
    assert read(text) == {"TS": 125}


READER = """
program reader
  double precision :: a = -1, b = -1, c = -1
  namelist /inp/ a, b, c
  read (*, nml=inp)
  print '(3es26.17e3)', a, b, c
end program
"""


def random_namelist(rng):
    numbers = ["7", "+007", "-.5", "2.", "1.25+2", "3.04D-4", "9q1", "1*0.1", "6E+02", "", "1*"]

    def group(name):
        body = "".join(
            key + rng.choice(["=", " = ", "\n=\n"]) + rng.choice(numbers)
            + rng.choice([", ", " ", ",\n", " ,, ", ", ! c=3 /\n"])
            for key in rng.sample("aBc", rng.randint(1, 3))
        )  # fmt: skip
        return f"{rng.choice('&$')}{name} {body}{rng.choice(['/', '&end', '$END', '$endinp'])}\n"

    before = ["", "A title\n", "! &inp a=3 /\n", "run 3 ", group("old"), "&plot t='x/y' /\n"]
    after = ["", "$inp\n", "the end\n", group("inp"), group("other"), "&inp a=5\n"]
    return rng.choice(before) + group(rng.choice(["inp", "INP"])) + rng.choice(after)


def test_seeded_namelists_read_as_gfortran_reads_them(read, tmp_path):
    (tmp_path / "reader.f90").write_text(READER)
    subprocess.run(["gfortran", "reader.f90", "-o", "reader"], cwd=tmp_path, check=True)
    rng = random.Random(1991)
    for text in (random_namelist(rng) for _ in range(300)):
        printed = subprocess.check_output([tmp_path / "reader"], input=text, text=True)
        with warnings.catch_warnings(action="ignore"):
            ours = read(text, group="inp")
        assert [ours.get(name, -1) for name in "ABC"] == list(map(float, printed.split())), text

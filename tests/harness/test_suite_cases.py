"""What a regression suite asks of the command, case by case."""

import shlex
import struct

import pytest


def records(form, *rows):
    length = struct.pack("<i", struct.calcsize(form))
    return b"".join(length + struct.pack(form, *row) + length for row in rows)


SINGLES = records("<3f", *[(1.1 * n, 2.42, 3.3) for n in range(1, 9)])
NANS = " MEAN 0.650E+01 NaN\n RATE 0.215E-02 0.000E+00\n"
# name → the reference, the candidate, the options, the exit status and what is said
CASES = {
    "binary-accepted": (SINGLES, SINGLES, "", 2, ["unformatted Fortran file", "--unformatted"]),
    "blank-column": (
        " DAY     IN    OUT\n   1   2.50       \n   2          3.50\n",
        " DAY     IN    OUT\n   1          2.50\n   2   3.50       \n",
        "", 1, ["from 'IN' to 'OUT'"],
    ),
    "column-scale": (
        "t,load\n0.0,1250.000\n0.1,0.001200\n0.2,-1250.000\n",
        "t,load\n0.0,1250.004\n0.1,0.004900\n0.2,-1250.003\n",
        "--range-tol 1e-5", 0, ["6 values"],
    ),
    "date-in-row": (
        " 26056.80c 55.454000 2.5301E-08 03/02/19\n 1.500 2.500\n",
        " 26056.80c 55.454000 2.5301E-08 12/21/26\n 1.500 2.500\n",
        r"--mask '\d\d/\d\d/\d\d'", 0, ["5 values"],
    ),
    "e-format-zero": (
        " 1 0.215E-06 0.000E+00\n 2 0.317E-07 0.000E+00\n 3 0.911E-08 0.000E+00\n",
        " 1 0.215E-06 0.950E-03\n 2 0.317E-07 0.412E-03\n 3 0.911E-08 0.777E-03\n",
        "", 1, ["3 of 9 values", "column 3"],
    ),
    "expected-nan": (NANS, NANS, "--nan match", 0, ["4 values"]),
    "unexpected-nan": (NANS, NANS, "", 1, ["--nan match"]),
    "hash-results": (
        "# keff = 1.00231\n1.00 2.00\n2.00 4.00\n", "# keff = NaN\n1.00 2.00\n2.00 4.00\n",
        "--rtol 1e-8", 1, ["line 1", "keff = NaN"],
    ),
    "named-tolerance": (
        " Spread = 7.20269133\n Energy = -3.95686295\n",
        " Spread = 7.20268764\n Energy = -3.95686295\n",
        "--label Spread:atol=1e-5", 0, ["Spread: atol 1e-05"],
    ),
    "noise-rounding": (
        " E = -76.02663273509\n N = 4\n", " E = 12.00000000000\n N = 4\n",
        "--noise second --rtol 1e-8", 1, ["12.00000000000"],
    ),
    "one-line-text": (*["ERROR: no input file given\n"] * 2, "", 0, ["the words are the same"]),
    "status-under-atol": (
        " IERR = 0\n P = 101325.0\n", " IERR = 1\n P = 101325.0\n",
        "--atol 1", 0, ["warning:", "IERR", "only by the tolerance"],
    ),
    "unformatted": (
        records("<3d", (1.5, 2.5, 3.5)), records("<3d", (1.5 + 1e-14, 2.5, 3.5)),
        "--unformatted f8 --rtol 1e-12", 0, ["3 values"],
    ),
    "unit-case": (" POWER = 12.50 MW\n N = 4\n", " POWER = 12.50 mW\n N = 4\n", "", 1, ["mW"]),
}  # fmt: skip


@pytest.mark.parametrize("name", CASES)
def test_each_case_gets_its_verdict(cli, write, name):
    reference, candidate, options, status, said = CASES[name]
    write({"ref": reference, "new": candidate, "second": " E = -76.02663273511\n N = 4\n"})
    done = cli("compare", "ref", "new", *shlex.split(options))
    assert done.returncode == status
    assert [text for text in said if text not in done.stdout + done.stderr] == []


def test_two_folders(cli, write):
    write({f"ref/{name}.dat": "1.0 2.0\n" for name in "abc"})
    write({"new/a.dat": "1.0 2.0\n", "new/b.dat": "1.0 9.0\n"})
    done = cli("compare", "ref", "new")
    assert done.returncode == 1
    assert done.stdout.startswith("DIFFERS: of 3 files, 1 differs, 1 is missing, 1 agrees\n")
    assert "differs: b.dat" in done.stdout
    assert "missing: c.dat" in done.stdout

import subprocess
from pathlib import Path

import numpy as np
import pytest

from pycond import InputError
from pycond.harness import Tolerance, compare, read_numbers

PROGRAM = """
integer :: i
open (1, file='out', form='unformatted')
write (1) 3, 'a "b" c '
write (1)
write (1) (1.5, -2.5)
write (1) 7, 0.1d0, 0.2d0, 8, 0.3d0, 0.4d0
write (1) (i/8d0, i=1, 20)
end
"""


def framed(*records, order="<", length="i4"):
    arrays = [np.asarray(record) for record in records]
    sizes = [np.array(array.nbytes, order + length).tobytes() for array in arrays]
    data = [array.astype(array.dtype.newbyteorder(order)).tobytes() for array in arrays]
    return b"".join(size + part + size for size, part in zip(sizes, data, strict=True))


@pytest.mark.parametrize(
    "flags", [[], ["-fconvert=big-endian", "-fmax-subrecord-length=12"], ["-frecord-marker=8"]]
)
def test_what_gfortran_writes_is_read(write, flags):
    write({"main.f90": PROGRAM})
    subprocess.run(["gfortran", *flags, "main.f90", "-o", "main"], check=True)
    subprocess.run(["./main"], check=True)
    read = read_numbers("out", unformatted="i4+s8,f8,c8,i4+2f8,f8")
    numbers = read.values[~read.is_label].tolist()
    assert numbers == [3, 1.5, -2.5, 7, 0.1, 0.2, 8, 0.3, 0.4, *(np.arange(1, 21) / 8)]
    assert read.tokens[1] == "'a 'b' c"


@pytest.mark.parametrize("kind", ["f4", "f8", "i1", "i2", "i4", "i8", "c8", "c16"])
def test_any_file_is_recognised_and_any_change_is_seen(write, kind):
    random = np.random.default_rng(0)
    for _ in range(8):
        rows = [random.uniform(32, 99, n).astype(kind) for n in random.choice([1, 2, 8, 12], 3)]
        whole = framed(*rows)
        write({"ref": whole, "big": framed(*rows, order=">", length="i8")})
        assert compare("ref", "big", unformatted=kind)
        with pytest.raises(InputError, match=r"unformatted Fortran file.*--unformatted"):
            compare("ref", "ref")
        rows[1][0] += 1
        write({"new": framed(*rows), "cut": whole[: -random.integers(1, 9)]})
        assert compare("ref", "new", unformatted=kind).first.where == "record 2, column 1"
        with pytest.raises(InputError, match="record 3 is damaged or cut short"):
            compare("ref", "cut", unformatted=kind)


def test_records_count_and_the_other_side_may_be_text_or_an_array(write):
    write({"ref": framed([1.5, 2.5], [3.5]), "joined": framed([1.5, 2.5, 3.5])})
    write({"text": "1.5 2.5 3.5001\n", "nan": framed([1.5, np.nan])})
    assert not compare("ref", "joined", unformatted="f8")
    assert compare("ref", [1.5, 2.5, 3.5], unformatted="f8")
    assert not compare("ref", "text", unformatted="f8")
    assert compare("ref", "text", Tolerance(rtol=1e-4), unformatted="f8")
    assert not compare("nan", "nan", unformatted="f8")
    assert compare("nan", "nan", unformatted="f8", nan="match")


def test_a_wrong_type_is_refused_or_doubted(write):
    write({"odd": framed(np.int32([3]), [1.5]), "even": framed(np.int32([3, 4]), [1.5])})
    with pytest.raises(InputError, match="record 1 has 4 bytes"):
        compare("odd", "odd", unformatted="f8")
    assert "record 1 may hold integers" in str(compare("even", "even", unformatted="f8"))
    for kind in ("", "real", "f8,", "f3", "9999999s99999"):
        with pytest.raises(InputError, match="give f4, f8"):
            compare("odd", "odd", unformatted=kind)


@pytest.mark.parametrize(
    "data", [np.full(9, 2.0).tobytes(), framed(np.full(9, 2.0))[:-8], bytes(4000)], ids=len
)
def test_other_binary_data_is_never_text(write, data):
    write({"ref": data})
    with pytest.raises(InputError, match="not a text file"):
        compare("ref", "ref")


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"])
def test_wide_text_is_still_text(write, encoding):
    write({"ref": "        1.5        2.5\n".encode(encoding)})
    assert Path("ref").stat().st_size > 40
    assert compare("ref", [1.5, 2.5])

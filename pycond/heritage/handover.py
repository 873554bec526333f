"""How the start tables reached the march: printed by one program, and read by another."""

from collections.abc import Callable, Collection
from decimal import MAX_PREC, ROUND_HALF_UP, Context, Decimal

import numpy as np

from pycond.core.arrays import Floats
from pycond.heritage.choices import Arithmetic, Edition
from pycond.heritage.decimals import read_in_24_bits, read_on_micro
from pycond.heritage.plane import Plane
from pycond.vax import format_real
from pycond.vax.floating import round_to_24_bits


def as_read(
    a: Plane, b: Plane, edition: Edition, arithmetic: Arithmetic, without: Collection[str] = ()
) -> tuple[Plane, Plane]:
    """Planes A and B as the march knows them. `without` names ingredients to leave out."""
    reader: Callable[[str], float] = float
    if arithmetic == "micro" and "reading" not in without:
        reader = read_on_micro
    elif edition == "tables" and arithmetic != "double":
        reader = read_in_24_bits

    def reread(column: Floats, printer: Callable[[float], str] = format_real) -> Floats:
        return np.array([reader(printer(x)) for x in column.tolist()])

    read_a, read_b = Plane(*map(reread, a)), Plane(*map(reread, b))
    if edition == "tables":
        read_a = read_a._replace(t=reread(a.t, _three_decimals))
        if arithmetic == "micro" and "short-u" not in without:
            read_a = read_a._replace(u=reread(a.u, _seven_digits))
    return read_a, read_b


def _three_decimals(x: float) -> str:
    """The printed value, read back in 24 bits and written again with three decimals."""
    read_back = Decimal(round_to_24_bits(float(format_real(x))))
    return str(read_back.quantize(Decimal("0.001"), context=Context(MAX_PREC, ROUND_HALF_UP)))


def _seven_digits(x: float) -> str:
    return str(Context(7, ROUND_HALF_UP).create_decimal(format_real(x)))

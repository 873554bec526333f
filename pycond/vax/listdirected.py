"""What `WRITE(n,*)` printed: a REAL*4 as 1PG15.7E2, an INTEGER as I12, in 80 columns."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

from pycond.core.errors import InputError

_RECORD_WIDTH = 80


def format_real(x: float) -> str:
    """The digits that a VAX printed for one real. Decimal ties round up.

    Parameters
    ----------
    x : float
        A finite number.

    Returns
    -------
    str
        Seven digits from 0.1 to 1E7, and otherwise eight with an exponent. There is no padding.

    Examples
    --------
    >>> format_real(101.69650268554688), format_real(6.259927e-08), format_real(0.0)
    ('101.6965', '6.2599270E-08', '0.0000000E+00')
    """
    if not math.isfinite(x):
        raise InputError(f"a VAX has no way to print {x}")
    x = float(x)
    if x == 0:
        return "0.0000000E+00"
    seven = Context(prec=7, rounding=ROUND_HALF_UP).create_decimal(x)
    if Decimal("0.1") <= abs(seven) < 10**7:
        decimals = 6 - seven.adjusted()
        return f"{seven:.{decimals}f}" + ("" if decimals else ".")
    eight = Context(prec=8, rounding=ROUND_HALF_UP).create_decimal(x)
    return f"{eight.scaleb(-eight.adjusted()):.7f}E{eight.adjusted():+03d}"


def format_record(*items: float | int | str) -> str:
    """What one list-directed WRITE statement printed on a VAX.

    Parameters
    ----------
    *items : float, int or str
        The items of the statement.

    Returns
    -------
    str
        Lines of at most 80 columns. Column 1 is the carriage-control blank.

    Examples
    --------
    >>> format_record("*****", 1.5, 10).splitlines()
    [' *****   1.500000              10']
    """
    lines = [" "]
    for field in map(_field, items):
        if len(lines[-1]) + len(field) > _RECORD_WIDTH:
            lines.append(" ")
        lines[-1] += field
    return "".join(f"{line}\n" for line in lines)


def _field(item: float | int | str) -> str:
    if isinstance(item, str):
        return item
    if isinstance(item, int):
        return f"{item:12d}"
    digits = format_real(item)
    # The extra blank keeps a three-digit exponent, which only IEEE double has, off its neighbour.
    return f" {digits:>14}" if "E" in digits else f"{digits:>11}    "

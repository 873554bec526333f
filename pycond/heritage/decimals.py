"""How the machine that ran the march read and printed numbers. All of it is inferred.

It was not the VAX: it prints eight digits where the VAX prints seven, and 110 as 109.99999.
"""

import math
from decimal import Decimal

from pycond.vax.floating import round_to_24_bits as rounded
from pycond.vax.micro import cut_to_32_bits, product


def _gathered(text: str) -> tuple[float, int]:
    """The digits as one 24-bit number, and the power of ten that they lack."""
    number = Decimal(text)
    exponent = int(number.as_tuple().exponent)
    return rounded(float(number.scaleb(-exponent))), exponent


def read_on_micro(text: str) -> float:
    """The gathered digits are scaled in the accumulator by powers of ten that have 32 bits."""
    x, exponent = _gathered(text)
    for step in (8, 4, 2, 1):
        while abs(exponent) >= step:
            x = product(x, cut_to_32_bits(10**step if exponent > 0 else 1 / 10**step))
            exponent -= step if exponent > 0 else -step
    return rounded(x)


def read_in_24_bits(text: str) -> float:
    """The same reader for an arithmetic with no accumulator, which scales exactly."""
    x, exponent = _gathered(text)
    return float(Decimal(x).scaleb(exponent))


def print_on_micro(x: float) -> str:
    """Eight digits, cut from a 24-bit fraction between 0.1 and 1.

    Half a unit of the last place is added first, but in 24 bits, where it is often lost.

    >>> print_on_micro(110.0), print_on_micro(6.5423667e-05)
    ('109.99999', '6.5423667E-05')
    """
    if x == 0:
        return "0.0000000E+00"
    sign, x = "-" * (x < 0), rounded(abs(x))
    fixed = 1 <= x < 1e7
    if fixed:
        x = rounded(x + 0.5 * 10.0 ** (math.floor(math.log10(x)) - 7))
    # The power of ten is guessed from the binary exponent, then mended by one division.
    shift = math.floor(-math.frexp(x)[1] * math.log10(2)) + 1
    fraction = rounded(x * 10**shift if shift >= 0 else x / 10**-shift)
    while fraction >= 1:
        fraction, shift = rounded(fraction / 10), shift - 1
    if not fixed:
        fraction = rounded(fraction + rounded(0.5e-8))
    digits = f"{int(fraction * 1e8):08d}"
    if fixed:
        return f"{sign}{digits[:-shift]}.{digits[-shift:]}"
    return f"{sign}{digits[0]}.{digits[1:]}E{-shift - 1:+03d}"

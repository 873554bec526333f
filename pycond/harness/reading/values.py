"""Gives tokens their values: the nearest double for a number, and a checksum for a word."""

from functools import lru_cache
from zlib import crc32

import numpy as np

from pycond.core.numerals import NUMBER
from pycond.harness.reading.dates import IMPOSSIBLE
from pycond.harness.reading.printout import Array, codes_of
from pycond.harness.reading.tokens import CODE, FAULT, PROSE, STAMP, Piece, lower_case

# A whole number of this many digits is exact in _WIDE, and so is each of these powers of ten.
_WIDE, _DIGITS = (np.longdouble, 19) if np.finfo(np.longdouble).nmant == 63 else (np.float64, 15)
_TENS = np.cumprod(np.array([1] + [10] * 22, _WIDE))
_SUFFIXES = np.array([b"e%d" % n for n in range(-999, 1000)])


def fill_values(tokens: Array, text: bytes, pieces: list[Piece], piece: Array) -> None:
    """Set the `value` and `power` of `tokens`, each of which is one of these `pieces`."""
    values, powers, starts, kinds = (tokens[name] for name in ("value", "power", "start", "kind"))
    # A logical or a sign is known by its first letter.
    letters = (found.text.strip(".-")[:1].encode() for found in pieces)
    faults = [found.kind == FAULT for found in pieces]
    values[:] = np.where(faults, np.nan, [*map(_word_value, letters)])[piece]
    forms = {("", ""): 0}
    keys = ((found.text if found.number else "", found.number) for found in pieces)
    places = [forms.setdefault(key, len(forms)) for key in keys]
    form = np.array(places, np.min_scalar_type(len(forms)))[piece]
    ends = np.cumsum(np.bincount(form, minlength=len(forms)))
    groups = np.split(np.argsort(form, kind="stable"), ends)
    for (token, number), group in zip([*forms][1:], groups[1:], strict=False):
        at = starts[group].astype(np.intp)
        digits = [codes_of(text)[n:].take(at) for n, char in enumerate(token) if char == "1"]
        values[group], powers[group] = _numbers(np.transpose(digits) - ord("0"), number)
    kinds[np.isinf(values)] = CODE  # 1.0Q+400 has no double, so it must be the same text
    values[kinds == PROSE] = 0
    if len(words := np.flatnonzero((kinds >= STAMP) & (kinds != PROSE))):
        ends = starts[words] + np.take([found.length for found in pieces], piece[words])
        spans = map(slice, starts[words].tolist(), ends.tolist())
        spelled = [*map(text.__getitem__, spans)]
        values[words] = np.fromiter(map(_word_value, spelled), float)
        stamps = np.flatnonzero(kinds[words] == STAMP).tolist()
        kinds[words[[n for n in stamps if IMPOSSIBLE.search(spelled[n])]]] = CODE


@lru_cache(maxsize=1024)
def _word_value(word: bytes) -> float:
    """A double that stands for a word, so that words and numbers fit in one array."""
    return np.pi + crc32(lower_case(word).translate(None, b' "')) / 2**32


def _numbers(digits: Array, number: str) -> tuple[Array, Array]:
    """The nearest doubles, infinite if out of range, and the powers of their last places."""
    sign, mantissa, exponent = NUMBER.fullmatch(number).groups("")  # type: ignore[union-attr]
    head, tail = np.hsplit(digits, [count := mantissa.count("1")])
    whole, scale = (
        np.einsum("ij,j", part, _TENS[: part.shape[1]][::-1].astype(np.uint64))
        for part in (head[:, -_DIGITS:], tail[:, -_DIGITS:])
    )
    power = (-1.0 if "-" in exponent else 1.0) * scale - len(mantissa.partition(".")[2])
    power = power.clip(-999, 999).astype(np.intp)
    # One operation on exact numbers is rounded correctly. So is its result, when it is narrowed,
    # unless that lands halfway between two doubles. Those, and long numbers, are read from text.
    tens = (_TENS if count > 15 else _TENS.astype(float)).take(np.abs(power), mode="clip")
    wide = np.where(power < 0, whole / tens, whole * tens)
    values, hard = wide.astype(np.float64), np.abs(power) > 22
    if count > 15:
        mirrored = 2 * wide - values
        hard |= (mirrored != values) & (mirrored == mirrored.astype(np.float64))
        hard |= head[:, :-_DIGITS].any(axis=1)
    if hard.any():
        spelled = np.ascontiguousarray(head[hard] + ord("0")).view(f"S{count}").ravel()
        with np.errstate(over="ignore"):
            exact = (spelled + _SUFFIXES[power[hard] + 999]).astype(np.float64)
        values[hard] = np.where((exact == 0) & head[hard].any(axis=1), np.inf, exact)
    return -values if sign == "-" else values, power

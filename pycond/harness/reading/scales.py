"""The scale of a value, as its neighbours show it: its column's range, and what a zero hides."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pycond.harness.reading.tokens import REAL, ROW, WHOLE

Array = NDArray[Any]

_DOUBLE_RESIDUE = -14  # the power of what rounding leaves of a zero, among doubles near 1
_SINGLE_RESIDUE = -7
_BARE_ZERO = -3  # the places of 0.000E+00, for a 0 that shows none
_ODD = np.uint64(0x9E3779B97F4A7C15)


def series_of(tokens: Array, lines: Array, delimited: bool) -> Array:
    """A number for each token, which those of one quantity share.

    A quantity is a column among rows of one length under one title, or else one place in the lines
    of text that have the same words.
    """
    line, column = tokens["line"], tokens["column"]
    words = np.where(lines["role"] == ROW, 0, lines["key"]).astype(np.uint64)
    table, counts = _tables(tokens, lines, delimited), np.bincount(line, minlength=len(lines))
    place = np.where(column > 0, column, np.arange(len(line)) - (np.cumsum(counts) - counts)[line])
    marks = np.where(column > 0, table[line], (words * _ODD)[line]) + place.astype(np.uint64)
    return np.unique(marks, return_inverse=True)[1]


def _tables(tokens: Array, lines: Array, delimited: bool) -> Array:
    """A checksum for each line, of the title above it and of its length."""
    words = np.where(lines["role"] == ROW, 0, lines["key"]).astype(np.uint64)
    above = np.maximum.accumulate(np.where(words > 0, np.arange(len(lines)), 0))
    title = (words + np.append(np.uint64(0), words[:-1]))[above]  # two lines, as one may be a rule
    ends = np.cumsum(np.bincount(tokens["line"], minlength=len(lines)))
    length = tokens["column"][ends - 1].astype(np.uint64) * np.uint64(not delimited)
    return np.asarray((title * _ODD + length) * _ODD)


def ranges_of(tokens: Array, series: Array) -> Array:
    """For each token, the largest number of its series less the smallest."""
    is_number = tokens["kind"] <= WHOLE
    low, high = (np.full(series.max() + 1, edge) for edge in (np.inf, -np.inf))
    np.minimum.at(low, series[is_number], tokens["value"][is_number])
    np.maximum.at(high, series[is_number], tokens["value"][is_number])
    with np.errstate(over="ignore"):
        return np.asarray((high - low).clip(0, np.finfo(float).max)[series])


def last_places(tokens: Array, lines: Array, delimited: bool, text: bytes) -> Array:
    """The power of each token's last place. A zero shows no scale, so it takes its neighbours'."""
    value, own = tokens["value"], tokens["power"].clip(-400, 308)
    power, sized = own.copy(), (value != 0) & (tokens["kind"] <= WHOLE)
    if len(zeros := np.flatnonzero((value == 0) & (tokens["column"] > 0))):
        median = _medians(tokens["column"], own, sized, zeros)
        power[zeros] = np.fmin(own[zeros], median)
    # 0.000 may be 0.0004, but 0.000E+00 is exact, and so is the bare 0 of a row such as %g writes.
    floating, is_zero = _has_exponent(tokens, text), (value == 0) & (tokens["kind"] <= WHOLE)
    bare = np.isin(tokens["line"], tokens["line"][floating]) & (tokens["kind"] == WHOLE)
    if len(zeros := np.flatnonzero(is_zero & (floating | (bare & (tokens["column"] > 0))))):
        places = _exact_zeros(tokens, lines, delimited, floating, zeros)
        power[zeros] = np.minimum(power[zeros], places)
    return np.asarray(power)


def _has_exponent(tokens: Array, text: bytes) -> Array:
    """Which reals have a letter or a sign among their last five characters, but for the first."""
    codes, ends = np.frombuffer(text, np.uint8), tokens["start"] + tokens["length"]
    marks = np.isin(np.arange(256), [*b"EeDdQq+-"])
    found = [
        marks[codes.take(ends - n, mode="clip")] & (tokens["length"] > n) for n in (2, 3, 4, 5)
    ]
    return np.asarray(np.any(found, axis=0) & (tokens["kind"] == REAL))


def _exact_zeros(
    tokens: Array, lines: Array, delimited: bool, floating: Array, zeros: Array
) -> Array:
    """The last place of each of these zeros, had it the exponent of the values around it."""
    sized, line = (tokens["value"] != 0) & (tokens["kind"] <= WHOLE), tokens["line"]
    if not (reals := sized & (tokens["kind"] == REAL)).any():
        return np.full(len(zeros), _SINGLE_RESIDUE)
    exponent = np.ceil(np.log10(np.abs(np.where(sized, tokens["value"], 1)))).astype(int)

    def beside(among: Array, groups: Array) -> Array:
        """The smaller exponent of the nearest two `among` these, if in the zero's own group."""
        if not len(places := np.flatnonzero(among)):
            return np.full(len(zeros), np.nan)
        nearest = places.take(np.searchsorted(places, zeros) - np.array([[1], [0]]), mode="clip")
        return np.asarray(
            np.fmin(*np.where(groups[nearest] == groups[zeros], exponent[nearest], np.nan))
        )

    table = np.where(
        tokens["column"] > 0, _tables(tokens, lines, delimited)[line], line.astype(np.uint64)
    )
    scale = _medians(series_of(tokens, lines, delimited), exponent, sized, zeros)
    # Values with an exponent come first, since a row's others may be only its time or place.
    for among, groups in (
        (floating, line),
        (floating, table),
        (reals, line),
        (reals, reals & False),
    ):
        scale = np.where(np.isnan(scale), beside(among & sized, groups), scale)
    own = np.where(floating[zeros], tokens["power"][zeros], _BARE_ZERO)
    # A neighbour may be a residue itself, such as 1.2E-17, which is no scale.
    return np.asarray(np.maximum(own + scale, _DOUBLE_RESIDUE + min(exponent[reals].max(), 0)))


def _medians(groups: Array, powers: Array, among: Array, at: Array) -> Array:
    """The median of `powers` in the group of each token `at`. NaN if it has none `among` these."""
    ranked = np.append(np.sort((groups * np.int64(1024) + powers + 400)[among]), 2**62)
    low, high = (np.searchsorted(ranked, (groups[at] + n) * np.int64(1024)) for n in (0, 1))
    return np.where(high > low, ranked[(low + high) // 2] % 1024 - 400, np.nan)

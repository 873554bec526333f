"""The scale of a value, as its neighbours show it: its column's range, and what a zero hides."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pycond.harness.reading.tokens import REAL, ROW, WHOLE

Array = NDArray[Any]

_DOUBLE_RESIDUE = -14  # the power of what rounding leaves of a zero, among doubles near 1
_SINGLE_RESIDUE = -7
_ODD = np.uint64(0x9E3779B97F4A7C15)


def series_of(tokens: Array, lines: Array, delimited: bool) -> Array:
    """A number for each token, which those of one quantity share.

    A quantity is a column among rows of one length under one title, or else one place in the lines
    of text that have the same words.
    """
    line, column = tokens["line"], tokens["column"]
    words = np.where(lines["role"] == ROW, 0, lines["key"]).astype(np.uint64)
    above = np.maximum.accumulate(np.where(words > 0, np.arange(len(lines)), 0))
    title = (words + np.append(np.uint64(0), words[:-1]))[above]  # two lines, as one may be a rule
    counts = np.bincount(line, minlength=len(lines))
    ends = np.cumsum(counts)
    length = np.zeros(len(lines), int) if delimited else column[ends - 1]
    table = (title * _ODD + length.astype(np.uint64)) * _ODD
    place = np.where(column > 0, column, np.arange(len(line)) - (ends - counts)[line])
    marks = np.where(column > 0, table[line], (words * _ODD)[line]) + place.astype(np.uint64)
    return np.unique(marks, return_inverse=True)[1]


def ranges_of(tokens: Array, series: Array) -> Array:
    """For each token, the largest number of its series less the smallest."""
    is_number = tokens["kind"] <= WHOLE
    low, high = (np.full(series.max() + 1, edge) for edge in (np.inf, -np.inf))
    np.minimum.at(low, series[is_number], tokens["value"][is_number])
    np.maximum.at(high, series[is_number], tokens["value"][is_number])
    with np.errstate(over="ignore"):
        return np.asarray((high - low).clip(0, np.finfo(float).max)[series])


def last_places(tokens: Array, lines: Array, delimited: bool) -> Array:
    """The power of each token's last place. A zero shows no scale, so it takes its neighbours'."""
    value, own = tokens["value"], tokens["power"].clip(-400, 308)
    power, sized = own.copy(), (value != 0) & (tokens["kind"] <= WHOLE)
    if len(zeros := np.flatnonzero((value == 0) & (tokens["column"] > 0))):
        median = _medians(tokens["column"], own, sized, zeros)
        power[zeros] = np.fmin(own[zeros], median)
    # 0.000 may be 0.0004, but 0.000E+00 is exact. Its exponent makes it longer than its places.
    zeros = np.flatnonzero((value == 0) & (tokens["kind"] == REAL) & (tokens["length"] > 3 - own))
    if len(zeros):
        series = series_of(tokens, lines, delimited)
        power[zeros] = np.minimum(power[zeros], _exact_zeros(tokens, series, sized, zeros))
    return np.asarray(power)


def _exact_zeros(tokens: Array, series: Array, sized: Array, zeros: Array) -> Array:
    """The last place of each of these zeros, had it the exponent of the values around it."""
    if not len(reals := np.flatnonzero(sized & (tokens["kind"] == REAL))):
        return np.full(len(zeros), _SINGLE_RESIDUE)
    exponent = np.ceil(np.log10(np.abs(np.where(sized, tokens["value"], 1)))).astype(int)
    after = np.searchsorted(reals, zeros)
    nearest = reals[np.clip([after - 1, after], 0, len(reals) - 1)]
    in_line = tokens["line"][nearest] == tokens["line"][zeros]
    beside = np.where(in_line | ~in_line.any(axis=0), exponent[nearest], np.inf).min(axis=0)
    median = _medians(series, exponent, sized, zeros)
    scaled = tokens["power"][zeros] + np.where(np.isnan(median), beside, median)
    # A neighbour may be a residue itself, such as 1.2E-17, which is no scale.
    return np.asarray(np.maximum(scaled, _DOUBLE_RESIDUE + min(exponent[reals].max(), 0)))


def _medians(groups: Array, powers: Array, among: Array, at: Array) -> Array:
    """The median of `powers` in the group of each token `at`. NaN if it has none `among` these."""
    ranked = np.append(np.sort((groups * np.int64(1024) + powers + 400)[among]), 2**62)
    low, high = (np.searchsorted(ranked, (groups[at] + n) * np.int64(1024)) for n in (0, 1))
    return np.where(high > low, ranked[(low + high) // 2] % 1024 - 400, np.nan)

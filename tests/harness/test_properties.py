import json
from decimal import Decimal
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pycond import InputError
from pycond.core.numerals import parse_number
from pycond.harness import Tolerance, compare
from pycond.harness.comparing.tolerance import ulps_between
from pycond.harness.reading.numbers import parse_numbers

DOUBLES = st.floats(allow_nan=False, allow_infinity=False)
PIECES = [*"0123456789 .,;\t-+*EDQ=:()\"'#/x|T\n", "NaN", "Inf", "1.5", "\n", "  ", "é", "٣",
          "j", "İ", "\0", "...", "***", "12:30:45", "true", "2*", "\x02", "\r", "e 03"]  # fmt: skip
WORDS = ["drag", "CONVERGED", "failed", "Flux", "residual", "mm", "km", "plane", "not", "STEP"]
NOISE = st.lists(st.sampled_from(PIECES), max_size=40).map("".join)


def parse(text):
    return parse_numbers(text.split("\n"), "f")


@given(st.lists(DOUBLES, min_size=1, max_size=12), st.sampled_from([" ", ",", ";", "\t", "\n"]))
def test_every_double_reads_back_exactly(values, separator):
    assert parse(separator.join(map(repr, values))).values.tolist() == values


@given(st.lists(st.floats(-1e300, 1e300), min_size=1, max_size=9), st.integers(0, 16))
def test_a_value_agrees_with_itself_printed_to_any_precision(values, digits):
    assert compare(parse(" ".join(f"{value:.{digits}E}" for value in values)), values)


@given(st.integers(1, 10**14), st.integers(-290, 290), st.sampled_from([1, -1]))
def test_the_default_allows_one_unit_and_not_two(digits, power, sign):
    def printed(steps):
        return parse(f"{Decimal(digits + sign * steps).scaleb(power):E}")

    assert compare(printed(0), printed(1))
    assert not compare(printed(0), printed(2))


@given(st.floats(-1e300, 1e300), st.integers(0, 5))
def test_ulps_count_neighbouring_doubles(value, steps):
    other = value
    for _ in range(steps):
        other = np.nextafter(other, np.inf)
    assert ulps_between(np.array([value]), np.array([other])) == steps


@given(st.data())
def test_changing_or_dropping_any_value_is_seen(data):
    cells = [f"{value:.3f}" for value in data.draw(st.lists(st.floats(1, 999), min_size=6))[:6]]
    at = data.draw(st.integers(0, 5))
    new = data.draw(st.sampled_from(["", "NaN", "*****", "x", "-1.000", f"{cells[at]}O", "Inf"]))
    separator = data.draw(st.sampled_from([" ", ",", ";", "\t"]))

    def text(row):
        return "\n".join(map(separator.join, (["a", "b", "c"], row[:3], row[3:])))

    try:
        agrees = compare(parse(text(cells)), parse(text([*cells[:at], new, *cells[at + 1 :]])))
    except InputError:
        agrees = False
    assert not agrees


@settings(max_examples=400)
@given(NOISE, NOISE, st.sampled_from([None, Tolerance(ulp=2, single=True), Tolerance(rtol=1e300)]))
def test_any_text_gives_a_verdict_or_an_input_error(first, second, tolerance):
    try:
        outcome = compare(parse(first), parse(second), tolerance)
    except InputError:
        return
    assert str(outcome).startswith("agrees" if outcome else "DIFFERS")
    json.dumps(outcome.to_dict(), allow_nan=False)
    assert max(map(len, str(outcome).split("\n"))) <= 100


@settings(max_examples=150)
@given(st.lists(NOISE, min_size=4, max_size=4), st.sampled_from(["skip", Tolerance(range_tol=1)]))
def test_any_text_gives_a_verdict_with_noise_and_labels_too(texts, rule):
    reference, candidate, second = (parse(f"{texts[0]}\nx 0.0E+00{text}") for text in texts[1:])
    try:
        outcome = compare(reference, candidate, noise=second, labels={"x": rule}, nan="match")
    except InputError:
        return
    json.dumps(outcome.to_dict(), allow_nan=False)
    assert outcome.agrees is not bool(outcome.differing or outcome.problems)


@given(st.from_regex(r"-?[0-9]{1,25}\.[0-9]{0,25}([eE][-+][0-9]{1,2})?", fullmatch=True))
def test_the_reader_rounds_as_python_does(text):
    assert parse(text).values.tolist() == [float(text)]


@pytest.mark.parametrize("form", ["%.17g", "%.18e", "%.15f", "%.3f"])
def test_many_numbers_round_as_python_rounds_them(form):
    """One in two thousand of these lies halfway between two doubles in extended precision."""
    random = np.random.default_rng(0)
    printed = (form % value for value in random.normal(size=20_000) * 1e3)
    texts = [text.replace("4", "7") for text in printed]
    assert parse("\n".join(texts)).values.tolist() == [*map(float, texts)]


FIELDS = ["1", "-2.5", "3.", ".5", "1.5E+03", "1.5-3", "-4", "+1.5", "0.1E 03", "1" * 40 + ".5"]


@settings(max_examples=200)
@given(st.lists(st.tuples(st.sampled_from(FIELDS), st.sampled_from([" ", "\n", ", ", " x "]))))
def test_a_field_is_read_alike_wherever_it_stands(fields):
    text = "".join(f"v = {field}{after}" for field, after in fields)
    assert parse(text).values.tolist() == [float(parse_number(field)) for field, _ in fields]


def printout(random):
    """Lines of fields, each with the changes that could be planted in it."""

    def real():
        form = random.choice(["{:12.4f}", "{:14.6E}", " {:.8g}"])
        value = random.uniform(1.01, 4.99) * random.choice([1, 10, -1])
        return [form.format(value), form.format(2 * value), form.format(-value)]

    def word():
        return [f" {name}" for name in random.sample(WORDS, 2)]

    def whole():
        return [f"{n:5d}" for n in random.sample(range(1, 999), 2)]

    def logical():
        return random.choice([[" T", " F"], [" .FALSE.", " .TRUE."]])

    def joiner():
        return [random.choice([" =", ":", " ......", ""])]

    lines = []
    for _ in range(random.randint(3, 8)):
        lines.append([word(), word(), *random.choice([[], [whole()]])])
        lines.append([word(), joiner(), random.choice([real, whole, logical, word])()])
        width = random.randint(1, 4)
        lines += [[whole(), *(real() for _ in range(width))] for _ in range(random.randint(1, 9))]
    return lines


@pytest.mark.parametrize("seed", range(40))
def test_no_planted_change_passes_and_the_report_names_its_line(seed):
    random = Random(seed)
    lines = printout(random)
    texts = ["".join(field[0] for field in line) for line in lines]
    reference = parse("\n".join(texts))
    assert compare(reference, reference)

    def against(at, replaced, *new):
        return compare(reference, parse("\n".join([*texts[:at], *new, *texts[at + replaced :]])))

    for at in random.sample(range(len(lines)), 4):
        chosen = random.choice([field for field in lines[at] if len(field) > 1])
        new = "".join(random.choice(f[1:]) if f is chosen else f[0] for f in lines[at])
        assert against(at, 1, new).first.reference_line == at + 1
        assert f"missing: line {at + 1} of f; the rest agrees" in str(against(at, 1))
        added = random.choice([" WARNING: step rejected", "    7   0.125"])
        assert f"extra: line {at + 1} of f; the rest agrees" in str(against(at, 0, added))

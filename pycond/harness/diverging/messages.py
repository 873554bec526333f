"""Judges the words that two programs print. A port may reword, so only shared messages count."""

import re

import numpy as np

from pycond.harness.diverging.results import Mismatch, Result
from pycond.harness.diverging.rules import applies
from pycond.harness.diverging.witness import Witness
from pycond.harness.tracing.runs import PRINTED
from pycond.harness.tracing.sites import words_of

_MOST_TEXT = 2**20
_COMPLAINT = re.compile(r"\b(not|no|fail\w*|warning|diverge\w*|exceeded|invalid|singular)\b")


def printed_text(side: Witness) -> str:
    if not side.run:
        return ""
    with side.run.outputs[PRINTED].open(errors="replace") as file:
        return file.read(_MOST_TEXT)


def other_message(reference: Witness, candidate: Witness) -> Mismatch | None:
    sides = reference, candidate
    if not (applies("messages") and all(side.run and side.finished for side in sides)):
        return None
    known = reference.outline.phrases & candidate.outline.phrases
    texts = [printed_text(side) for side in sides]
    flat = [f" {words_of(text)} " for text in texts]
    printed = [{phrase for phrase in known if f" {phrase} " in text} for text in flat]
    lone = [printed[0] - printed[1], printed[1] - printed[0]]
    if not all(lone):
        lone = [set(filter(_COMPLAINT.search, each)) for each in lone]
    if not any(lone):
        lone = _on_other_rows(texts, printed[0] & printed[1])
    if not any(lone):
        return None
    said = (Result(np.nan, repr(max(sorted(x), key=len)), "a message") if x else None for x in lone)
    return Mismatch(*said, key="message")  # type: ignore[arg-type,misc]


def _on_other_rows(texts: list[str], shared: set[str]) -> list[set[str]]:
    """The first two lines that have the same numbers, but different shared messages."""
    lines = [[line for line in text.split("\n") if line.strip()] for text in texts]
    for pair in zip(*lines, strict=True) if len(lines[0]) == len(lines[1]) else ():
        words = [words_of(line) for line in pair]
        digits = [re.sub(r"\D", "", line).lstrip("0")[:3] for line in pair]
        if words[0] != words[1] and shared.issuperset(words) and digits[0] == digits[1] != "":
            return [{words[0]}, {words[1]}]
    return [set(), set()]

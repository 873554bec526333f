"""Plots of a similitude result."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from pycond.core.plot import Curve, Plot
from pycond.studies.similitude.buckingham import eliminate, pi_groups
from pycond.studies.similitude.scaling import scale
from pycond.studies.similitude.variables import read_units

if TYPE_CHECKING:
    from pycond.studies.similitude.case import SimilitudeCase, SimilitudeResult

_FACTORS = np.geomspace(0.1, 10, 21)
_STEEPEST = 100  # a larger power of the factors would leave the axes' range


def plots(result: "SimilitudeResult") -> list[Plot]:
    return [plot for plot in (*_groups(result.case), *_model_size(result.case)) if plot.curves]


def _groups(case: "SimilitudeCase") -> Iterator[Plot]:
    found = pi_groups(case.variables, case.repeating)
    for name in found.repeating[:1]:
        powers = {str(group): group.exponents.get(name, Fraction()) for group in found.groups}
        yield _power_laws("groups", f"How each group changes with {name} alone", name, powers)


def _model_size(case: "SimilitudeCase") -> Iterator[Plot]:
    if case.model is None or case.prototype is None:
        return
    scaled = scale(case.variables, case.model, case.prototype, case.tolerance)
    dimensions = {name: unit.dimension for name, unit in read_units(case.variables).items()}
    groups = eliminate(dimensions, [*scaled.basis, *scaled.ratio]).groups
    for name in scaled.basis[:1]:
        powers = {group.variable: -group.exponents.get(name, Fraction()) for group in groups}
        held = ", ".join(scaled.basis[1:]) or "nothing else"
        title = f"The model's values for another {name}, with {held} held"
        yield _power_laws("scaling", title, name, powers)


def _power_laws(stem: str, title: str, varied: str, powers: Mapping[str, Fraction]) -> Plot:
    """One line for each distinct power, so that none hides another."""
    names: dict[Fraction, list[str]] = {}
    for name, power in powers.items():
        if abs(power) <= _STEEPEST:
            names.setdefault(power, []).append(name)
    what = "group Π" if stem == "groups" else "model's value"
    return Plot(
        name=stem,
        title=title,
        x_label=f"factor by which {varied} changes (–)",
        y_label=f"factor by which the {what} changes (–)",
        curves=tuple(
            Curve(_legend(alike), _FACTORS, _FACTORS ** float(power))
            for power, alike in names.items()
        ),
        log_x=True,
        log_y=True,
    )


def _legend(names: list[str]) -> str:
    text = ", ".join(names)
    return text if len(text) <= 80 else f"{text[:79]}…"

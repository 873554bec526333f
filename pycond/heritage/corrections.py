"""From the published film of 0.37 µm to Nusselt's 71 µm, one correction at a time."""

from typing import NamedTuple

from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.mending import Edit, Replace, mended
from pycond.heritage.program import start_films


class Correction(NamedTuple):
    title: str
    erratum: str  # its id, or "" for the starting point
    thickness: float  # m, with this correction and all before it


class Fix(NamedTuple):
    """A change to the head of the listing: in its statements, or in the viscosity it is given."""

    title: str
    edits: tuple[Edit, ...] = ()
    dynamic_viscosity: bool = False


def _on_both_planes(new: str, part: str) -> tuple[Edit, ...]:
    """The same edit for planes A and B, whose variables end in 1 and 2."""
    return tuple(Replace(f"start.delt{n}", new.format(n), part.format(n)) for n in (1, 2))


FIXES = {
    "tables-viscosity": Fix("Dynamic viscosity in place of kinematic", dynamic_viscosity=True),
    "listing-integer-division": Fix(
        "4/3 as a real number", _on_both_planes("4 / 3", "FOUR_THIRDS")
    ),
    "listing-sine-power": Fix(
        "Divide by the power of the sine", _on_both_planes("-4 * one / 3", "4 * one / 3")
    ),
    "listing-integrand-exponent": Fix(
        "Exponent 1/3 in the integrand", (Replace("f.expo", "like(phi, 1 / 3)"),)
    ),
    "listing-four-panels": Fix(
        "256 Simpson panels in place of 4",
        _on_both_planes("simps(zero, phi{}, 256)", "simps(zero, phi{}, 4)"),
    ),
}


def start_thickness(*errata: str) -> float:
    """DELTA (m) on the thesis data in VAX arithmetic, with these keys of `FIXES` corrected."""
    fixes = [FIXES[erratum] for erratum in errata]
    inputs = LegacyInputs()
    if any(fix.dynamic_viscosity for fix in fixes):
        inputs = LegacyInputs(mul=inputs.nul * inputs.rol)
    return start_films(mended(*(edit for fix in fixes for edit in fix.edits)), inputs)[0].delta


def thickness_path() -> list[Correction]:
    """The film on plane A, 0.6° from the top: as published, then as each correction is added.

    The last entry is Nusselt's film in still vapour.

    >>> [round(step.thickness * 1e6, 2) for step in thickness_path()]
    [0.37, 2.05, 2.21, 46.13, 71.16, 71.37]
    """
    errata = list(FIXES)
    return [Correction("As published", "", start_thickness())] + [
        Correction(FIXES[erratum].title, erratum, start_thickness(*errata[:count]))
        for count, erratum in enumerate(errata, 1)
    ]

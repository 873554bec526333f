"""The `conjugate-plate` study: the exact solution, and the three classical h(x) beside it."""

from dataclasses import dataclass, replace

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.errors import SolverError
from pycond.core.plot import Curve, Plot
from pycond.core.result import Result, Table, output
from pycond.core.study import Study
from pycond.studies.impedance.classical import CHOICES, classical_rise
from pycond.studies.impedance.conjugate import ConjugatePlateCase, conjugate_plate
from pycond.studies.impedance.examples import CONJUGATE_EXAMPLES
from pycond.studies.impedance.stream import extremes, turbulence

_LABELS = ("h of a uniform temperature", "h of a uniform flux", "h of the heater's flux")


@dataclass(frozen=True, kw_only=True)
class ConjugatePlateResult(Result):
    case: ConjugatePlateCase
    interface_rise: tuple[float, ...] = output("K", "interface above the inlet, at each x")
    peak_rise: float = output("K", "the interface's largest rise, among some 500 points")
    stations: Table = output("", "the exact solution, then the rise under each classical h(x)")
    classical: Table | None = output("", "each classical h(x) against the exact interface")
    profile: Table  # like `stations`, evenly from the leading edge to past the heater

    def _plots(self) -> list[Plot]:
        return plots(self)


def solve(case: ConjugatePlateCase) -> ConjugatePlateResult:
    """Solve section IX of the source, and measure what each classical h(x) gets wrong."""
    start, end = case.heated
    window = np.union1d(np.linspace(0, 1.5 * end, 301), np.linspace(start, end, 201))
    x = np.append(case.x, window)
    given, shown = slice(len(case.x)), slice(len(case.x), None)
    exact = conjugate_plate(replace(case, flux=1.0), x)
    rise = exact.interface_rise
    peak = rise[shown].max()
    if not peak > 0:
        raise SolverError("not-converged", "the heater's effect is lost in rounding")

    warnings = [*turbulence(case, max(*case.x, end))]
    warnings += extremes(case, (case.flux * exact.back_rise).min())
    try:
        guessed = {choice: classical_rise(case, choice, x) for choice in CHOICES}
    except SolverError as error:
        guessed = {}
        warnings.append(f"The classical solutions are left out: {error}.")
    if (at_edge := rise[shown][0] / peak) > 0.01:
        warnings.append(
            f"The rise at x = 0 is {at_edge:.0%} of the peak. The exact solution's plate goes on "
            "upstream, so it does not describe a plate that starts there."
        )
    if (peclet := case.velocity * (end - start) / case.diffusivity) < 100:
        warnings.append(
            f"The heater's Péclet number is {peclet:.3g}: conduction along the fluid, which is "
            "neglected, matters below about 100."
        )

    cold = rise < 1e-8 * peak  # h would be a ratio of rounding errors
    columns = {
        "x": (x, "m"),
        "interface_rise": (case.flux * rise, "K"),
        "back_rise": (case.flux * exact.back_rise, "K"),
        "interface_flux": (case.flux * exact.interface_flux, "W/m^2"),
        "h": (np.ma.masked_array(exact.interface_flux / np.where(cold, 1, rise), cold), "W/m^2/K"),
    } | {f"rise_{choice}": (case.flux * values, "K") for choice, values in guessed.items()}

    def table(rows: slice) -> Table:
        return Table(**{name: (values[rows], unit) for name, (values, unit) in columns.items()})

    compared = np.array([values[shown] for values in guessed.values()])
    return ConjugatePlateResult(
        case=case,
        variant="corrected",
        interface_rise=tuple((case.flux * rise[given]).tolist()),
        peak_rise=float(case.flux * peak),
        stations=table(given),
        classical=_comparison(case.flux, window, rise[shown], compared) if guessed else None,
        profile=table(shown),
        warnings=tuple(warnings),
        notes=(
            "The exact solution is a Fourier inversion, for an endless plate.",
            "The classical solutions have an insulated edge at x = 0, and are compared with it "
            f"from there to x = {window[-1]:g} m.",
        ),
    )


def _comparison(flux: float, x: Floats, exact: Floats, guessed: Floats) -> Table:
    worst = np.abs(guessed - exact).argmax(axis=1)
    errors = guessed[np.arange(len(guessed)), worst] - exact[worst]
    return Table(
        h=(CHOICES, ""),
        peak_rise=(flux * guessed.max(axis=1), "K"),
        worst_error=(flux * errors, "K"),
        percent_of_peak=(100 * errors / exact.max(), ""),
        at_x=(x[worst], "m"),
    )


def plots(result: ConjugatePlateResult) -> list[Plot]:
    profile, case = result.profile, result.case
    x = profile["x"]
    classical = [
        Curve(label, x, profile[f"rise_{choice}"])
        for choice, label in zip(CHOICES, _LABELS, strict=True)
        if result.classical is not None
    ]
    heater = Curve(
        "from the heater",
        np.r_[0, np.repeat(case.heated, 2), x[-1]],
        case.flux * np.r_[0, 0, 1, 1, 0, 0],
    )
    return [
        Plot(
            name="interface-rise",
            title="Conjugate plate: interface temperature (corrected)",
            x_label="distance from the leading edge x (m)",
            y_label="interface above the inlet, T − T₀ (K)",
            curves=(Curve("exact, by the impedance", x, profile["interface_rise"]), *classical),
        ),
        Plot(
            name="interface-flux",
            title="Conjugate plate: where the heat enters the fluid (corrected)",
            x_label="distance from the leading edge x (m)",
            y_label="heat flux φ (W/m²)",
            curves=(Curve("into the fluid", x, profile["interface_flux"]), heater),
        ),
    ]


STUDY = Study(
    name="conjugate-plate",
    title="A heated conducting plate in plug flow, against three classical h(x)",
    case_type=ConjugatePlateCase,
    solve=solve,
    examples=CONJUGATE_EXAMPLES,
)

"""The warnings of a tube, in the order in which they matter."""

import math
from collections.abc import Iterator

from pycond.cylinder import slips, warming
from pycond.cylinder.case import CylinderCase
from pycond.cylinder.coolant import differences
from pycond.cylinder.correlations.condensate import TURBULENT_REYNOLDS, WAVY_REYNOLDS
from pycond.cylinder.correlations.tube import INUNDATION
from pycond.cylinder.problem import Problem
from pycond.cylinder.state import State
from pycond.cylinder.totals import Totals
from pycond.cylinder.wake import still_vapour

# Curvature changes conduction by about δ/2R: 1% here.
_THICK_FILM = 0.02
# ρv/ρl at about 95% of the critical temperature, for most fluids.
_DENSE_VAPOUR = 0.15
# A rigid cylinder's dry boundary layer turns turbulent near this ρv·U·D/μv.
_CRITICAL_VAPOUR_REYNOLDS = 3e5
# Above this fraction of √(p/ρv), the vapour's density varies by over 5% round the tube.
_COMPRESSIBLE = 0.16
# The two shear laws differ enough for a warning beyond this ratio.
_LAWS_APART = 1.05
# Vapours are within a factor of two of this, and h goes as its sixth root at most.
_USUAL_MU_V = 1.2e-5
# The log-mean is promised within 3%. Its error is estimated for h ∝ ΔT^(−1/4), and under weak
# suction the power reaches −1/3, which makes the error up to a third larger.
_LOG_MEAN_SHORTFALL = 0.02


def warnings_of(
    case: CylinderCase, trial: CylinderCase, found: Totals, two_phase: Totals | None = None
) -> tuple[str, ...]:
    """First what makes the answer wrong, then what makes it doubtful, and last what is cautious.

    `trial` is the case at its wall temperature, and `two_phase` its totals under that law.
    """
    problem, state = trial.problem, trial.state
    regime = _regime(case, found)
    return (
        *slips.of_fluid(case.fluid, state),
        *slips.of_case(case),
        *(_weak_suction(trial) if two_phase is None else _other_law(found, two_phase)),
        *state.warnings,
        *found.warnings,
        *_of_metal(state),
        *regime.get("turbulent", ()),
        *_of_vapour(problem, state),
        *_of_bank(case, problem, found),
        *_of_film(problem, found.nu_mean_attached),
        *_of_unused_keys(case),
        *_of_log_mean(case, found),
        *_of_wake(found),
        *regime.get("wavy", ()),
    )


def has_better_law(case: CylinderCase) -> bool:
    """Whether the two-phase law could change `h_tube`. In still vapour it does so by under 1%."""
    covers_tube = case.method in ("dufort-frankel", "spectral")
    return case.shear == "asymptotic" and case.u_inf > 0 and covers_tube


def laws_differ(found: Totals, two_phase: Totals) -> bool:
    assert found.h_tube is not None
    assert two_phase.h_tube is not None
    return not 1 / _LAWS_APART <= two_phase.h_tube / found.h_tube <= _LAWS_APART


def _other_law(found: Totals, two_phase: Totals) -> Iterator[str]:
    if found.h_tube and two_phase.h_tube and laws_differ(found, two_phase):
        gain = two_phase.h_tube / found.h_tube - 1
        duty = f", and a duty of {_rounded(two_phase.duty)} W" if two_phase.duty else ""
        yield (
            f'shear = "two-phase" gives h_tube = {_rounded(two_phase.h_tube)} W/m^2/K, '
            f"{abs(gain):.0%} {'more' if gain > 0 else 'less'} than this result{duty}. Use it: "
            "the asymptotic law leaves out the vapour's friction and its separation"
        )


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def _weak_suction(case: CylinderCase) -> Iterator[str]:
    """Where the two-phase law is not solved, Fujii's correlation says whether friction counts."""
    if not has_better_law(case):
        return
    p, mu_v = case.problem, case.state.properties.get("mu_v", _USUAL_MU_V)
    inverse_suction = math.sqrt(p.rho_v * mu_v * p.mu_l / p.rho_l) * p.h_fg / (p.k_l * p.delta_t)
    dragged = (0.9**2 * p.k_l**2 * p.rho_l * p.u_inf / (2 * p.radius * p.mu_l)) ** 2
    drained = still_vapour(p) ** 4
    with_friction = dragged * math.pow(1 + inverse_suction, 4 / 3) + drained
    if with_friction > _LAWS_APART**4 * (dragged + drained):
        yield (
            f"weak suction (S = {1 / inverse_suction:.2g}): the asymptotic shear law leaves out "
            'the vapour\'s friction, so h_tube may be off by over 5%; use shear = "two-phase"'
            f"{'' if 'mu_v' in case.state.properties else ', which needs mu_v'}"
        )


def _regime(case: CylinderCase, found: Totals) -> dict[str, tuple[str]]:
    """One warning for each regime that the film reaches, on the top tube or below it."""
    reached = dict(_top_regime(found.film_reynolds))
    if found.h_tube and found.h_mean:
        reached.update(_column_regime(case, found.film_reynolds * (found.h_tube / found.h_mean)))
    return {name: (text,) for name, text in reached.items()}


def _top_regime(reynolds: float) -> Iterator[tuple[str, str]]:
    if reynolds > TURBULENT_REYNOLDS:
        yield (
            "turbulent",
            f"turbulent film: its Reynolds number reaches {reynolds:.0f} "
            f"(limit {TURBULENT_REYNOLDS:g}); this laminar model does not hold",
        )
    elif reynolds > WAVY_REYNOLDS:
        yield (
            "wavy",
            f"wavy film: its Reynolds number reaches {reynolds:.1f} (limit {WAVY_REYNOLDS:g}); "
            "waves would raise the heat transfer",
        )


def _of_film(problem: Problem, nu: float) -> Iterator[str]:
    if 2 / nu > _THICK_FILM:
        yield (
            f"film not thin: about {2 / nu:.1%} of the radius (limit {_THICK_FILM:.0%}); "
            "curvature and surface tension are ignored"
        )
    if problem.rho_v > _DENSE_VAPOUR * problem.rho_l:
        yield (
            f"near the critical point: rho_v/rho_l is {problem.rho_v / problem.rho_l:.2f} "
            f"(limit {_DENSE_VAPOUR}); properties vary too fast to be taken as constant"
        )


def _of_vapour(problem: Problem, state: State) -> Iterator[str]:
    reynolds = problem.rho_v * problem.u_inf * 2 * problem.radius / problem.mu_v
    if "mu_v" in state.properties and reynolds > _CRITICAL_VAPOUR_REYNOLDS:
        yield (
            f"turbulent vapour: its Reynolds number is {reynolds:.2g} "
            f"(limit {_CRITICAL_VAPOUR_REYNOLDS:.0g}); its boundary layer may not stay laminar"
        )
    if state.pressure and problem.rho_v * problem.u_inf**2 > _COMPRESSIBLE**2 * state.pressure:
        yield (
            "fast vapour: its pressure varies by over 5% round the tube, "
            "but density and t_sat are taken as uniform"
        )


def _of_metal(state: State) -> Iterator[str]:
    if slips.is_metal(state):
        yield (
            "liquid metal: the resistance of the interface itself is not modelled, and it can "
            "lower the heat transfer by a third or more, most of all at low pressure"
        )


def _of_unused_keys(case: CylinderCase) -> Iterator[str]:
    if case.grid is not None and case.method != "dufort-frankel":
        yield f"the grid is ignored: it is for dufort-frankel, not {case.method}"
    if case.order is not None and case.method != "gaddis-series":
        yield f"the order is ignored: it is for gaddis-series, not {case.method}"
    if case.columns > 1 and case.length is None:
        yield "columns is ignored: give a length too, for the duty of the bank"


def _of_bank(case: CylinderCase, problem: Problem, found: Totals) -> Iterator[str]:
    if case.tubes == 1 or not case.u_inf:
        return
    weaker = "the column factors are for still vapour, and moving vapour weakens inundation"
    if case.method == "nusselt" or found.h_tube is None:
        yield weaker
        return
    gain = 1 - still_vapour(problem) / found.h_tube
    size = f" (about {gain:.0%} of it is owed to that speed)" if gain >= 0.01 else ""
    yield (
        "every row is given the top row's vapour speed, but vapour slows as it condenses, so "
        f"h_bank may be too high{size}. Against that, {weaker}"
    )


def _of_log_mean(case: CylinderCase, found: Totals) -> Iterator[str]:
    if case.t_coolant_in is None:
        return
    shortfall = warming.ends(*differences(case), found.t_sat - found.t_wall).shortfall
    if shortfall > _LOG_MEAN_SHORTFALL:
        yield (
            "close approach: the film's h rises along the tube as the coolant warms, so the "
            f"log-mean difference gives about {shortfall:.0%} too little heat; to do better, "
            "solve the coolant's rise in two or three parts"
        )


def _of_wake(found: Totals) -> Iterator[str]:
    if found.separation and found.h_mean and found.h_tube:
        yield (
            f"separation: the {found.separation} separates at {found.end_deg:.1f}°, so h_mean is "
            "only a lower bound; h_tube adds an estimate for the wake, "
            f"{1 - found.h_mean / found.h_tube:.1%} of its heat"
        )


def _column_regime(case: CylinderCase, top: float) -> Iterator[tuple[str, str]]:
    """The n-th tube sheds the condensate of all those above it too."""
    if case.tubes == 1:
        return
    power = 1 + INUNDATION[case.inundation]
    bottom = top * case.tubes**power
    for state, limit, effect in (
        ("turbulent", TURBULENT_REYNOLDS, "the laminar model and its inundation do not hold there"),
        ("wavy", WAVY_REYNOLDS, "waves would raise the heat transfer there"),
    ):
        if bottom > limit:
            first = min(math.floor((limit / top) ** (1 / power)) + 1, case.tubes)
            where = "low in" if first > 1 else "throughout"
            text = (
                f"{state} film {where} the column: its Reynolds number reaches {bottom:.0f} at "
                f"tube {case.tubes}, and is above {limit:g} from tube {first} down; {effect}"
            )
            yield state, text
            return

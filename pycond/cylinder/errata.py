"""Defects of the thesis' text. Those of its program are in `pycond.heritage.errata`."""

import math

import numpy as np

from pycond.core.erratum import Catalogue, Effect
from pycond.cylinder import correlations, dufort_frankel, nusselt
from pycond.cylinder.correlations.tube import gravity_group, sine_integral
from pycond.cylinder.problem import THESIS, Problem


def _top_nu(problem: Problem, advection: bool) -> float:
    """Nu at the top of the tube in still vapour, with Nusselt's velocity profile.

    There the energy equation is θ'' + P·ω·θ' = 0, with P the Péclet number of the condensing
    flow, and δ⁴ is proportional to P.
    """
    jakob = problem.cp_l * problem.delta_t / problem.h_fg
    eta = np.linspace(0, 1, 2001)
    omega, omega_integral = (3 - eta) * eta**2 / 2, (4 - eta) * eta**3 / 8
    peclet = jakob
    for _ in range(20):  # each pass gains a factor of about Ja
        slope = np.exp(-peclet * omega_integral) if advection else np.ones_like(eta)
        slope /= np.trapezoid(slope, eta)
        peclet = slope[0] / (1 / jakob + np.trapezoid(omega * slope, eta))
    return float(nusselt.solve(problem).nu[0] * slope[0] * (jakob / peclet) ** 0.25)


_catalogue = Catalogue("thesis")


@_catalogue.erratum(
    title="The discrete energy equation loses its advection term",
    printed="Equation (22) has no term in ω·(dψ/dx)·∂T/∂ω.",
    meant="The term is in equation (21), of which (22) is a rearrangement. "
    "The listing keeps it, and it matters little while cp·ΔT/h_fg is small.",
    where="chapter V, equation (22)",
)
def _advection_dropped() -> list[Effect]:
    problems = {"thesis data": THESIS, "cp = 4220, 30 K": THESIS._replace(cp_l=4220, delta_t=30)}
    return [
        Effect(f"Nu at the top, still vapour, {name}", _top_nu(p, False), _top_nu(p, True))
        for name, p in problems.items()
    ]


@_catalogue.erratum(
    title="The tube's constant is that of an unrolled plate",
    printed="0.71, from the vertical plate's h averaged over a length of 2πR.",
    meant="0.728, from averaging the tube's own 1/ψ, which the same section tabulates.",
    where="section II.2.1",
)
def _tube_constant() -> list[Effect]:
    film, diameter = nusselt.condensate(THESIS), 2 * THESIS.radius
    unrolled = float(correlations.nusselt_plate(film, math.pi * diameter))
    tube = float(correlations.nusselt_tube(film, diameter))
    scale = float(gravity_group(film, diameter) ** 0.25 * film.k_l / diameter)
    return [
        Effect("constant", unrolled / scale, tube / scale),
        Effect("mean h, thesis data", unrolled, tube, "W/m^2/K"),
    ]


@_catalogue.erratum(
    title="Labuntsov's exponent has a stray digit",
    printed="Re^0.175 − 253, which makes h negative.",
    meant="Re^0.75 − 253, since 253 is 1600^0.75. The slip may be the OCR's.",
    where="section II.1.4",
)
def _labuntsov_exponent() -> list[Effect]:
    printed = {re: re / (8750 + 58 * (re**0.175 - 253)) for re in (1600, 10000)}
    return [
        Effect(f"h·ℓ/k at Re = {re}, Pr = 1", wrong, float(correlations.labuntsov(re, 1)))
        for re, wrong in printed.items()
    ]


@_catalogue.erratum(
    title="The vapour's pressure term keeps the liquid's density ratio",
    printed="2·(ρv/ρl)·(U²/R)·sin 2φ in the vapour's momentum equation.",
    meant="2·(U²/R)·sin 2φ. The program does not solve this equation, so no result suffers.",
    where="section III.6",
)
def _vapour_density_ratio() -> list[Effect]:
    # Outside the layer u·du/dx equals the source term, whose integral from the top is u²/2.
    phi = np.linspace(0, math.pi / 2, 2001)
    source = 2 * THESIS.u_inf**2 / THESIS.radius * np.sin(2 * phi)
    printed, meant = (
        math.sqrt(2 * np.trapezoid(term, THESIS.radius * phi))
        for term in (THESIS.rho_v / THESIS.rho_l * source, source)
    )
    return [Effect("outer vapour speed at 90°, thesis data", printed, meant, "m/s")]


@_catalogue.erratum(
    title="The table of ψ rests on a coarse quadrature",
    printed="An integral that ends at 3.428, and a film said to thin before it thickens.",
    meant="The integral ends at 3.4495, and ψ rises from 1 all the way.",
    where="section II.2.1, table 1",
)
def _psi_table() -> list[Effect]:
    return [
        Effect("integral at 180°", 3.428, float(sine_integral(180))),
        Effect("ψ at 5°", 0.991, float(correlations.nusselt_psi(5))),
    ]


@_catalogue.erratum(
    title="The cubic that links ω to y loses a factor of three",
    printed="y²·(y − 3δ), with the same factor in front as in equation (27).",
    meant="y²·(y − 3δ)/3. The tables follow (27), and the slip may be the OCR's.",
    where="chapter V, equation (28)",
    certainty="inferred",
)
def _omega_cubic() -> list[Effect]:
    profile = next(p for p in nusselt.solve(THESIS).profiles if p.phi_deg == 90)
    y, delta = profile.y[-1], profile.y[-1]
    # u is a parabola: K·δ² at the surface, and two thirds of that on average.
    factor = (profile.u[-1] / delta**2) / (2 / 3 * profile.u[-1] * delta)
    printed, meant = y**2 * (3 * delta - y), delta * y**2 - y**3 / 3
    return [Effect("ω at the interface", float(factor * printed), float(factor * meant))]


@_catalogue.erratum(
    title="The reported Nusselt numbers are several times too low",
    printed="Nu between 280 and 680.",
    meant="About 1900 to 4000 for the stated cases. Nusselt's own formula gives over 1700.",
    where="chapter V, results",
)
def _nu_range() -> list[Effect]:
    means = [
        dufort_frankel.solve(THESIS._replace(u_inf=speed, delta_t=delta_t)).nu_mean_attached
        for speed in (2, 10, 20)
        for delta_t in (10, 30)
    ]
    return [
        Effect("lowest mean Nu of the six stated cases", 280, min(means)),
        Effect("highest mean Nu, over the attached film", 680, max(means)),
    ]


@_catalogue.erratum(
    title="The film does not separate near 160° at any stated speed",
    printed="Separation at about 160°; the caption gives no speed.",
    meant="Separation needs 4·ρv·U² above (ρl − ρv)·g·R, or 16.2 m/s, and begins just above 16.5. "
    "The film stays attached at 2 and 10 m/s and leaves at 145° at 20; 160° takes 17.5 m/s.",
    where="figure V-5",
    certainty="inferred",
)
def _separation_angle() -> list[Effect]:
    ends = {u: dufort_frankel.solve(THESIS._replace(u_inf=u)).end_deg for u in (2, 10, 20)}
    return [Effect(f"end of the attached film at {u} m/s", 160, ends[u], "deg") for u in ends]


@_catalogue.erratum(
    title="A step of 1° is too coarse for DuFort–Frankel",
    printed="Δφ = 1° with Δω = 0.04.",
    meant="A far smaller step: the scheme is consistent only as Δφ/Δω tends to zero.",
    where="chapter V, results",
)
def _coarse_step() -> list[Effect]:
    coarse, fine = (dufort_frankel.solve(THESIS, (25, n)).nu_mean_attached for n in (180, 18000))
    return [Effect("mean Nu of the corrected scheme, 180 and 18,000 steps", coarse, fine)]


ERRATA = tuple(_catalogue)

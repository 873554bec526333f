"""Defects of B. Thiaw's dissertation (Université Assane Seck de Ziguinchor, 2023).

The published model keeps the first three. The rest contradict the dissertation's own equations,
and both models are free of them: its program is not printed, so they may be in the text alone.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from pycond.core.erratum import Catalogue, Effect
from pycond.studies.porous.case import PorousCase
from pycond.studies.porous.equations import Coefficients
from pycond.studies.porous.examples import baseline
from pycond.studies.porous.layers import Layers
from pycond.studies.porous.march import march
from pycond.studies.porous.solver import parameter_study, solve, solve_equations


def _thickness(name: str, case: PorousCase, **misprinted: Any) -> list[Effect]:
    wrong = solve_equations(case, replace(Coefficients.of(case), **misprinted))
    return [Effect(name, wrong.delta_out, solve(case).delta_out)]


_catalogue = Catalogue("porous")


@_catalogue.erratum(
    title="The mass balance is one equation too many, and is substituted but never enforced",
    printed="ρl·∫u dy = ρv·δ·U0, put into the heat balance",
    meant="the heat balance alone, with the flow that the momentum equation gives",
    where="equations 2.28, 2.64 and 2.66",
)
def _mass_balance() -> list[Effect]:
    wrong, right = solve(baseline()), solve(baseline(model="corrected"))
    return [
        Effect("outlet δ/A, ρv/ρl = 0.1", wrong.delta_out, right.delta_out),
        Effect("flow over flow condensed", wrong.flow_over_condensed, right.flow_over_condensed),
    ]


@_catalogue.erratum(
    title="The flow parameters have no influence only because of that substitution",
    printed="δ does not depend on Fr, ν* or ε",
    meant="δ grows about as Fr^¼, and an open coating lets the film slip. ε enters only "
    "the coating's inertia, so its effect stays slight",
    where="§5.1.4, §5.1.8 and §5.1.9",
)
def _no_influence() -> list[Effect]:
    def change(model: str, key: str, values: tuple[float, float]) -> float:
        low, high = parameter_study(baseline(model=model, darcy=1e10), key, values)
        return 100 * (high.delta_out / low.delta_out - 1)

    return [
        Effect(
            f"change of δ as {key} goes from {span[0]:g} to {span[1]:g}, Da = 1e10",
            change("published", key, span),
            change("corrected", key, span),
            "%",
        )
        for key, span in (("froude", (1e-3, 1e-2)), ("viscosity_ratio", (1e-7, 1e6)))
    ]


@_catalogue.erratum(
    title="The vapour's pressure gradient acts on the film but not on the coating below it",
    printed="ε²/Fr",
    meant="ε²·(1 − ρv/ρl)/Fr, which differs only near the critical point",
    where="assumption 13 and equation 3.8.e",
)
def _coating_buoyancy() -> list[Effect]:
    wrong, right = (solve(baseline(model=model)) for model in ("published", "corrected"))
    return [Effect("coating's own drainage, ρv/ρl = 0.1", wrong.flow_inlet, right.flow_inlet)]


@_catalogue.erratum(
    title="Two signs are wrong in the update of the thickness",
    printed="(θ[i,1] − θ[i,2]) and +(δ[i−1] − H)·F2[i−1]",
    meant="(θ[i,2] − θ[i,1]) and −(δ[i−1] − H)·F2[i−1]",
    where="equation 3.16",
)
def _update_signs() -> list[Effect]:
    """Equation 3.16 over the dissertation's last step, on the fields of the published model."""
    case, before = baseline(), 0.999
    terms = Coefficients.of(case)
    x, film, flux, carried = np.transpose(
        [
            (at.x, at.thickness, at.wall_flux, at.flows @ (at.theta[1:] + at.theta[:-1]) / 2)
            for at in march(Layers(terms, case.grid.n_eta), case.grid.n_x)
        ]
    )
    factor = case.jakob / ((1 + case.jakob) * case.density_ratio)
    conducted = (1 - before) * flux[-1] / terms.peclet
    new, old = carried[-1], np.interp(before, x, carried)
    right = film[-1] - np.interp(before, x, film)
    return [
        Effect("last step of δ/A, with the first sign", factor * (-conducted + new - old), right),
        Effect("last step of δ/A, with the second", factor * (conducted + new + old), right),
    ]


@_catalogue.erratum(
    title="The reduced heat balance has 1 − Ja",
    printed="(1 − Ja)·δ*·ρv/ρl",
    meant="(1 + Ja)·δ*·ρv/ρl, as in equation 3.14",
    where="equation 2.66",
)
def _jakob_sign() -> list[Effect]:
    case = baseline(jakob=0.1, aspect=10, density_ratio=1)
    shrunk = (1 - case.jakob) / (1 + case.jakob)
    return _thickness("outlet δ/A, Ja = 0.1", case, flow_per_thickness=shrunk)


@_catalogue.erratum(
    title="The Reynolds number divides the conduction term twice",
    printed="1/(Re·Pr·Re) and Ja/(Re·Pe)",
    meant="1/(Re·Pr) and Ja/Pe",
    where="equations 2.52 and 3.14",
)
def _extra_reynolds() -> list[Effect]:
    case = baseline()
    return _thickness("outlet δ/A", case, peclet=Coefficients.of(case).peclet * case.reynolds)


@_catalogue.erratum(
    title="The viscosity ratios are inverted against their definitions",
    printed="ν* = νl/νeff and μ* = μl/μeff multiply the coating's stress",
    meant="they divide it",
    where="equations 2.48 and 2.62, and so 3.8 and 3.12",
)
def _viscosity_ratio() -> list[Effect]:
    case = baseline(model="corrected", darcy=1e10)
    return _thickness("outlet δ/A, corrected, Da = 1e10", case, viscosity=case.viscosity_ratio)


@_catalogue.erratum(
    title="The discrete surface condition is not the model's",
    printed="u = 1 and v = 1 at the free surface",
    meant="∂u/∂η = 0, as in equation 2.61, with v from continuity",
    where="equations 3.10.b and 3.10.c",
    certainty="inferred",
)
def _surface_velocity() -> list[Effect]:
    case = baseline(density_ratio=0.01, coating=0)
    return _thickness("outlet δ/A, bare wall, ρv/ρl = 0.01", case, surface_velocity=1.0)


@_catalogue.erratum(
    title="The film's side of the interface conditions is taken at the free surface",
    printed="derivatives at η = 2",
    meant="at η = 1, as in equations 3.12 and 3.13",
    where="equations 2.62 and 2.63",
)
def _interface_node() -> list[Effect]:
    profiles = solve(baseline()).profiles
    film = (profiles["x"] == 1) & (profiles["eta"] >= 1)
    shear = np.gradient(profiles["u"][film], profiles["y"][film], edge_order=2)
    return [Effect("film's shear on the coating at the outlet", float(shear[-1]), float(shear[0]))]


@_catalogue.erratum(
    title="The discrete Forchheimer term pushes the liquid instead of slowing it",
    printed="−ε²·F·√Da·(L/A)·u on the diagonal",
    meant="+ε²·F·√Da·(L/A)·u",
    where="equation 3.8.a",
)
def _form_drag_sign() -> list[Effect]:
    terms = Coefficients.of(baseline(darcy=200))
    weight, darcy = terms.coating_weight, terms.darcy
    wrong, right = (
        2 * weight / (darcy + math.sqrt(darcy**2 + 4 * form_drag * weight))
        for form_drag in (-terms.form_drag, terms.form_drag)
    )
    return [Effect("seepage velocity deep in a coating of Da = 200", wrong, right)]


@_catalogue.erratum(
    title="The discrete heat equation lacks a 2 on its diagonal",
    printed="1/Δη²",
    meant="2/Δη², as in the momentum equation",
    where="equations 3.7.a and 3.7.f",
)
def _heat_diagonal() -> list[Effect]:
    inner = 49
    neighbours, hot_side = np.eye(inner, k=1) + np.eye(inner, k=-1), np.eye(inner)[-1]
    wrong, right = (
        float(np.linalg.solve(diagonal * np.eye(inner) - neighbours, hot_side)[inner // 2])
        for diagonal in (1, 2)
    )
    return [Effect("θ in the middle of a still layer", wrong, right)]


ERRATA = tuple(_catalogue)

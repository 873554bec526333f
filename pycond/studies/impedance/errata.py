"""Slips in Degiovanni and Rémy's "Le coefficient h revisité". None touches its method."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pycond.core.erratum import Catalogue, Effect
from pycond.studies.impedance.conjugate import ConjugatePlateCase, conjugate_plate
from pycond.studies.impedance.correlation import LAMINAR
from pycond.studies.impedance.flow import Complexes
from pycond.studies.impedance.modes import graetz_modes
from pycond.studies.impedance.plates import CorrelationPlate
from pycond.studies.impedance.printed import GRAETZ, PLUG
from pycond.studies.impedance.response import wall_temperature
from pycond.studies.impedance.tubes import PlugTube

_Q = math.sqrt(3)
_THIRD_CASE = ConjugatePlateCase(
    velocity=1.0, k_fluid=0.026, diffusivity=2e-5, thickness=0.01, k_wall=10.0,
    flux=100.0, heated=(0.5, 1.0), x=(0.75,),
)  # fmt: skip


def _kummer(a: complex, b: int, z: complex) -> complex:
    """₁F₁ for small z. SciPy's takes no complex a."""
    n = np.arange(40)
    return complex(1 + np.cumprod((a + n) * z / ((b + n) * (n + 1))).sum())


def _talbot(transform: Callable[[Complexes], Complexes], x: float) -> float:
    """The inverse Laplace transform on Talbot's contour, which assumes no pole to its right."""
    count = 20
    angles = np.arange(1, count) * math.pi / count
    cotangents = 1 / np.tan(angles)
    scale = 0.4 * count / x
    p = scale * np.append(1, angles * (cotangents + 1j))
    weights = np.append(0.5, 1 + 1j * (angles / np.sin(angles) ** 2 - cotangents))
    return float(scale / count * (weights * np.exp(p * x) * transform(p)).real.sum())


def _middle_rise(case: ConjugatePlateCase = _THIRD_CASE) -> float:
    return float(conjugate_plate(case, case.x).interface_rise[0])


_catalogue = Catalogue("impedance")


@_catalogue.erratum(
    title="The third Graetz mode is slightly off",
    printed="B3 = 6.357 and γ3 = 174.1675",
    meant="B3 = 6.360813 and γ3 = 174.166741; the first two modes are right",
    where="section VI",
)
def _third_mode() -> list[Effect]:
    gammas, residues = graetz_modes(3, "flux")
    return [Effect("B3", 6.357, float(residues[2])), Effect("γ3", 174.1675, float(gammas[2]))]


@_catalogue.erratum(
    title="The Graetz solution has lost a ½",
    printed="θ ∝ ₁F₁(−iq/4, 1, iq·r²), with q = k√p",
    meant="₁F₁(½ − iq/4, 1, iq·r²), as in X(p) a few lines later",
    where="section VI",
)
def _kummer_parameter() -> list[Effect]:
    def at_wall(a: complex) -> float:
        return abs(_kummer(a, 1, 1j * _Q))  # the exponential factor has modulus 1

    return [Effect("|θ| at the wall, p* = 3", at_wall(-0.25j * _Q), at_wall(0.5 - 0.25j * _Q))]


@_catalogue.erratum(
    title="A factor of Y(p) holds only at q = 1",
    printed="q·(½ + i), with q = k√p",
    meant="q·(q/2 + i); the printed eigenvalues agree with this form",
    where="section VI",
)
def _slope_factor() -> list[Effect]:
    a, z = 0.5 - 0.25j * _Q, 1j * _Q

    def ratio(factor: complex) -> float:
        return abs((z * _kummer(a - 1, 1, z) - _Q * factor * _kummer(a, 2, z)) / _kummer(a, 1, z))

    from_modes = 1 / (GRAETZ.impedance(3 / GRAETZ.length_scale).real + 4 / 3)
    return [
        Effect("|Y/X| at p* = 3", ratio(0.5 + 1j), ratio(_Q / 2 + 1j)),
        Effect("the same, against the series of modes", ratio(0.5 + 1j), float(from_modes)),
    ]


@_catalogue.erratum(
    title="U(p) lacks the 1/p of the temperature step",
    printed="U(p) = 2q·I1(q)/I0(q)",
    meant="U(p) = 2q·I1(q)/[p·I0(q)], which gives the printed limit of 5.783",
    where="section V",
)
def _plug_step() -> list[Effect]:
    def u(p: Complexes) -> Complexes:
        return 2 / (PLUG.impedance(p) + 2 / p)

    printed = _talbot(u, 0.1) / (1 - _talbot(lambda p: u(p) / p, 0.1))
    return [Effect("Nu at x* = 0.1", printed, 2 * float(PLUG.h_uniform_temperature(0.1)))]


@_catalogue.erratum(
    title="The plug flow's wall flux lacks λ/r0",
    printed="φ(r0) = A·q·I1(q)",
    meant="φ(r0) = (λ/r0)·A·q·I1(q); the impedance that follows is right",
    where="section V",
)
def _plug_flux() -> list[Effect]:
    from scipy.special import iv

    tube, q = PlugTube(velocity=0.1, k_fluid=0.6, diffusivity=1.45e-7, radius=0.002), 1e-3
    flux, wall, bulk = q * iv(1, q), iv(0, q), 2 * iv(1, q) / q  # as printed; developed as q → 0
    right = float(1 / tube.impedance(0.0).real)
    return [Effect("developed h of water, r0 = 2 mm", float(flux / (wall - bulk)), right, "W/m²/K")]


@_catalogue.erratum(
    title="The h after a step of flux is a Nusselt number",
    printed="h(x) = 0.52·Re^½·Pr^⅓/√(1 − b/x)",
    meant="the same times λ/x; the correction 1/√(1 − b/x) drawn from it is right",
    where="section IV",
)
def _step_h() -> list[Effect]:
    air = CorrelationPlate(
        correlation=LAMINAR, prandtl=0.7, velocity=1.0, k_fluid=0.026, diffusivity=2e-5
    )
    b, x = 0.5, 1.0
    reynolds = air.velocity * x / (air.prandtl * air.diffusivity)
    printed = 0.52 * reynolds**0.5 * air.prandtl ** (1 / 3) / math.sqrt(1 - b / x)
    right = float(wall_temperature(air, [b, x], [1.0, 1.0]).h[1])
    return [Effect("h in air at 1 m/s, b = 0.5 m, x = 1 m", printed, right, "W/m²/K")]


@_catalogue.erratum(
    title="The heater's transform lacks φ0",
    printed="φ(p) = [exp(−ap) − exp(−bp)]/p",
    meant="the same times φ0, as in section II",
    where="section IX",
)
def _heater_flux() -> list[Effect]:
    printed = _middle_rise(replace(_THIRD_CASE, flux=1.0))  # the heater that has this transform
    return [Effect("third case, middle of the heater", printed, _middle_rise(), "K")]


@_catalogue.erratum(
    title="The conjugate plate cannot be inverted as a Laplace transform",
    printed="T = 0 and ∂T/∂x = 0 at x = 0, then T = L⁻¹[θ]",
    meant="a bounded T, inverted along p = iω as in section I: the poles at p > 0 carry "
    "heat upstream, and a Laplace inversion makes them grow downstream",
    where="section IX",
)
def _plate_inversion() -> list[Effect]:
    case = _THIRD_CASE

    def step(p: Complexes) -> Complexes:
        fluid = case.admittance * np.sqrt(p) * np.cos(p * case.thickness)
        return case.flux / p / (fluid - case.k_wall * p * np.sin(p * case.thickness))

    by_laplace = _talbot(step, case.x[0] - case.heated[0])
    return [Effect("third case, middle of the heater", by_laplace, _middle_rise(), "K")]


@_catalogue.erratum(
    title="Axial diffusion cannot be inverted as a Laplace transform",
    printed="T and ∂T/∂x given at x = 0, then a Laplace transform in x",
    meant="the same Z, inverted along p = iω, because it has poles at p > 0",
    where="section VII",
)
def _axial_inversion() -> list[Effect]:
    tube = PlugTube(velocity=1.0, k_fluid=1.0, diffusivity=1.0, radius=1.0, axial_diffusion=True)
    by_laplace = 2 / _talbot(lambda p: tube.impedance(p) / p, 1.0)
    return [Effect("Nu at x = r0, U·r0/a = 1", by_laplace, 2 * float(tube.h_uniform_flux(1.0)))]


ERRATA = tuple(_catalogue)

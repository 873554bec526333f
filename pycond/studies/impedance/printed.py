"""Recomputes the numbers that the impedance paper prints."""

import numpy as np
from numpy.polynomial import Polynomial

from pycond.studies.impedance.correlation import LAMINAR, TURBULENT, Correlation
from pycond.studies.impedance.modes import graetz_modes, parabolic_modes
from pycond.studies.impedance.plates import CorrelationPlate
from pycond.studies.impedance.spectrum import eigen_series
from pycond.studies.impedance.tubes import GraetzTube, PlugTube

# With unit properties and radius, Nu = 2·h.
PLUG = PlugTube(velocity=1.0, k_fluid=1.0, diffusivity=1.0, radius=1.0)
GRAETZ = GraetzTube(velocity=1.0, k_fluid=1.0, diffusivity=1.0, radius=1.0)
_DEVELOPED = 100.0


def recompute() -> dict[str, float]:
    gammas, residues = graetz_modes(3, "flux")
    cooling = eigen_series(lambda index: parabolic_modes(index, "temperature"))
    series = _radial_series(4)
    numbers = {
        "laminar-impedance": LAMINAR.impedance_coefficient,
        "laminar-prandtl-exponent": _prandtl_exponent(LAMINAR),
        "laminar-flux": LAMINAR.under("flux").coefficient,
        "laminar-flux-literature": _growing_layer(LAMINAR, 3 / 4, 1 / 3),
        "turbulent-impedance": TURBULENT.impedance_coefficient,
        "turbulent-prandtl-exponent": _prandtl_exponent(TURBULENT),
        "turbulent-flux": TURBULENT.under("flux").coefficient,
        "turbulent-flux-literature": _growing_layer(TURBULENT, 9 / 10, 1 / 9),
        "plug-nu-flux": 2 * PLUG.h_uniform_flux(_DEVELOPED),
        "plug-nu-temperature": 2 * PLUG.h_uniform_temperature(_DEVELOPED),
        "graetz-nu-flux": 2 * GRAETZ.h_uniform_flux(_DEVELOPED),
        "graetz-nu-temperature": 2 * GRAETZ.h_uniform_temperature(_DEVELOPED),
        "graetz-alpha1": graetz_modes(1, "temperature").eigenvalues[0],
        "graetz-b0": 1 / sum(2 * n * term.deriv()(0) for n, term in enumerate(series)),
        **{f"graetz-b{n}": value for n, value in enumerate(residues, 1)},
        **{f"graetz-gamma{n}": value for n, value in enumerate(gammas, 1)},
        "graetz-sum-b": GRAETZ.impedance(0.0).real,
        "graetz-sum-a": np.sum(cooling.weights / cooling.rates),
        **{
            f"graetz-series-r{2 * n}-p{power}": series[n].coef[power]
            for n, power in ((1, 1), (2, 1), (2, 2), (3, 2), (4, 2))
        },
    }
    return {name: float(value) for name, value in numbers.items()}


def _prandtl_exponent(correlation: Correlation) -> float:
    """With unit properties, Z at Pr = 10 is K times ten to this power."""
    plate = CorrelationPlate(
        correlation=correlation, prandtl=10.0, velocity=1.0, k_fluid=1.0, diffusivity=1.0
    )
    return float(np.log10(plate.impedance(1.0).real / correlation.impedance_coefficient))


def _radial_series(order: int) -> list[Polynomial]:
    """The coefficients of r⁰, r², … in the Graetz solution, as polynomials in p*."""
    terms = [Polynomial([0.0]), Polynomial([1.0])]
    for n in range(1, order + 1):
        terms.append(Polynomial([0, 1]) * (terms[-1] - terms[-2]) / (2 * n) ** 2)
    return terms[1:]


def _growing_layer(correlation: Correlation, inner: float, outer: float) -> float:
    """C at uniform flux, by superposing the step correction [1 − (b/x)^inner]^(−outer)."""
    from scipy.special import beta

    power = (1 - correlation.reynolds_exponent) / inner
    return float(correlation.coefficient * power * beta(power, 1 - outer))

"""Every printed number that counts as evidence fails once the physics behind it is wrong.

A fault rewrites one expression in a solver, and names the numbers that it must break.
"""

import inspect
import re
import sys
from functools import partial
from pathlib import Path
from types import CodeType

import pytest

import pycond
from pycond.core.printed import load
from pycond.cylinder.correlations import plate, tube
from pycond.registry import COMPANIONS
from pycond.studies.channel import mixture, published, states
from pycond.studies.channel.case import ChannelCase
from pycond.studies.channel.water import Water
from pycond.studies.flat_plate import BoundaryLayer, stations, temperature, velocity
from pycond.studies.impedance import Correlation, CorrelationPlate, modes
from pycond.studies.impedance import printed as impedance
from pycond.studies.porous import printed as porous
from pycond.studies.porous.equations import Coefficients
from pycond.studies.porous.examples import baseline
from pycond.studies.similitude import course


def rewrite(function, old, new):
    """A fault: `function` runs with `old` in its source replaced by `new`."""
    function = inspect.unwrap(getattr(function, "fget", getattr(function, "__func__", function)))

    def codes(code):
        yield code
        for inner in code.co_consts:
            yield from codes(inner) if isinstance(inner, CodeType) else ()

    def plant(monkeypatch):
        assert old in inspect.getsource(function)
        path = inspect.getfile(function)
        module = compile(Path(path).read_text("utf-8").replace(old, new), path, "exec")
        (code,) = (code for code in codes(module) if code.co_qualname == function.__qualname__)
        monkeypatch.setattr(function, "__code__", code)

    return plant


def declare(variables, **units):
    """A fault of a dimensional analysis: a variable has the wrong dimension, or does not belong."""

    def plant(monkeypatch):
        for name, unit in units.items():
            monkeypatch.setitem(variables, name, unit)

    return plant


MIRRORED = "353.15 + (353.15 - case.t_sink) / 5"  # a colder coolant acts as a warmer one

# Fault → study, the ids that it must break, and what is wrong.
FAULTS = {
    "integrand of the film's flow": (
        "nusselt", "(psi|inverse|fourth)-.*",
        rewrite(tube.sine_integral, "betainc(2 / 3, 2 / 3,", "betainc(0.5, 1,"),
    ),
    "film's growth down a plate": (
        "nusselt", "plate-.*",
        rewrite(plate.nusselt_plate_thickness, "(4 * film.cond", "(2 * film.cond"),
    ),
    "mixture's molar masses": (
        "channel", "c-.*|gas-.*|liquid-.*|u-inlet|gradient-outlet|flow-.*x.*",
        rewrite(mixture.mass_fraction, "return _MASS_RATIO * x", "return 0.7 * x"),
    ),
    "dew point and film's weight": (
        "channel", "dew-point|film-outlet",
        rewrite(mixture.saturation_temperature, "math.log(1e6)", "math.log(1.01e6)"),
        rewrite(Water.film_thickness, "3 * self.viscosity", "4 * self.viscosity"),
    ),
    "grid that changes nothing": (
        "channel", "step-.*",
        rewrite(published.march, "    scheme = _Scheme(", "    case = type(case).from_mapping("
                "case.to_mapping() | {'grid': {}}); scheme = _Scheme("),
    ),
    "coolant acts backwards": (
        "channel", "(flow|heat)-by-(h|te)|end-.*-by-te",
        rewrite(ChannelCase.sink_resistance, "1 / self.h_coolant", "self.h_coolant / 1e4"),
        rewrite(published._Scheme._sweep, "outside=case.t_sink", f"outside={MIRRORED}"),
        rewrite(states.end_state, "pressure(case.t_sink)", f"pressure({MIRRORED})"),
    ),
    "conductivities exchanged": (
        "porous", "conductivity-ratio|coating",
        rewrite(Coefficients.of, "1 / case.conductivity_ratio", "case.conductivity_ratio"),
    ),
    "Péclet number inverted": (
        "porous", "aspect|prandtl|reynolds",
        rewrite(Coefficients.of, "inertia * case.prandtl", "0.016 / (inertia * case.prandtl)"),
    ),
    "latent and sensible heat exchanged": (
        "porous", "jakob", rewrite(Coefficients.of, "jakob=case.jakob", "jakob=1e-8 / case.jakob"),
    ),
    "flow from the momentum equation": (
        "porous", "froude|viscosity-ratio",
        rewrite(Coefficients.of, "case.density_ratio if case.is_published else None", "None"),
    ),
    "transform of a power law": (
        "impedance", "(laminar|turbulent)-(impedance|flux)",
        rewrite(Correlation.impedance_coefficient.fget, "math.gamma(self.reynolds_exponent)", "1"),
        rewrite(Correlation._power, "1 - self.reynolds_exponent", "self.reynolds_exponent / 2"),
    ),
    "Péclet number taken for Reynolds'": (
        "impedance", ".*-prandtl-exponent", rewrite(CorrelationPlate._law, "(n - m)", "n"),
    ),
    "wall temperature under a uniform flux": (
        "impedance", ".*-literature",
        rewrite(impedance._growing_layer, "1 - correlation.reynolds_exponent", "1"),
    ),
    "wall condition of plug flow": (
        "impedance", "plug-.*", rewrite(modes.plug_modes, 'wall == "flux"', 'wall != "flux"'),
    ),
    "radial solution of parabolic flow": (
        "impedance", "graetz-(nu-.*|b[12]|gamma[12]|sum-.|alpha1)",
        rewrite(modes._low_modes, "hyp1f1(0.5 - root / 4", "hyp1f1(0.51 - root / 4"),
    ),
    "plane in place of round tube": (
        "impedance", "graetz-(series-.*|b0)",
        rewrite(impedance._radial_series, "(2 * n) ** 2", "(2 * n * (2 * n - 1))"),
    ),
    "Blasius' equation": (
        "flat-plate", "table-.*|text-(start|u-5|half-.*|cf-mean|nu|nu-mean)",
        rewrite(velocity._march, "-product / (2 *", "-product / (2.1 *"),
    ),
    "Blasius' equation, by far": (
        "flat-plate", "text-thickness",
        rewrite(velocity._march, "-product / (2 *", "-product / (1 *"),
    ),
    "thermal layer outside the viscous one": (
        "flat-plate", "text-nu-liquid-metal",
        rewrite(temperature._integral, "np.sqrt(np.pi) / root", "2 / root"),
    ),
    "mean of the local laws": (
        "flat-plate", "text-nu-(turbulent|mixed)",
        rewrite(BoundaryLayer._integrated, "_TURBULENT / 0.8", "_TURBULENT / 0.7"),
    ),
    "laminar laws as published": (
        "flat-plate", "(oil|ex.*)-(nu|h|cf|tau|delta|heat-rate)(-mean)?",
        rewrite(BoundaryLayer._wall_gradient, "0.332 * np.cbrt(pr)", "0.35 * np.cbrt(pr)"),
        rewrite(BoundaryLayer._wall_shear, "0.332", "0.35"),
        rewrite(BoundaryLayer.thickness, "5.0", "4.91"),
    ),
    "viscosity in the Reynolds number": (
        "flat-plate", ".*-(reynolds|x-transition)",
        rewrite(stations._kinematic_viscosity, "return np.float64(", "return 1.02 * np.float64("),
    ),
    "dimensions of the pipe's variables": (
        "similitude", "pipe-(dp|L|roughness|mu)-.*",
        declare(course.PIPE, dp="[M2 L T]", L="[M L T]", roughness="[M L T]", mu="[M2 L T]"),
    ),
    "dimensions of the convection's variables": (
        "similitude", "convection-(h|cp|V)-.*",
        declare(course.CONVECTION, **dict.fromkeys(("h", "cp", "V"), "[M3 L5 T8 Θ2]")),
    ),
    "variables that do not belong": (
        "similitude", ".*-(rank|groups)",
        *(declare(variables, current="A", charge="A*s")
          for variables in (course.PIPE, course.CONVECTION, course.SPHERE)),
    ),
}  # fmt: skip


def counted(study):
    return [each.id for each in load(study) if each.verdict in ("reproduced", "approximate")]


def forget_solutions():
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("pycond.studies.") else ():
            if hasattr(value, "cache_clear") and value.__module__ == name:
                value.cache_clear()


@pytest.fixture
def score(monkeypatch):
    """Scores a study, with no solution kept from before or for after."""
    monkeypatch.setattr(porous, "baseline", partial(baseline, grid={"n_eta": 8, "n_x": 20}))
    forget_solutions()
    yield lambda study: pycond.reproduce_study(study).set_index("id")
    forget_solutions()


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_the_physics_fails_its_numbers(fault, score, monkeypatch):
    study, pattern, *plants = FAULTS[fault]
    for plant in plants:
        plant(monkeypatch)
    scores = score(study)
    named = scores.loc[[name for name in counted(study) if re.fullmatch(pattern, name)]]
    assert len(named) > 0
    assert named.computed.notna().all()
    assert list(named.index[named.holds]) == []
    assert scores.holds[scores.verdict == "by-construction"].all()


@pytest.mark.parametrize("study", COMPANIONS)
def test_every_counted_number_holds_and_has_a_fault_that_fails_it(study, score):
    assert score(study).holds.all()
    patterns = "|".join(pattern for name, pattern, *_ in FAULTS.values() if name == study)
    assert [name for name in counted(study) if not re.fullmatch(patterns, name)] == []

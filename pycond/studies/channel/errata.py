"""Defects of the dissertation on humid air in a vertical channel."""

import math
from functools import cache

from pycond.core.erratum import Catalogue, Effect
from pycond.studies.channel.examples import dissertation_case
from pycond.studies.channel.mixture import GRAVITY, ZERO_CELSIUS
from pycond.studies.channel.result import ChannelResult
from pycond.studies.channel.solver import solve
from pycond.studies.channel.water import water


@cache
def _published(**changes: object) -> ChannelResult:
    return solve(dissertation_case(**changes))


def _corrected(**changes: object) -> ChannelResult:
    return _published(model="corrected", film_resistance=False, **changes)


def _flow(wrong: ChannelResult, right: ChannelResult, name: str = "outlet liquid flow") -> Effect:
    return Effect(name, 1e3 * wrong.liquid_flow_out, 1e3 * right.liquid_flow_out, "g/s/m")


_catalogue = Catalogue("channel")


@_catalogue.erratum(
    title="The wall balance leaves out the latent heat",
    printed="−λ·∂T/∂y = he·(Tw − Te)",
    meant="−λ·∂T/∂y + Jv·Lc = he·(Tw − Te)",
    where="chapter 2, §3.3",
)
def _latent_heat() -> list[Effect]:
    wrong, right = _published(), _corrected()
    walls = wrong.t_wall_out - ZERO_CELSIUS, right.t_wall_out - ZERO_CELSIUS
    share, whole = (100 * run.heat_to_coolant / run.heat_released for run in (wrong, right))
    return [
        _flow(wrong, right),
        Effect("outlet wall temperature", *walls, "°C"),
        Effect("share of the released heat that reaches the coolant", share, whole, "%"),
    ]


@_catalogue.erratum(
    title="The developed-flow pressure gradient is used from the inlet, so mass is not kept",
    printed="dP/dz = ρg − 3ν·qM/R³ at every z",
    meant="the gradient that makes qM + qL = q0",
    where="chapter 3, §4",
)
def _poiseuille_gradient() -> list[Effect]:
    right = 100 * _corrected().mass_imbalance
    return [
        Effect(f"mass gained, {at} properties", 100 * wrong.mass_imbalance, right, "%")
        for at, wrong in (("mean", _published(properties_at="mean")), ("wall", _published()))
    ]


@_catalogue.erratum(
    title="The printed results fit properties at the wall state, not at the stated mean",
    printed="properties at (Tw + T0)/2 and (Cw + C0)/2",
    meant="properties at Tw and Cw, which give the printed 1.347 g/s/m and 7.95 Pa/m",
    where="chapter 2, §3.2",
    certainty="inferred",
)
def _property_state() -> list[Effect]:
    stated, used = _published(properties_at="mean"), _published()
    gradients = (float(run.stations["pressure_gradient"][-1]) for run in (stated, used))
    return [_flow(stated, used), Effect("outlet dP/dz", next(gradients), next(gradients), "Pa/m")]


@_catalogue.erratum(
    title="A wall above the dew point evaporates water that is not there",
    printed="C = Csat(Tw) on the whole wall",
    meant="no vapour flux until the wall reaches the dew point. This barely touches the "
    "dissertation's own cases, which are nearly saturated",
    where="chapter 2, §3.3",
)
def _dry_wall() -> list[Effect]:
    name = "outlet liquid flow at 30% humidity"
    return [_flow(_published(humidity=0.3), _corrected(humidity=0.3), name)]


@_catalogue.erratum(
    title="The printed film thickness does not come from the formula that the text cites",
    printed="Nusselt's thickness for a pure saturated vapour (taken here with T0 − Te)",
    meant="δ = (3μ·qL/ρ²g)^⅓, Nusselt's relation between thickness and flow",
    where="chapter 4, §1 and figure 4.6",
    certainty="inferred",
)
def _film_formula() -> list[Effect]:
    result = _published()
    case, liquid = result.case, water(result.t_wall_out)
    conducted = liquid.conductivity * (case.t_inlet - case.t_sink) * case.length
    weight = liquid.density**2 * GRAVITY / liquid.viscosity
    nusselt = (4 * conducted / (weight * liquid.latent_heat)) ** 0.25
    return [Effect("outlet film thickness", 1e3 * nusselt, 1e3 * result.film_thickness_out, "mm")]


@_catalogue.erratum(
    title="Two percentages of the grid table are twice their true value",
    printed="0.74% for both entries of 1.351",
    meant="0.37%",
    where="chapter 3, §6, the grid table",
)
def _grid_percentages() -> list[Effect]:
    return [Effect("1.351 against the reference 1.346", 0.74, 100 * (1.351 / 1.346 - 1), "%")]


@_catalogue.erratum(
    title="The dew point formula gives degrees Celsius but is labelled in kelvin",
    printed="Tr = −273.15 + a + b/(c + ln(Hr·Pvs·10⁻⁶)), in K",
    meant="the same in °C, as chapter 4 uses it",
    where="chapter 2, §6.2",
)
def _dew_point_unit() -> list[Effect]:
    result = _published()
    printed = -273.15 + 42.6776 - 3892.7 / (-9.48654 + math.log(result.case.vapour_pressure * 1e-6))
    return [Effect("dew point", printed, result.dew_point or math.nan, "K")]


@_catalogue.erratum(
    title="The condition for condensation is reversed",
    printed="Tw > 88.6 °C",
    meant="Tw < 88.6 °C, as the next sentence says",
    where="chapter 4, §2.2",
)
def _dew_point_inequality() -> list[Effect]:
    above, below = (
        _corrected(t_coolant=None, h_coolant=None, t_wall=ZERO_CELSIUS + celsius)
        for celsius in (89, 88)
    )
    return [_flow(above, below, "outlet liquid flow, wall at 89 °C and at 88 °C")]


@_catalogue.erratum(
    title="The conclusion reverses the effect of the coolant temperature",
    printed="condensation falls sharply as the coolant gets colder",
    meant="it rises, as chapter 4 says",
    where="conclusion",
)
def _coolant_trend() -> list[Effect]:
    change = _published(t_coolant=348.15).liquid_flow_out - _published().liquid_flow_out
    return [Effect("sign of the flow's change as the coolant cools", -1, change / abs(change))]


ERRATA = tuple(_catalogue)

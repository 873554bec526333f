"""What a user says about a tube, and the `Problem` that the solvers get from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from pycond.core.case import Case, choice, integer, key, quantity, section
from pycond.core.errors import InputError
from pycond.core.keys import keyed
from pycond.core.numerals import split_number
from pycond.cylinder.correlations.condensate import SMALLEST, STANDARD_GRAVITY
from pycond.cylinder.dufort_frankel.grid import GRID_LIMITS, check_grid
from pycond.cylinder.fluids import PROPERTIES, Fluid, resolve
from pycond.cylinder.problem import Problem, Shear
from pycond.cylinder.state import State, celsius_hint, check_wall

# Method → the shear laws it supports.
METHODS: dict[str, tuple[Shear, ...]] = {
    "dufort-frankel": ("asymptotic", "two-phase"),
    "spectral": ("asymptotic", "two-phase"),
    "gaddis-series": ("asymptotic", "two-phase"),
    "nusselt": ("asymptotic",),
}
LEAST_DELTA_T = 1e-9  # K
WARMING = ("t_coolant_in", "t_coolant_out")
_COLD_KEYS = ("t_wall", "t_coolant", *WARMING)
_OMEGA, _PHI, _ = GRID_LIMITS


@dataclass(frozen=True, kw_only=True)
class Grid(Case):
    n_omega: int = integer("intervals across the film", at_least=_OMEGA[0], at_most=_OMEGA[1])
    n_phi: int = integer("steps over 180°", at_least=_PHI[0], at_most=_PHI[1])


_TABLES = {"fluid": PROPERTIES, "grid": tuple(Grid.key_specs())}
_BOTH_SIZES = "give radius or diameter, not both: one fixes the other"


def _with_flat_keys(name: str, table: object, flat: dict[str, Any]) -> object:
    if isinstance(table, Case):
        table = table.to_mapping()
    elif isinstance(table, str) and name == "fluid":
        table = {"name": table}
    if not isinstance(table, Mapping | None):
        return table  # its reader says what is wrong
    inside = keyed(table or {}, _TABLES[name])
    for twice in inside.keys() & flat.keys():
        raise InputError(f"key {twice!r} is given twice: under [{name}], and outside it")
    return inside | flat


def _has_unit(value: object) -> bool:
    if isinstance(value, str):
        return bool((split_number(value) or (0, ""))[1])
    return hasattr(value, "units")


def _read_fluid(value: object) -> Fluid:
    if isinstance(value, Fluid):
        return value
    if isinstance(value, str):
        return Fluid(name=value)
    if isinstance(value, Mapping):
        return Fluid.from_mapping(value)
    raise InputError(f"must be a name, or a table with the keys {', '.join(Fluid.key_specs())}")


def _optional(unit: str, doc: str, **bounds: float) -> Any:
    return quantity(unit, doc, default=None, above=0, **bounds)


@dataclass(frozen=True, kw_only=True)
class CylinderCase(Case):
    """A horizontal tube, or a bank of them, in pure saturated vapour that flows downwards.

    A bare number is in SI units, so a bare temperature is in kelvin. A string carries its unit,
    as in ``"19 mm"``. Give one of `diameter` and `radius`, one of `t_sat` and `pressure`, and
    either `t_wall` or a coolant. A coolant is `h_coolant`, with `t_coolant_in` and
    `t_coolant_out` or else with `t_coolant`. Keys that are left out stay None, except that
    `radius` is filled in from `diameter`.

    Parameters
    ----------
    fluid : str or mapping
        CoolProp's name for the fluid, or a mapping with a ``name``, with properties, or with both.
        The properties are ``rho_l`` and ``rho_v`` (kg/m³), ``mu_l`` and ``mu_v`` (Pa·s), ``k_l``
        (W/m/K), ``cp_l`` (J/kg/K) and ``h_fg`` (J/kg).
    diameter, radius : float or str
        Outer size of a tube, in m.
    t_sat : float or str
        Saturation temperature of the vapour, in K.
    pressure : float or str
        Absolute pressure of the vapour, in Pa. It needs a named fluid.
    t_wall : float or str
        Temperature of the tube's outer surface, in K.
    t_coolant_in, t_coolant_out : float or str
        Temperatures at which the coolant enters and leaves, in K. The wall's temperature is then
        solved for, at their log-mean difference from saturation.
    t_coolant : float or str
        Temperature of a coolant that does not warm, such as one that boils, in K.
    h_coolant : float or str
        Coefficient from the outer surface to the coolant, per outer area, in W/m²/K. It covers
        the wall, any fouling and the coolant's own film together.
    u_inf : float or str, default 0
        Downward speed of the vapour ahead of the tube, in m/s.
    g : float or str, default 9.80665
        Gravity, in m/s².
    length : float or str, optional
        Length of each tube, in m. With it the result has a ``duty`` and a ``condensate_flow``.
    tubes : int, default 1
        Tubes in one vertical column.
    columns : int, default 1
        Columns side by side.
    inundation : {"nusselt", "kern"}, default "nusselt"
        How the condensate from above lowers the mean h of a column of N tubes: by the factor
        N^(−1/4) or N^(−1/6).
    method : {"dufort-frankel", "spectral", "gaddis-series", "nusselt"}, default "dufort-frankel"
        The solver. Under the two-phase law, ``"dufort-frankel"`` runs an implicit scheme.
    shear : {"asymptotic", "two-phase"}, default "asymptotic"
        The vapour's drag on the film. Use ``"two-phase"`` for design work in moving vapour.
    order : int, optional
        Order of ``"gaddis-series"``, 20 by default.
    grid : mapping, optional
        ``n_omega`` and ``n_phi`` for ``"dufort-frankel"``. By default grids are refined until the
        result settles.

    Raises
    ------
    InputError
        If a value is out of range, or the keys contradict each other.

    Examples
    --------
    >>> case = CylinderCase(fluid="water", diameter="19 mm", pressure="1 atm", t_wall="95 degC")
    >>> case.diameter, round(case.state.t_sat, 2)
    (0.019, 373.12)
    """

    method: str = choice(tuple(METHODS), "how to solve", default="dufort-frankel")
    shear: Shear = choice(("asymptotic", "two-phase"), "interface shear law", default="asymptotic")
    radius: float = _optional("m", "outer radius of the tube", at_least=1e-6, at_most=100)
    diameter: float | None = _optional("m", "outer diameter", at_least=2e-6, at_most=200)
    u_inf: float = quantity("m/s", "vapour speed", default=0.0, at_least=0, at_most=1000)
    t_sat: float | None = _optional("K", "saturation temperature", at_most=1e4)
    pressure: float | None = _optional("Pa", "absolute vapour pressure")
    t_wall: float | None = _optional("K", "wall temperature", at_most=1e4)
    t_coolant: float | None = _optional("K", "temperature of a uniform coolant", at_most=1e4)
    t_coolant_in: float | None = _optional("K", "coolant's inlet temperature", at_most=1e4)
    t_coolant_out: float | None = _optional("K", "coolant's outlet temperature", at_most=1e4)
    h_coolant: float | None = _optional(
        "W/m^2/K", "wall and coolant together, per outer area", at_least=1, at_most=1e9
    )
    g: float = quantity("m/s^2", "gravity", default=STANDARD_GRAVITY, at_least=0, at_most=1e6)
    tubes: int = integer("tubes in a vertical column", default=1, at_least=1, at_most=1000)
    columns: int = integer("columns side by side", default=1, at_least=1, at_most=100_000)
    length: float | None = _optional("m", "length of each tube", at_most=1e4)
    inundation: str = choice(("nusselt", "kern"), "law for a column's mean h", default="nusselt")
    order: int | None = integer("order of gaddis-series", default=None, at_least=0, at_most=30)
    fluid: Fluid = key(_read_fluid, "a name, or a table of properties")
    grid: Grid | None = section(Grid, "grid of dufort-frankel", default=None)

    state: State = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        typed = self.t_sat, self.t_wall, self.t_coolant, self.t_coolant_in, self.t_coolant_out
        typed_pressure = self.pressure
        try:
            super().__post_init__()
        except InputError as error:
            # A temperature that came with its unit was not Celsius taken for kelvin.
            message = str(error)
            for name, value in zip(("t_sat", *_COLD_KEYS), typed, strict=True):
                if _has_unit(value) and isinstance(kelvin := getattr(self, name), float):
                    message = message.partition(celsius_hint(name, kelvin))[0].rstrip()
            if typed_pressure is not None and "nothing condenses" in message:
                # No t_sat was typed, so it is the pressure that may lack its unit.
                message = message.partition(" A bare number")[0]
                if not _has_unit(typed_pressure):
                    message += (
                        " A bare pressure is in pascals: write another unit out, as in "
                        f'pressure = "{self.pressure:g} kPa".'
                    )
            raise InputError(message) from None

    @classmethod
    def from_mapping(cls, mapping: Mapping[str, Any]) -> Self:
        """Build a case from a file's keys, or from the same laid flat as a sweep's columns are."""
        keys = keyed(mapping, _FLAT_KEYS)
        if keys.get("radius") is not None and keys.get("diameter") is not None:
            raise InputError(_BOTH_SIZES)
        for table, names in _TABLES.items():
            if flat := {name: keys.pop(name) for name in names if name in keys}:
                keys[table] = _with_flat_keys(table, keys.get(table), flat)
        return super().from_mapping(keys)

    def to_mapping(self) -> dict[str, Any]:
        """The case in SI as plain data that `from_mapping` accepts."""
        keys = super().to_mapping()
        if self.diameter is not None:
            del keys["radius"]
        return keys

    def check(self) -> None:
        self._check_size()
        self._check_cold_side()
        if self.shear not in METHODS[self.method]:
            able = " or ".join(f'"{name}"' for name, laws in METHODS.items() if self.shear in laws)
            raise InputError(
                f"method {self.method} does not support {self.shear} shear; use method = {able}"
            )
        if self.g < SMALLEST and self.method == "nusselt":
            raise InputError("g: method nusselt needs gravity to drain the film")
        if self.g < SMALLEST and self.u_inf < SMALLEST:
            raise InputError("g and u_inf are both zero, so nothing drains the film")
        if self.intervals:
            check_grid(self.intervals, self.shear)
        state = resolve(self.fluid, self.t_sat, self.pressure, self.t_wall)
        for name, cold in self.cold_side.items():
            if state.t_sat - cold < LEAST_DELTA_T:
                if name == "t_coolant_out":
                    raise InputError(
                        f"t_coolant_out ({cold:g} K) must be below the saturation temperature "
                        f"({state.t_sat:g} K): no length of tube warms a coolant that far"
                    )
                check_wall(cold, state.t_sat, name)
                raise InputError(f"{name} must be at least 1e-9 K below the saturation temperature")
        if self.shear == "two-phase":
            for name in ("mu_v", "rho_v"):
                if not state.properties.get(name):
                    raise InputError(f"fluid: two-phase shear needs {name}, above zero; give it")
        object.__setattr__(self, "state", state)

    def _check_size(self) -> None:
        if self.diameter is not None:
            if self.radius not in (None, self.diameter / 2):  # dataclasses.replace passes both
                raise InputError(_BOTH_SIZES)
            object.__setattr__(self, "radius", self.diameter / 2)
        elif self.radius is None:
            raise InputError("missing key: radius or diameter (outer size of the tube)")

    def _check_cold_side(self) -> None:
        coolant = [name for name in self.cold_side if name != "t_wall"]
        if not coolant and self.h_coolant is None:
            if self.t_wall is None:
                raise InputError(
                    "missing key: t_wall (wall temperature), or h_coolant with t_coolant_in and "
                    "t_coolant_out"
                )
        elif self.t_wall is not None:
            other = coolant[0] if coolant else "t_coolant"
            raise InputError(
                f"give t_wall, or {other} with h_coolant, not both: the coolant fixes the wall"
            )
        elif not coolant:
            raise InputError(
                "missing key: t_coolant_in and t_coolant_out, or t_coolant, which h_coolant needs"
            )
        elif self.h_coolant is None:
            raise InputError(
                "missing key: h_coolant (wall and coolant together, per outer area), "
                f"which {coolant[0]} needs"
            )
        elif self.method == "gaddis-series":
            raise InputError(
                f"{coolant[0]}: gaddis-series covers only part of the tube, so it cannot find the "
                'wall temperature; use method = "dufort-frankel" or "spectral"'
            )
        elif coolant != ["t_coolant"]:
            self._check_warming()

    def _check_warming(self) -> None:
        inlet, outlet = self.t_coolant_in, self.t_coolant_out
        if self.t_coolant is not None:
            raise InputError("give t_coolant, or t_coolant_in with t_coolant_out, not both")
        if inlet is None or outlet is None:
            missing, given = WARMING if inlet is None else WARMING[::-1]
            raise InputError(f"missing key: {missing}, which {given} needs")
        if outlet < inlet:
            hint = f" {celsius_hint('t_coolant_out', outlet)}" if inlet - outlet > 150 else ""
            raise InputError(
                f"t_coolant_out ({outlet:g} K) must not be below t_coolant_in ({inlet:g} K): "
                f"the vapour warms the coolant.{hint}"
            )

    @cached_property
    def cold_side(self) -> Mapping[str, float]:
        """Those temperatures of the wall and the coolant that are given, by key, in K."""
        return {name: kelvin for name in _COLD_KEYS if (kelvin := getattr(self, name)) is not None}

    @cached_property
    def problem(self) -> Problem:
        """The tube as the solvers take it, in SI units. It needs `t_wall`."""
        if self.t_wall is None:
            raise InputError("t_wall is not known until this case is solved: see its result")
        # Solvers form ratios with these two even under asymptotic shear, which never uses mu_v.
        properties = {"mu_v": SMALLEST} | self.state.properties
        properties["rho_v"] = max(properties["rho_v"], SMALLEST * properties["rho_l"])
        delta_t = self.state.t_sat - self.t_wall
        return Problem(
            radius=self.radius, u_inf=self.u_inf, delta_t=delta_t, g=self.g, **properties
        )

    @property
    def intervals(self) -> tuple[int, int] | None:
        """The grid as `dufort_frankel` takes it."""
        return None if self.grid is None else (self.grid.n_omega, self.grid.n_phi)


_FLAT_KEYS = frozenset(CylinderCase.key_specs()).union(*_TABLES.values())

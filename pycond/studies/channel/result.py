"""The outputs of the channel study."""

from dataclasses import dataclass

from pycond.core.plot import Plot
from pycond.core.result import Result, Table, output
from pycond.studies.channel.case import ChannelCase
from pycond.studies.channel.plots import plots


@dataclass(frozen=True, kw_only=True)
class ChannelResult(Result):
    """What `solve` finds for a channel.

    Flows and heats are those of one wall and half the channel, per metre of width.
    ``outputs()`` lists every field with its unit and meaning.

    Attributes
    ----------
    liquid_flow_out, t_wall_out, film_thickness_out : float
        The condensate flow (kg/s/m), wall temperature (K) and film thickness (m) at the outlet.
    heat_to_coolant, heat_released : float
        The heat that crosses the wall, and the heat that the stream gives up, in W/m. They are
        equal in the corrected model only.
    stations, profiles : Table
        Values along the channel, and across it at five heights.
    variations, variation_stations : Table or None
        The outlet values and the stations of each run under `vary`.
    """

    case: ChannelCase
    liquid_flow_out: float = output("kg/s/m", "condensate flow at the outlet")
    t_wall_out: float = output("K", "wall temperature at the outlet")
    film_thickness_out: float = output("m", "film thickness at the outlet")
    heat_to_coolant: float = output("W/m", "heat that crosses the wall")
    heat_released: float = output("W/m", "latent and sensible heat that the stream gives up")
    nu_mean: float | None = output("", "mean sensible Nusselt number, on R and T_inlet − T_surface")
    z_wet: float | None = output("m", "first station at which vapour condenses")
    mass_imbalance: float = output("", "(gas out + liquid out − gas in)/gas in")
    energy_imbalance: float | None = output("", "(heat released − heat to coolant)/the larger")
    dew_point: float | None = output("K", "dew point at the inlet")
    u_inlet: float = output("m/s", "inlet velocity")
    c_inlet: float = output("", "vapour mass fraction at the inlet")
    gas_flow_inlet: float = output("kg/s/m", "gas flow at the inlet")
    c_end: float = output("", "vapour mass fraction in an endless channel")
    gas_flow_end: float = output("kg/s/m", "gas flow in an endless channel")
    liquid_flow_end: float = output("kg/s/m", "condensate flow in an endless channel")
    pressure_gradient_end: float = output("Pa/m", "dP/dz in an endless channel")
    stations: Table = output("", "values along the channel")
    profiles: Table = output("", "values across the channel at five heights, axis first")
    variations: Table | None = output("", "outlet and end values of each run under [vary]")
    variation_stations: Table | None = output("", "values along the channel for those runs")

    def _plots(self) -> list[Plot]:
        return plots(self)

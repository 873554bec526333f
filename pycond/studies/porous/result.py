"""The outputs of the porous study."""

from dataclasses import dataclass

from pycond.core.plot import Plot
from pycond.core.result import Result, Table, output
from pycond.studies.porous.case import PorousCase
from pycond.studies.porous.plots import plots


@dataclass(frozen=True, kw_only=True)
class PorousResult(Result):
    """What `solve` finds for a porous-coated wall.

    Lengths across the channel are in units of its half-width A, velocities in U0, and flows in
    U0·A. ``outputs()`` lists every field with its meaning.

    Attributes
    ----------
    delta_out, film_out : float
        The thickness at the outlet of coating and film together, and of the film alone.
    nu_out, nu_mean : float
        The Nusselt number on A and the liquid's conductivity: at the outlet, and its mean.
    flow_over_condensed : float
        The flow gained over the flow condensed, which is 1 if mass is conserved.
    stations, profiles : Table
        Values along the wall, and across the layers at four stations.
    variations, variation_stations : Table or None
        The outlet values and the stations of each run under `vary`.
    """

    case: PorousCase
    delta_out: float = output("", "δ/A at the outlet, from the wall: coating plus film")
    film_out: float = output("", "the film alone at the outlet, (δ − H)/A")
    flow_out: float = output("", "liquid flow at the outlet, in coating and film")
    flow_inlet: float = output("", "liquid that the coating drains at the inlet")
    nu_out: float = output("", "local Nusselt number at the outlet, on A and the liquid's λ")
    nu_mean: float = output("", "its mean over the wall")
    flow_over_condensed: float = output("", "flow gained over the flow that the heat condenses")
    stations: Table = output("", "values along the wall")
    profiles: Table = output("", "u and θ from the wall to the surface, at four stations")
    variations: Table | None = output("", "outlet values of each run under [vary]")
    variation_stations: Table | None = output("", "δ along the wall for those runs")

    def _plots(self) -> list[Plot]:
        return plots(self)

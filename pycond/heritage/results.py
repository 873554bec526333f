"""What the 1991 program gives back: planes, a whole run, or a stop."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from pycond.core.display import Sheet, card
from pycond.core.errors import SolverError
from pycond.core.result import Variant
from pycond.harness.tracing.labelled.record import Trace
from pycond.heritage.choices import Arithmetic, Edition
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.plane import Plane
from pycond.heritage.plots import plots

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

NOTICE = "As published in 1991: historical results, physically wrong. `pycond run` corrects them."


class Start(NamedTuple):
    """The film's thickness (m) and flow (m²/s) on the start planes A and B."""

    delta: float
    deltb: float
    psia: float
    psib: float


@dataclass(kw_only=True)
class LegacyRun:
    """What a run of the 1991 program computed, exactly, as doubles. As published: physically wrong.

    Attributes
    ----------
    edition, arithmetic, inputs
        What `run_legacy` was given.
    status, stop_message : str
        "ok" and nothing, or the kind of stop and its cause.
    start : Start or None
        The thicknesses (m) and flows (m²/s) on planes A and B.
    start_planes, planes : dict of Plane
        The profiles of planes "a" and "b", and of each marched plane by degree, from 4.
    psi, nusselt : dict of float
        By degree: the film's flow (m²/s), and the Nusselt number, which only the listing computes.
    files : dict of str
        The text of each file FOR00n.DAT.
    trace : Trace or None
        Every assignment, if it was asked for.

    Examples
    --------
    >>> import pycond
    >>> pycond.run_legacy(z1=10)
    <LegacyRun, as published, tables edition in vax: ok, film 1.64e-06 m thick at 10°>
    """

    variant: ClassVar[Variant] = "as published"

    edition: Edition
    arithmetic: Arithmetic
    inputs: LegacyInputs
    status: str = "ok"
    start: Start | None = None
    start_planes: dict[str, Plane] = field(default_factory=dict)
    planes: dict[int, Plane] = field(default_factory=dict)
    psi: dict[int, float] = field(default_factory=dict)
    nusselt: dict[int, float] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    trace: Trace | None = None
    stop_message: str = ""

    def __repr__(self) -> str:
        outcome = self.status
        if self.planes:
            last = max(self.planes)
            outcome += f", film {self.planes[last].y[-1]:.3g} m thick at {last}°"
        return f"<LegacyRun, as published, {self.edition} edition in {self.arithmetic}: {outcome}>"

    def _repr_html_(self) -> str:
        values = self.inputs.values()
        inputs = [(k, values[k], key.unit, key.doc) for k, key in self.inputs.key_specs().items()]
        headings = ["plane", "thickness (m)", "flow ψ (m²/s)"]
        headings += ["NUSSELT (–)"] if self.nusselt else []
        stations = [row[: len(headings)] for row in stations_of(self)]
        return card(
            f"The 1991 program, {self.edition} edition",
            variant=self.variant,
            summary=f"Arithmetic: {self.arithmetic}. Status: {self.status}.",
            warnings=filter(None, [NOTICE, self.stop_message]),
            sheets=[Sheet("", headings, stations)] * bool(stations)
            + [Sheet("Inputs", ("name", "value", "unit", "meaning"), inputs, folded=True)],
        )

    def plot(self, *names: str, ax: "Axes | None" = None) -> "Figure":
        """Draw the film round the tube, and the profiles across it.

        Parameters
        ----------
        *names : str
            Any of "thickness", "flow", "velocity" and "temperature". The default is all.
        ax : matplotlib.axes.Axes, optional
            Your own axes, to draw one named plot into.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> import pycond
        >>> pycond.run_legacy().plot("thickness").axes[0].get_ylabel()
        'film thickness δ (µm)'
        """
        from pycond.core.drawing import draw

        described = plots(self.start_planes, self.planes, self.psi)
        return draw([plot.labelled(self.variant) for plot in described], names, ax)

    def to_dict(self) -> dict[str, Any]:
        """A summary that `json.dumps` accepts. The profiles are in `files` and `to_frame`."""
        planes = [
            {"plane": i, "thickness": y[-1], "psi": self.psi[i], "nusselt": self.nusselt.get(i)}
            for i, (_, _, y) in self.planes.items()
        ]
        return {
            "variant": self.variant,
            "notice": NOTICE,
            "edition": self.edition,
            "arithmetic": self.arithmetic,
            "status": self.status,
            "inputs": self.inputs.values(),
            "start": self.start and self.start._asdict(),
            "planes": planes,
        }

    def to_frame(self) -> "pd.DataFrame":
        """The march: one row for each plane and node, the wall being row 1."""
        import pandas as pd

        rows = [
            (number, row, *values)
            for number, plane in self.planes.items()
            for row, values in enumerate(zip(*plane, strict=True), 1)
        ]
        return pd.DataFrame(rows, columns=["plane", "row", "u", "T", "y"])


def stations_of(run: LegacyRun) -> list[tuple[str, float, float, float | None]]:
    """Name, thickness, flow and Nusselt number of the start planes, each tenth and the last."""
    if run.start is None:
        return []
    delta, deltb, psia, psib = run.start
    return [("A", delta, psia, None), ("B", deltb, psib, None)] + [
        (str(i), float(plane.y[-1]), run.psi[i], run.nusselt.get(i))
        for i, plane in run.planes.items()
        if i % 10 == 0 or i == max(run.planes)
    ]


class LegacyStop(SolverError):
    """The 1991 program stopped, trapped or would have run for ever.

    Attributes
    ----------
    status : str
        The kind of stop, such as "overflow".
    run : LegacyRun or None
        What `run_legacy` had finished by then.

    Examples
    --------
    >>> import pycond
    >>> try:
    ...     pycond.run_legacy("listing")
    ... except LegacyStop as stop:
    ...     print(stop.status, max(stop.run.planes))
    overflow 63
    """

    run: LegacyRun | None = None


class MarchedPlanes(NamedTuple):
    """Finished planes by number, with ψ at the interface and the listing's Nusselt number."""

    planes: dict[int, Plane]
    psi: dict[int, float]
    nusselt: dict[int, float]
    stop: LegacyStop | None

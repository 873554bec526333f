"""What the 1991 program gives back: planes, a whole run, or a stop."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from pycond.core.arrays import Floats
from pycond.core.errors import SolverError
from pycond.core.result import Variant
from pycond.harness.trace import Trace
from pycond.heritage.choices import Arithmetic, Edition
from pycond.heritage.inputs import LegacyInputs

if TYPE_CHECKING:
    import pandas as pd

NOTICE = "As published in 1991: historical results, physically wrong. `pycond run` corrects them."


class Plane(NamedTuple):
    """Values across the film, the wall first."""

    u: Floats
    t: Floats
    y: Floats


class Start(NamedTuple):
    delta: float
    deltb: float
    psia: float
    psib: float


@dataclass(kw_only=True)
class LegacyRun:
    """What a run computed, exactly, as doubles. As published: physically wrong."""

    variant: ClassVar[Variant] = "as published"

    edition: Edition
    arithmetic: Arithmetic
    inputs: LegacyInputs
    status: str = "ok"
    start: Start | None = None
    start_planes: dict[str, Plane] = field(default_factory=dict, repr=False)  # "a" and "b"
    planes: dict[int, Plane] = field(default_factory=dict, repr=False)  # by degree, from 4
    psi: dict[int, float] = field(default_factory=dict, repr=False)
    nusselt: dict[int, float] = field(default_factory=dict, repr=False)  # `listing` only
    files: dict[str, str] = field(default_factory=dict, repr=False)  # FOR00n.DAT → its text
    trace: Trace | None = field(default=None, repr=False)
    stop_message: str = ""

    def to_dict(self) -> dict[str, Any]:
        """A summary that `json.dumps` accepts. The profiles are in `files` and `to_frame`."""
        return {
            "variant": self.variant,
            "notice": NOTICE,
            "edition": self.edition,
            "arithmetic": self.arithmetic,
            "status": self.status,
            "inputs": self.inputs.values(),
            "start": self.start and self.start._asdict(),
            "planes": [
                {
                    "plane": i,
                    "thickness": plane.y[-1],
                    "psi": self.psi[i],
                    "nusselt": self.nusselt.get(i),
                }
                for i, plane in self.planes.items()
            ],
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


class LegacyStop(SolverError):
    """The 1991 program stopped, trapped or would have run for ever.

    From `run_legacy`, `run` holds what it had finished by then.
    """

    run: LegacyRun | None = None

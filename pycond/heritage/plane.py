"""One section across the film."""

from typing import NamedTuple

from pycond.core.arrays import Floats


class Plane(NamedTuple):
    """Velocity `u` (m/s), temperature `t` (°C) and height `y` (m) of each node, the wall first."""

    u: Floats
    t: Floats
    y: Floats

    def first(self, rows: int) -> "Plane":
        return Plane(self.u[:rows], self.t[:rows], self.y[:rows])

"""What the two compiled marches share: a grid, the accuracy promised, and a film's totals."""

from typing import Literal, NamedTuple

Intervals = tuple[int, int]  # n_omega, n_phi

PROMISED_ERROR = 1e-3
USABLE_ERROR = 1e-2
# How the Fortran's entry points name the source as written, with and without its trace.
READABLE_CODES = {"traced": -2, "readable": -1}


def doubts(error: float) -> tuple[str, ...]:
    """A warning, if the finest grids leave more than the promised error."""
    if error <= PROMISED_ERROR:
        return ()
    return (f'the mean is only within about {error:.1%}; try method = "spectral"',)


class Mean(NamedTuple):
    """The totals of a solved film, without its local values.

    Attributes
    ----------
    nu_mean_attached : float
        The mean of Nu = 2R·q/(k·ΔT) from the top of the tube to `end_deg`.
    end_deg : float
        The angle of separation in degrees, or 180 if nothing separates.
    separation : {"film", "vapour"} or None
        The layer that separates.
    flow_end : float
        The condensate on one side of the tube at `end_deg`, in kg/s per metre of tube.
    error_estimate : float
        The estimated relative error of the mean. It covers the numerics, and not the model.
    warnings : tuple of str
        What the solver has to say about its accuracy.

    Examples
    --------
    >>> from pycond.cylinder.dufort_frankel import solve_many
    >>> from pycond.cylinder.problem import THESIS
    >>> [mean] = solve_many([THESIS], [None], threads=1)
    >>> round(mean.nu_mean_attached), mean.end_deg, mean.separation
    (2389, 180.0, None)
    """

    nu_mean_attached: float
    end_deg: float
    separation: Literal["film", "vapour"] | None
    flow_end: float
    error_estimate: float
    warnings: tuple[str, ...]

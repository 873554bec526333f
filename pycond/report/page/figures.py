"""The thesis' figures V-1 to V-10, from the 1991 program and from the corrected solver."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from pycond.core.plot import Curve, Plot
from pycond.cylinder.collocation.groups import Groups
from pycond.cylinder.problem import Problem
from pycond.cylinder.spectral.march import march
from pycond.cylinder.spectral.solver import RESOLUTIONS
from pycond.heritage import LegacyRun, LegacyStop, run_legacy
from pycond.heritage.plane import Plane
from pycond.heritage.recompute import start_tables
from pycond.report.page.chart import ANGLE, Chart, charts
from pycond.report.page.runs import Runs, thickness_of

SPEEDS = (2, 10, 20)  # m/s, the three that the thesis states
_HOT_DELTA_T = 30.0  # K, of figures V-9 and V-10

Profiles = Mapping[int, Plane]  # by degree


class Pair(NamedTuple):
    published: Chart
    corrected: Chart


class Figures(NamedTuple):
    pairs: dict[str, Pair]  # by the thesis' number
    published: Profiles
    corrected: Profiles
    listings: dict[int, LegacyRun]  # by vapour speed
    mean_nu: float  # corrected
    start_degrees: list[float]  # where the program really put planes A and B


def section(runs: Runs) -> Figures:
    problem, t_wall = runs.corrected().case.problem, runs.published.inputs.tw
    starts = start_tables(runs.backend, "vax")
    # The captions put planes A and B at Δx and 2Δx, and Δx is one degree.
    old = {1: starts["start-a-10k"], 2: starts["start-b-10k"]} | runs.published.planes
    old_hot = {1: starts["start-a-30k"], 2: starts["start-b-30k"]}
    new = corrected_profiles(problem, t_wall, (1, 2, 10, 50, 100, 160, 179))
    new_hot = corrected_profiles(problem._replace(delta_t=_HOT_DELTA_T), t_wall, (1, 2))
    listings = {speed: _listing(runs, speed) for speed in SPEEDS}
    pairs = {
        "V-1": _apart(_velocity(old, (1, 2)), _velocity(new, (1, 2))),
        "V-2": _apart(_temperature(old, (1,)), _temperature(new, (1,))),
        "V-3": _apart(_velocity(old, (10, 50, 160)), _velocity(new, (10, 50, 160))),
        "V-4": _apart(_shape(old, (10, 50, 100, 160, 180)), _shape(new, (10, 50, 100, 160, 179))),
        "V-5": _thickness(runs),
        "V-7": _nusselt(runs, listings),
        "V-9": _apart(_temperature(old_hot, (1, 2)), _temperature(new_hot, (1, 2))),
        "V-10": _apart(_velocity(old_hot, (1, 2)), _velocity(new_hot, (1, 2))),
    }
    start_degrees = runs.published_film.phi_deg[:2].tolist()
    return Figures(pairs, old, new, listings, runs.corrected().nu_mean_attached, start_degrees)


def corrected_profiles(problem: Problem, t_wall: float, degrees: tuple[int, ...]) -> Profiles:
    """From the spectral march, which gives any angle; a result keeps only a few fixed ones."""
    solution = march(Groups.of(problem, "asymptotic"), "asymptotic", RESOLUTIONS[2])
    equations, planes = solution.equations, {}
    for angle, state in zip(degrees, solution.at(np.radians(degrees)), strict=True):
        d, w, theta = state[equations.d.start], state[equations.w], state[equations.theta]
        profile = equations.groups.profile(angle, equations.film, d, w, theta)
        planes[angle] = Plane(profile.u, t_wall + profile.theta * problem.delta_t, profile.y)
    return planes


def _listing(runs: Runs, speed: float) -> LegacyRun:
    """The printed listing, as far as it gets."""
    try:
        return run_legacy("listing", uinf=speed, backend=runs.backend)
    except LegacyStop as stop:
        if stop.run is None:
            raise
        return stop.run


def _plot(x_label: str, y_label: str, curves: Iterable[Curve], log_y: bool = False) -> Plot:
    title = f"{y_label} against {x_label}"
    return Plot(
        name="", title=title, x_label=x_label, y_label=y_label, curves=tuple(curves), log_y=log_y
    )


def _apart(published: Plot, corrected: Plot) -> Pair:
    """Each on its own axes: on common ones the published curves would vanish."""
    return Pair(*charts(published), *charts(corrected))


def _velocity(planes: Profiles, degrees: Iterable[int]) -> Plot:
    curves = (Curve(f"{i}°", planes[i].y * 1e6, planes[i].u * 1e3) for i in degrees)
    return _plot("distance from the wall y (µm)", "velocity u (mm/s)", curves)


def _shape(planes: Profiles, degrees: Iterable[int]) -> Plot:
    curves = (Curve(f"{i}°", planes[i].y / planes[i].y[-1], planes[i].u * 1e3) for i in degrees)
    return _plot("fraction of the film y/δ (–)", "velocity u (mm/s)", curves)


def _temperature(planes: Profiles, degrees: Iterable[int]) -> Plot:
    curves = (Curve(f"{i}°", planes[i].y * 1e6, planes[i].t) for i in degrees)
    return _plot("distance from the wall y (µm)", "temperature T (°C)", curves)


def _corrected_label(runs: Runs, speed: float) -> str:
    angle = runs.corrected(speed).separation_deg
    return f"{speed} m/s" + (f", separates at {angle:.0f}°" if angle else "")


def _thickness(runs: Runs) -> Pair:
    published = {"any vapour speed": runs.published_film}
    corrected = {_corrected_label(runs, u): thickness_of(runs.corrected(u)) for u in SPEEDS}
    plots = [
        _plot(
            ANGLE,
            "thickness δ (µm), logarithmic",
            (Curve(label, film.phi_deg, film.delta * 1e6) for label, film in films.items()),
            log_y=True,
        )
        for films in (published, corrected)
    ]
    return Pair(*charts(*plots))


def _nusselt(runs: Runs, listings: Mapping[int, LegacyRun]) -> Pair:
    published = [
        Curve(f"{u} m/s, ends at {max(run.nusselt)}°", [*run.nusselt], [*run.nusselt.values()])
        for u, run in listings.items()
    ]
    stations = {_corrected_label(runs, u): runs.corrected(u).stations for u in SPEEDS}
    corrected = [Curve(label, table["phi_deg"], table["nu"]) for label, table in stations.items()]
    return Pair(*charts(*(_plot(ANGLE, "local Nu (–)", side) for side in (published, corrected))))

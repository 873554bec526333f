"""Defects of the listing's sweep across the film, and of its interface node."""

from pycond.core.erratum import Catalogue, Effect
from pycond.heritage.errata.bench import (
    INPUTS,
    MICRON,
    PLANE,
    assigned,
    denny_velocity,
    run,
    sound_film,
    sound_scalars,
    sound_step,
)
from pycond.heritage.mending import Replace, mended
from pycond.heritage.routines import Routines

_MIDDLE = 12  # the node at ω = 0.48
_NO_SWEEP = [Replace(f"step.{name}", "0 * dx") for name in ("uc", "tc", "yc")]
_CENTRAL_SOURCE = [Replace(label, "i - 1", part="i") for label in ("step.gravity", "step.a")]
_NODE_BELOW = Replace("step.c1-below", "tb[j - 1]", part="tb[j + 1]")
# The trapezoidal rule for u, not for 1/u, so that it holds at the wall too.
_WHOLE_STEP = Replace("step.dyc", "2 * dw * psic / (uc[j] + uc[j - 1])")
_SQUARE_ROOT = [Replace(f"quadratic.x{n}", "delta", part="deta") for n in (1, 2)]


_catalogue = Catalogue("listing")


@_catalogue.erratum(
    title="The sweep is marked as comment",
    printed="A C before each line from DO 40 to the end of the page. The next page is live, "
    "and jumps to a label on this one.",
    meant="Live code. The marks are probably the OCR's.",
    where="STEP, and the loop that calls it",
    certainty="inferred",
)
def _commented_march() -> list[Effect]:
    no_sweep = mended(*_NO_SWEEP)
    wrong, right = (len(run(each, "listing", z1=10).planes) for each in (no_sweep, mended()))
    return [Effect("planes finished up to 10°, without the sweep and with it", wrong, right)]


@_catalogue.erratum(
    title="The first new plane is numbered 4, and stands at 3°",
    printed="DO 40 I=4,Z1, with the angle I*TETA, after start planes at Δx and 2Δx.",
    meant="I=3, unless the missing page set the start planes at 2° and 3°.",
    where="main program, DO 40; @quadratic.uv",
    certainty="inferred",
)
def _first_plane() -> list[Effect]:
    speeds = []
    for i in (4, 3):
        routines = mended()
        routines.quadratic(i, **sound_scalars("quadratic", 3, uinf=INPUTS.uinf))
        speeds += assigned(routines, "quadratic.uv")
    return [Effect("outer vapour speed on the first new plane", speeds[0], speeds[1], "m/s")]


@_catalogue.erratum(
    title="Gravity and pressure are taken on the new plane",
    printed="SIN(I*TETA) and SIN(2*I*TETA), where I is plane C.",
    meant="I-1: every other term of equation (14) is centred on plane B.",
    where="STEP, @step.gravity and @step.a",
)
def _source_plane() -> list[Effect]:
    effects = []
    for i in (4, PLANE):
        wrong, right = (
            sound_step(routines, i).u[_MIDDLE] for routines in (mended(), mended(*_CENTRAL_SOURCE))
        )
        effects.append(
            Effect(f"u in mid-film, one step of a sound film to {i}°", wrong, right, "m/s")
        )
    return effects


@_catalogue.erratum(
    title="The energy equation reads the node above twice",
    printed="(UB(J)+UB(J-1))*(TB(J+1)-0.5*TA(J))",
    meant="TB(J-1), as in equation (21). As printed, the film never feels the cold wall.",
    where="STEP, @step.c1-below",
)
def _temperature_neighbour() -> list[Effect]:
    wrong, right = (sound_step(routines).t[1] for routines in (mended(), mended(_NODE_BELOW)))
    return [Effect("T next to the wall, one step of a sound film", wrong, right, "°C")]


@_catalogue.erratum(
    title="The step in y is halved, and taken on the old plane",
    printed="DYC(J)=(0.5*DW*PSIB)/UB(J)",
    meant="Δy = ψ·Δω/u on plane C, equation (35). The half may be left from a mean of two "
    "velocities.",
    where="STEP, @step.dyc",
)
def _y_step() -> list[Effect]:
    wrong, right = (sound_step(each).y[-2] / MICRON for each in (mended(), mended(_WHOLE_STEP)))
    return [Effect("y of the last interior node, sound film at 60°", wrong, right, "µm")]


@_catalogue.erratum(
    title="The profiles never advance",
    printed="UA(J)=UB(J), UB(J)=UC(J) and the same for T, after the J loop has ended.",
    meant="A loop over J around them. As printed, each plane is computed from the two start "
    "planes, which is why all sixteen march tables show nearly the same u and T.",
    where="main program, after statement 50",
)
def _frozen_planes() -> list[Effect]:
    planes = run(Routines("python"), "tables", z1=90).planes
    wrong = planes[90].u[_MIDDLE] / planes[10].u[_MIDDLE]
    right = sound_film(90).plane.u[_MIDDLE] / sound_film(10).plane.u[_MIDDLE]
    return [Effect("u in mid-film at 90° over u at 10°, against Nusselt's", wrong, right)]


@_catalogue.erratum(
    title="The interface quadratic is not equation (38)",
    printed="u² + (BB − UC(Z2-2))·u − UV·BB = 0, with BB from PSIC-PSIA.",
    meant="3u² + (BB + UC(Z2-2) − 4·UC(Z2-1))·u − UV·BB = 0, with BB from "
    "3*PSIC-4*PSIB+PSIA. The printed form is a first-order version of the same condition.",
    where="QUADRATIC, @quadratic.bb-top and @quadratic.bb1",
)
def _interface_equation() -> list[Effect]:
    return [
        Effect(
            f"interface u of a sound film, vapour at {speed} m/s, root mended",
            mended(*_SQUARE_ROOT).quadratic(PLANE, **sound_scalars("quadratic", uinf=speed)),
            denny_velocity(speed),
            "m/s",
        )
        for speed in (0, 20)
    ]


@_catalogue.erratum(
    title="The discriminant stands in for its square root",
    printed="DELTA=SQRT(DETA), then X1=ABS((-BB1-DETA)/2.).",
    meant="DELTA, one letter away, in X1 and X2.",
    where="QUADRATIC, @quadratic.x1 and @quadratic.x2",
)
def _discriminant() -> list[Effect]:
    scalars = sound_scalars("quadratic")
    wrong, right = (each.quadratic(PLANE, **scalars) for each in (mended(), mended(*_SQUARE_ROOT)))
    return [Effect("interface u of a sound film at 60°", wrong, right, "m/s")]


ERRATA = tuple(_catalogue)

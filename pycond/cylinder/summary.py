"""A solved tube in the order in which a person reads it: the question, the answer, the rest."""

from typing import TYPE_CHECKING

from pycond.core.display import Row

if TYPE_CHECKING:
    from pycond.cylinder.result import CylinderResult

_ANSWER = (
    "h_tube", "h_tube_two_phase", "h_bank", "h_overall", "log_mean_difference", "duty",
    "condensate_flow", "t_wall",
)  # fmt: skip


def question(result: "CylinderResult") -> list[str]:
    """The fluid, the size and the temperatures, a line each."""
    case = result.case
    motion = f"flowing down at {case.u_inf:g} m/s" if case.u_inf else "still"
    pressure = f" and {result.pressure / 1000:.5g} kPa" if result.pressure else ""
    size = f"{2000 * case.radius:g} mm in diameter"
    if case.length:
        size += f" and {case.length:g} m long"
    count = "one, "
    if case.tubes * case.columns > 1:
        columns = "1 column" if case.columns == 1 else f"{case.columns} columns"
        count = f"{columns} of {case.tubes}, each "
    cold = f"Wall:    {_degrees(result.t_wall)}"
    if case.h_coolant is not None:
        temperatures = " to ".join(map(_degrees, case.cold_side.values()))
        cold = f"Coolant: {temperatures}, behind {case.h_coolant:g} W/m^2/K"
    return [
        f"Vapour:  {case.fluid.name or 'given properties'}, "
        f"saturated at {_degrees(result.t_sat)}{pressure}, {motion}",
        f"Tubes:   {count}{size}",
        cold,
    ]


def rows(result: "CylinderResult") -> tuple[list[Row], list[Row]]:
    """The answer and the details. A value that is empty, or repeats another, is left out."""
    case = result.case
    known = {
        item.name: Row(*item) for item in result.outputs() if isinstance(item.value, float | str)
    }
    repeated = {"t_sat", "pressure", "method"}
    if case.h_coolant is None:
        repeated.add("t_wall")
    else:
        solved = f"wall temperature, solved for: {result.t_wall - 273.15:.2f} °C"
        known["t_wall"] = known["t_wall"]._replace(meaning=solved)
    if case.tubes == 1:
        repeated.add("h_bank")
    else:
        law = f"mean h of the bank, with {case.inundation.capitalize()}'s inundation"
        if "h_bank" in known:
            known["h_bank"] = known["h_bank"]._replace(meaning=law)
    if result.nu_mean is not None:
        repeated |= {"h_mean_attached", "nu_mean_attached", "end_deg"}
    if result.separation:
        repeated.add("end_deg")
    kept = {name: row for name, row in known.items() if name not in repeated}
    answer = [kept.pop(name) for name in _ANSWER if name in kept]
    if "h_mean" in kept:
        answer.append(kept.pop("h_mean"))
    return answer, list(kept.values())


def _degrees(kelvin: float) -> str:
    return f"{kelvin:.2f} K ({kelvin - 273.15:.2f} °C)"

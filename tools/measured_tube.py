"""The tube against eleven measurements: python tools/measured_tube.py.

It prints the errors of each estimate, and draws docs/figures/measured-tube.svg.

The measurements are of steam on a tube of 14 mm, by T. Fujii, H. Uehara and C. Kurata, Int. J. Heat
Mass Transfer 15, 235 (1972), table 2. They are model-digitised from a plot in the FluidDissipation
library (BSD-3-Clause), and the paper itself was not seen. Each speed is derived from the plotted
Reynolds number. No constant of pycond is fitted to them.
"""

from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from pycond.cylinder import solve

FIGURE = Path(__file__).parents[1] / "docs" / "figures" / "measured-tube.svg"
DIAMETER = 0.014  # m
# t_sat (°C) and t_sat − t_wall (K) of a group → its vapour speeds (m/s) and their measured Nu.
MEASURED = {
    (22.36, 1.05): {28.6: 945, 34.1: 930, 34.8: 890, 55.7: 945, 68.6: 975, 71.0: 1250},
    (23.1, 1.45): {21.8: 788, 22.7: 655, 33.5: 994},
    (21.58, 1.96): {24.3: 785, 24.8: 711},
}
STYLES = {
    "h_tube, two-phase": ("#0072b2", "-", 2.5),
    "h_mean, two-phase": ("#0072b2", ":", 1.5),
    "h_tube, asymptotic": ("#d55e00", "-", 1.5),
    "h_mean, asymptotic": ("#d55e00", ":", 1.5),
    "Fujii, Uehara and Kurata": ("#009e73", "--", 1.5),
    "Shekriladze and Gomelauri": ("#666666", "-.", 1.2),
}


def estimates(celsius: float, delta_t: float, u_inf: float) -> dict[str, float]:
    """Nu of the whole tube, by each name in STYLES."""
    t_sat, nu = celsius + 273.15, {}
    for shear in ("two-phase", "asymptotic"):
        tube = solve(
            fluid="water", diameter=DIAMETER, t_sat=t_sat, t_wall=t_sat - delta_t, u_inf=u_inf,
            shear=shear,
        )  # fmt: skip
        for name in ("h_tube", "h_mean"):
            nu[f"{name}, {shear}"] = getattr(tube, name) * DIAMETER / tube.case.problem.k_l
    fits = dict(zip(tube.correlations["name"], tube.correlations["nu"], strict=True))
    nu["Fujii, Uehara and Kurata"] = fits["fujii-uehara-kurata"]
    nu["Shekriladze and Gomelauri"] = fits["shekriladze-gomelauri"]
    return nu


def errors() -> dict[str, list[float]]:
    """Each estimate over each measurement, less one."""
    points = [
        (estimates(*group, u_inf), measured)
        for group, speeds in MEASURED.items()
        for u_inf, measured in speeds.items()
    ]
    return {name: [nu[name] / measured - 1 for nu, measured in points] for name in STYLES}


def draw() -> Figure:
    figure = Figure(figsize=(9, 4.4), layout="constrained")
    speeds = np.linspace(10, 75, 27)
    panels = figure.subplots(1, len(MEASURED), sharey=True)
    for axes, ((celsius, delta_t), measured) in zip(panels, MEASURED.items(), strict=True):
        curves = [estimates(celsius, delta_t, u_inf) for u_inf in speeds]
        axes.plot(list(measured), list(measured.values()), "ko", zorder=3, label="measured")
        for name, (colour, dashes, width) in STYLES.items():
            values = [nu[name] for nu in curves]
            axes.plot(speeds, values, color=colour, ls=dashes, lw=width, label=name)
        axes.set_title(f"t_sat = {celsius + 273.15:.2f} K, ΔT = {delta_t} K", fontsize=10)
        axes.set_xlabel("vapour speed U (m/s)")
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("mean Nusselt number Nu = hD/k (–)")
    figure.suptitle("Steam on a 14 mm tube: measured, and computed (corrected)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def main() -> None:
    print("| Estimate | Mean error | Mean absolute error | Range |\n|---|--:|--:|--:|")
    for name, found in errors().items():
        spread = f"{min(found):+.0%} to {max(found):+.0%}"
        print(f"| {name} | {np.mean(found):+.0%} | {np.mean(np.abs(found)):.0%} | {spread} |")
    with mpl.rc_context({"svg.hashsalt": FIGURE.stem}):  # the same bytes each time
        draw().savefig(FIGURE, metadata={"Date": None})


if __name__ == "__main__":
    main()

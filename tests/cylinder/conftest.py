import numpy as np
import pytest

from pycond.cylinder.problem import Problem

# Rounded saturation properties: rho_l, rho_v, mu_l, mu_v, k_l, cp_l, h_fg.
FLUIDS = {
    "steam": (958, 0.6, 2.8e-4, 1.2e-5, 0.68, 4216, 2.257e6),
    "steam under vacuum": (998, 0.017, 1e-3, 1e-5, 0.6, 4180, 2.45e6),
    "steam at 85 bar": (712, 46, 8.6e-5, 2e-5, 0.55, 5750, 1.4e6),
    "R134a": (1147, 50, 1.6e-4, 1.2e-5, 0.075, 1500, 1.63e5),
    "carbon dioxide": (773, 194, 6.6e-5, 1.8e-5, 0.086, 4260, 1.52e5),
    "ethanol": (736, 1.65, 4.4e-4, 1e-5, 0.154, 2930, 8.5e5),
    "oil": (900, 1, 5e-3, 1e-5, 0.12, 2400, 3e5),  # Pr = 100
    "sodium": (740, 0.27, 1.7e-4, 2e-5, 49, 1270, 3.9e6),  # Pr = 0.0044
    "mercury": (12740, 3.9, 8.8e-4, 6e-5, 12.3, 136, 2.95e5),
}


@pytest.fixture(scope="session")
def tube():
    def make(fluid, radius, u_inf, delta_t):
        return Problem(*map(float, (radius, u_inf, delta_t, 9.81, *FLUIDS[fluid])))

    return make


@pytest.fixture(scope="session")
def seeded(tube):
    """200 problems: radius 2 to 200 mm, ΔT 0.5 to 60 K, still vapour to 100 m/s."""
    rng = np.random.default_rng(1991)
    return [
        tube(
            list(FLUIDS)[number % len(FLUIDS)],
            radius=10 ** rng.uniform(-2.7, -0.7),
            u_inf=rng.choice([0, *rng.uniform(0, 20, 2), 10 ** rng.uniform(-1, 2)]),
            delta_t=10 ** rng.uniform(-0.3, 1.8),
        )
        for number in range(200)
    ]

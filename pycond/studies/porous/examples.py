"""The dissertation's baseline and its nine parameter studies."""

import tomllib
from typing import Any

from pycond.studies.porous.case import PorousCase

_PRINTED = """\
reynolds = 1000           # U0·L/ν of the liquid
froude = 1e-3             # U0²/(g·L)
jakob = 1e-4              # cp·(Ts − Tw)/hfg
prandtl = 2
aspect = 125              # length over half-width, L/A
coating = 2e-3            # coating thickness, H/A
conductivity_ratio = 2.9  # λ_liquid/λ_effective
viscosity_ratio = 1e-7    # ν_liquid/ν_effective
porosity = 0.4
# The dissertation never gives the rest: these values are our choice.
darcy = 1e12              # A²/K, the inverse of the usual Darcy number: large if tight
forchheimer = 0.55
"""
_WATER = "density_ratio = 6e-4      # ρ_vapour/ρ_liquid, here water at 1 atm\n"
_DENSE = "density_ratio = 0.1       # ρ_vapour/ρ_liquid. Water's would fill the channel.\n"
_STUDIES = """\
conductivity_ratio = [1.5, 2.9, 6]
aspect = [100, 125, 150]
jakob = [5e-5, 1e-4, 2e-4]
froude = [5e-4, 1e-3, 1e-2]
coating = [1e-3, 2e-3, 4e-3]
prandtl = [1, 2, 4]
reynolds = [500, 1000, 2000]
porosity = [0.2, 0.4, 0.8]
viscosity_ratio = [1e-7, 1, 1e6]
"""
NINE_STUDIES: dict[str, list[float]] = tomllib.loads(_STUDIES)

EXAMPLES = {
    "porous": f"""\
# Condensation on a porous-coated wall, with the consistent closure. All keys are dimensionless.
study = "porous"
model = "corrected"       # "published" needs a density_ratio of about 0.01 or more
{_PRINTED}{_WATER}
# [grid]
# n_eta = 50              # intervals across each of the two layers
# n_x = 200               # steps along the wall
""",
    "porous-published": f"""\
# The same wall with the published closure, whose film ignores what the liquid can carry.
study = "porous"
model = "published"
{_PRINTED}{_DENSE}""",
    "porous-studies": f"""\
# The dissertation's nine parameter studies. Each list is run with everything else held.
study = "porous"
model = "published"       # with "corrected", the Froude number matters
{_PRINTED}{_DENSE}
[vary]                    # our values: the text names only the range of viscosity_ratio
{_STUDIES}""",
}


def baseline(**changes: Any) -> PorousCase:
    """The case of the `porous-published` example, with `changes`."""
    return PorousCase(**{"model": "published", **tomllib.loads(_PRINTED + _DENSE), **changes})

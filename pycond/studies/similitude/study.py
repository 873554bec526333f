"""Similitude as `pycond run` sees it."""

from pycond.core.study import Study
from pycond.studies.similitude.case import SimilitudeCase
from pycond.studies.similitude.solver import solve

_SPHERE = """\
# The drag of a sphere in water, from a model in a wind tunnel: example 1 of the course notes.
study = "similitude"
repeating = ["D", "V", "rho"]   # optional

# Each variable and its unit, the one sought first. Letter case counts.
[variables]
F = "N"
D = "m"
V = "m/s"
rho = "kg/m^3"
nu = "m^2/s"

# Optional. A bare number is in the unit declared above; a string carries its own, as in "15 cm".
# A value that is given on one side only is computed for the other.
[model]
F = 25
D = 0.15
rho = 1.2
nu = 1.5e-5

[prototype]
D = 0.4
V = 2.5
rho = 1000
nu = 1.3e-6
"""

_PIPE = """\
# The pressure drop along a rough pipe.
study = "similitude"
repeating = ["V", "rho", "D"]

[variables]
dp = "Pa"
L = "m"
roughness = "m"
mu = "Pa*s"
V = "m/s"
rho = "kg/m^3"
D = "m"
"""

_CONVECTION = """\
# Forced convection in a pipe. The groups are the numbers of Nusselt, Prandtl and Reynolds.
# Without `repeating`, they are those of Stanton, Reynolds and Péclet.
study = "similitude"
repeating = ["D", "mu", "rho", "k"]

[variables]
h = "W/(m^2*K)"
cp = "J/(kg*K)"
V = "m/s"
D = "m"
mu = "Pa*s"
rho = "kg/m^3"
k = "W/(m*K)"
"""

STUDY = Study(
    name="similitude",
    title="Dimensional analysis and similitude",
    case_type=SimilitudeCase,
    solve=solve,
    examples={
        "similitude": _SPHERE,
        "similitude-pipe": _PIPE,
        "similitude-convection": _CONVECTION,
    },
)

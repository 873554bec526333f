"""The flat plate as `pycond run` sees it."""

from pycond.core.study import Study
from pycond.studies.flat_plate.case import FlatPlateCase
from pycond.studies.flat_plate.solver import solve

_AIR = """\
# Air along a hot plate, laminar and then turbulent: example 2 of the course notes.
# A bare number is SI (metres, kelvin); a string carries its unit, as in "140 degC".
study = "flat-plate"
model = "corrected"             # exact laminar laws; or "published", the course's formulas
regime = "mixed"                # or "laminar", "turbulent"
re_transition = 5e5
length = 6.0                    # m, along the flow
width = 1.5                     # m
u_inf = 8.0                     # m/s
t_inf = 293.15                  # K
t_wall = 413.15                 # K
# x = [0.5, 1.0, 3.0]           # m; ten even stations by default

# Properties at the mean of the two temperatures.
kinematic_viscosity = 2.548e-5  # m^2/s; or mu, with rho
k = 0.02953                     # W/m/K
prandtl = 0.7154                # or cp, with rho
# rho = 0.823                   # kg/m^3; add it to get the drag
"""

_OIL = """\
# Hot oil along a cold plate, by the course's own formulas.
study = "flat-plate"
model = "published"
length = "5 m"
u_inf = "2 m/s"
t_inf = "60 degC"
t_wall = "20 degC"
kinematic_viscosity = "242 mm^2/s"
rho = "876 kg/m^3"
k = "0.144 W/m/K"
prandtl = 2870
"""

STUDY = Study(
    name="flat-plate",
    title="Forced convection along a flat plate",
    case_type=FlatPlateCase,
    solve=solve,
    examples={"flat-plate": _AIR, "flat-plate-oil": _OIL},
)

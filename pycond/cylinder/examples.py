"""The commented cases that `pycond example` prints."""

_THESIS = """\
# The tube of the 1991 thesis, solved correctly.
# Run it with: pycond run FILE
# A bare number is SI (metres, kelvin); a string carries its unit, as in "110 degC".
study = "cylinder"
method = "dufort-frankel"   # or "spectral", "gaddis-series", "nusselt"
shear = "asymptotic"        # the thesis' law; for design work, use "two-phase"
radius = 0.1                # m
u_inf = 2.0                 # m/s, vapour flowing downwards
t_sat = 383.15              # K
t_wall = 373.15             # K
g = 9.81                    # m/s^2

# The thesis' values; its k_l and cp_l are not those of water at these temperatures.
# For a real fluid, replace them all with: name = "water"
[fluid]
rho_l = 962.0               # kg/m^3
rho_v = 0.9                 # kg/m^3
mu_l = 3.03992e-4           # Pa*s
mu_v = 1.25e-5              # Pa*s
k_l = 0.581                 # W/m/K
cp_l = 1000.0               # J/kg/K
h_fg = 2.25e6               # J/kg

# Without a grid, one is chosen and the result is extrapolated.
# [grid]
# n_omega = 25              # intervals across the film
# n_phi = 18000             # steps over 180 degrees
"""

_STEAM = """\
# Steam on a condenser tube, with properties from CoolProp.
study = "cylinder"
shear = "two-phase"         # solves the vapour's boundary layer too
diameter = "25 mm"
u_inf = "5 m/s"             # the vapour's speed, downwards
pressure = "0.1 bar"        # absolute; or t_sat = "45.8 degC"
t_wall = "40 degC"

[fluid]
name = "water"
# k_l = "0.63 W/m/K"        # any property given here overrides CoolProp's
"""

_REFRIGERANT = """\
# A column of eight tubes in still R134a.
study = "cylinder"
shear = "two-phase"         # it matters once the vapour moves: try u_inf = "1 m/s"
diameter = "0.75 inch"
t_sat = "40 degC"
t_wall = "38 degC"
tubes = 8                   # h_bank is the mean of the column

[fluid]
name = "R134a"
"""

_LIQUID_METAL = """\
# Round figures for sodium, a liquid metal with Pr = 0.005.
# CoolProp has no liquid metals, so every property is given.
# The resistance of the interface itself, which matters for metals, is not modelled.
study = "cylinder"
shear = "two-phase"
diameter = "20 mm"
u_inf = "5 m/s"
t_sat = "1100 K"
t_wall = "1098 K"

[fluid]
rho_l = 756.0
rho_v = 0.17
mu_l = 1.9e-4
mu_v = 2.0e-5
k_l = 50.0
cp_l = 1270.0
h_fg = 3.9e6
"""

_TWO_PHASE = """\
# Fast steam, in which the film separates.
# The two-phase law solves the vapour's boundary layer too.
study = "cylinder"
shear = "two-phase"
diameter = "25 mm"
u_inf = "20 m/s"
t_sat = "100 degC"
t_wall = "90 degC"

[fluid]
name = "water"
"""

_BANK = """\
# A water-cooled bank of 60 tubes in R134a, with its duty.
# The wall temperature is solved for.
study = "cylinder"
shear = "two-phase"
diameter = "19 mm"
length = "2 m"
tubes = 6                   # in each vertical column
columns = 10
inundation = "kern"         # or "nusselt", which gives a lower duty
t_sat = "40 degC"
t_coolant_in = "27 degC"    # the log-mean difference from t_sat is used
t_coolant_out = "33 degC"
h_coolant = "4 kW/m^2/K"    # wall, fouling and coolant together, per outer area

[fluid]
name = "R134a"
"""

EXAMPLES = {
    "cylinder": _THESIS,
    "steam": _STEAM,
    "refrigerant": _REFRIGERANT,
    "liquid-metal": _LIQUID_METAL,
    "two-phase": _TWO_PHASE,
    "bank": _BANK,
}

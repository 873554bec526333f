"""Commented cases for `pycond example`."""

IMPEDANCE_EXAMPLES = {
    "impedance": """\
# Water in laminar flow through a tube, with a heater on part of its length.
study = "impedance"
flow = "graetz"             # or "plug-tube"; without radius, "plug-plate", "laminar-plate"
                            # or "turbulent-plate"
radius = "2 mm"             # tubes only
velocity = 0.1              # mean, m/s
k_fluid = 0.6               # W/m/K
diffusivity = 1.45e-7       # m²/s
# prandtl = 7               # for the warning on turbulence; the plates' correlations need it
# t_inlet = "20 degC"       # for the warnings on absolute zero and on the speed of sound
flux = "5 kW/m^2"           # or wall_rise, in K above the inlet, to get the flux
heated = [0.2, 0.6]         # m; leave out to heat everything from x = 0
x = [0.1, 0.25, 0.4, 0.6, 0.8, 1.0]
""",
    "impedance-wall-temperature": """\
# Air over a plate whose temperature rises, holds, then falls: where does the flux reverse?
study = "impedance"
flow = "laminar-plate"      # from Nu = 0.332·Re^0.5·Pr^(1/3); a [correlation] table replaces it
prandtl = 0.71
velocity = 3.0
k_fluid = 0.026
diffusivity = 2.2e-5
wall_x = [0.0, 0.2, 0.6, 1.0]       # m; straight lines join the samples, a repeat makes a jump
wall_rise = [0.0, 30.0, 30.0, 5.0]  # K above the free stream
x = [0.1, 0.2, 0.4, 0.6, 0.8, 1.0]
""",
    "impedance-transient": """\
# Figure 11 of Degiovanni and Rémy: a strip of a tube is heated for a short time.
# With r0²/a = 1 s and U·r0²/a = 1 m, x and t are the paper's reduced variables.
study = "impedance"
flow = "plug-tube"          # transients need plug flow
radius = "1 mm"
velocity = 1.0
k_fluid = 1.0
diffusivity = 1e-6
flux = "10 kW/m^2"
heated = [0.01, 0.07]
duration = 0.07             # s; leave out to keep heating
t = [0.02, 0.06, 0.1]       # s
x = [0.02, 0.05, 0.08, 0.12]
""",
    "impedance-axial-diffusion": """\
# A liquid metal creeping through a heated tube: heat also travels upstream.
study = "impedance"
flow = "plug-tube"
axial_diffusion = true
radius = "5 mm"
velocity = "2 cm/s"
k_fluid = 70.0
diffusivity = 6e-5
flux = "100 kW/m^2"
heated = [0.0, 0.02]
x = [-0.01, -0.005, 0.0, 0.01, 0.02, 0.04]
""",
}

_CONJUGATE = """\
# Degiovanni and Rémy, section IX, {title}.
# The plate is heated on its back, and cooled on its face by a uniform flow.
study = "conjugate-plate"
velocity = {velocity:<14}# m/s
k_fluid = {k_fluid:<15}# W/m/K
diffusivity = {diffusivity:<11}# of the fluid, m²/s
thickness = "10 mm"
k_wall = {k_wall:<16}# W/m/K
flux = {flux:<18}# W/m²
heated = [{start}, 1.0]      # start and end of the heater, m
x = [{start}, {middle}, 1.0, 1.25]
"""
_AIR = {"velocity": 1.0, "k_fluid": 0.026, "diffusivity": "2e-5", "flux": 100.0}
_WATER = {"velocity": 0.35, "k_fluid": 0.6, "diffusivity": "1e-7", "flux": 10000.0}

CONJUGATE_EXAMPLES = {
    "conjugate-plate": _CONJUGATE.format(
        title="third case: air on a conducting plate", k_wall=10.0, start=0.5, middle=0.75, **_AIR
    ),
    "conjugate-plate-water": _CONJUGATE.format(
        title="first case: water on steel", k_wall=50.0, start=0.1, middle=0.55, **_WATER
    ),
    "conjugate-plate-glass": _CONJUGATE.format(
        title="second case: air on a poor conductor", k_wall=1.0, start=0.1, middle=0.55, **_AIR
    ),
}

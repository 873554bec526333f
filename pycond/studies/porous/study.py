"""Registers the porous-coated wall with `pycond run`."""

from pycond.core.study import Study
from pycond.studies.porous.case import PorousCase
from pycond.studies.porous.examples import EXAMPLES
from pycond.studies.porous.solver import solve

STUDY = Study(
    name="porous",
    title="Condensation in a porous-coated channel",
    case_type=PorousCase,
    solve=solve,
    examples=EXAMPLES,
)

"""Registers the channel with `pycond run`."""

from pycond.core.study import Study
from pycond.studies.channel.case import ChannelCase
from pycond.studies.channel.examples import EXAMPLES
from pycond.studies.channel.solver import solve

STUDY = Study(
    name="channel",
    title="Humid air condensing in a vertical channel",
    case_type=ChannelCase,
    solve=solve,
    examples=EXAMPLES,
)

"""pycond lessons"""

import os
import shlex
import subprocess
from importlib.util import find_spec
from pathlib import Path

import click

from pycond.cli.common import argument, force_option


@click.command
@argument(
    "folder",
    type=Path,
    default="lessons",
    metavar="[DIR]",
    help="Where to put the notebooks; by default lessons.",
)
@force_option
def command(folder: Path, force: bool) -> None:
    """Copy out six lessons as notebooks, each with an exercise and its solution.

    \b
    Example:
      pycond lessons class
      jupyter notebook class
    """
    from pycond.lessons import copy_lessons

    for path in copy_lessons(folder, force=force):
        print(path)
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    print(f"\nOpen them with: {join(['jupyter', 'notebook', str(folder)])}")
    if not find_spec("notebook"):
        print("Install Jupyter first, with pycond's `lessons` extra or: pip install notebook")

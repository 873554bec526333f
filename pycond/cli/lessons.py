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
@click.option("--no-solutions", is_flag=True, help="Write the student edition.")
@force_option
def command(folder: Path, force: bool, no_solutions: bool = False) -> None:
    """Copy out six lessons as notebooks, each with three exercises and their solutions.

    \b
    Example:
      pycond lessons teacher
      pycond lessons class --no-solutions
      jupyter notebook class
    """
    from pycond.lessons import copy_lessons

    for path in copy_lessons(folder, force=force, solutions=not no_solutions):
        print(path)
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    print(f"\nOpen them with: {join(['jupyter', 'notebook', str(folder)])}")
    if not find_spec("notebook"):
        print("Install Jupyter first, with pycond's `lessons` extra or: pip install notebook")

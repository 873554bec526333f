"""Prints what pycond requires, one to a line, as pip reads it."""

import argparse
import re
import tomllib
from pathlib import Path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extras", nargs="*", help="add what these extras require")
    parser.add_argument("--build", action="store_true", help="the tools that build the Fortran")
    parser.add_argument("--lowest", action="store_true", help="pin each to its lower bound")
    given = parser.parse_args()
    settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    if given.build:
        needs = settings["build-system"]["requires"] + settings["dependency-groups"]["wrapping"]
    else:
        needs = settings["project"]["dependencies"]
    for extra in given.extras:
        needs += settings["project"]["optional-dependencies"][extra]
    for need in needs:
        print(re.sub(r">=([\d.]+).*", r"==\1", need) if given.lowest else need)


if __name__ == "__main__":
    main()

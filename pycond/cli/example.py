"""pycond example"""

import sys

import click

from pycond.cli.common import argument, print_columns


@click.command
@argument("name", default="cylinder", help="Which example; by default cylinder.")
@click.option("--list", "list_", is_flag=True, help="Name and describe every example.")
def command(name: str, list_: bool) -> None:
    """Print a commented case file to start from.

    \b
    Example:
      pycond example --list
      pycond example channel > channel.toml
    """
    from pycond.api import example, example_studies

    if list_:
        rows = [
            (name, study.examples[name].strip().partition("\n")[0].lstrip("# "))
            for name, study in example_studies().items()
        ]
        print_columns(rows, "<<")
    else:
        # TOML is UTF-8 whatever the terminal's encoding.
        sys.stdout.buffer.write(example(name).strip().encode() + b"\n")

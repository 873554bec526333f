"""pycond example"""

import sys
import textwrap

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
        studies = example_studies()
        width, rows = 98 - max(map(len, studies)), []
        for listed, study in studies.items():
            title = study.examples[listed].strip().partition("\n")[0].lstrip("# ")
            first_sentence = title.partition(". ")[0] if len(title) > width else title
            rows.append((listed, textwrap.shorten(first_sentence, width, placeholder=" ...")))
        print_columns(rows, "<<")
    else:
        # TOML is UTF-8 whatever the terminal's encoding.
        sys.stdout.buffer.write(example(name).strip().encode() + b"\n")

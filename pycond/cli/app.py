"""Assembles the commands and turns errors into exit statuses."""

import io
import os
import sys
import warnings
from difflib import get_close_matches
from importlib import import_module
from textwrap import fill

import click

from pycond import __version__
from pycond.cli.common import print_json
from pycond.core.errors import ExtensionError, PycondError

# The commands by job. Each is a module of this package with a Click `command`.
_JOBS = {
    "The 1991 program, as published": {
        "reproduce": "Recompute the printed tables, and score them.",
        "legacy": "Run the 1991 program on your own inputs.",
        "verify": "Check pycond's own Fortran against its own Python twin.",
    },
    "Test your own code": {
        "compare": "You have two outputs: do their numbers agree?",
        "diverge": "You have a program and its port: which statement is wrong?",
        "trace": "You have one program: save its values, for diverge.",
        "check": "You have ported pycond's Fortran: does your port agree with it?",
    },
    "Solve a problem, corrected unless the case says otherwise": {
        "example": "Print a commented case file to start from.",
        "run": "Solve one case: a tube, a bank or a companion study.",
        "sweep": "Solve many tubes, one for each row of a table.",
    },
    "Teach": {
        "report": "Write the story of the 1991 program as one web page.",
        "errata": "List the defects of the publications, or measure one.",
        "lessons": "Copy out six notebooks with exercises.",
    },
}
COMMANDS = tuple(name for commands in _JOBS.values() for name in commands)
_INTERRUPTED = 130  # as a shell reports Ctrl-C


class _Commands(click.Group):
    """Imports only the command that is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            nearest = get_close_matches(cmd_name, COMMANDS, n=1)
            hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
            raise click.UsageError(f"No such command {cmd_name!r}.{hint}", ctx)
        command: click.Command = import_module(f"pycond.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, COMMANDS))
        for job, commands in _JOBS.items():
            with formatter.section(job):
                formatter.write_dl([(name.ljust(width), text) for name, text in commands.items()])


def _print_version(context: click.Context, _: click.Parameter, asked: bool) -> None:
    if not asked:
        return
    from pycond.harness.tracing.labelled.compiled import build

    print(f"pycond {__version__}")
    try:
        facts = build()
    except ExtensionError as error:
        print(fill(f"Back end: python only, because {error}", 100))
    else:
        print(f"Back end: fortran\nCompiler: {facts.compiler}\nFlags: {facts.flags}")
    context.exit()


@click.group(
    cls=_Commands,
    context_settings={
        "help_option_names": ["-h", "--help"],
        "show_default": True,
        "max_content_width": 100,
    },
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_version,
    help="Show the version, back end, compiler and flags.",
)
def app() -> None:
    """Film condensation on a horizontal tube: the 1991 program, as published and corrected.

    \b
    Example:
      pycond reproduce
      pycond example > tube.toml && pycond run tube.toml
    """


def _print_error_document(status: str, message: str) -> None:
    """With --json, even a failure leaves one document on standard output."""
    if "--json" in sys.argv[1 : sys.argv.index("--") if "--" in sys.argv else None]:
        print_json({"status": status, "error": message})


def _warning_line(message: Warning | str, *_: object, **__: object) -> str:
    """Without the line of source that Python would quote."""
    return f"pycond: warning: {message}\n"


def main() -> None:
    warnings.formatwarning = _warning_line
    if isinstance(sys.stdout, io.TextIOWrapper):  # its encoding may lack Greek letters
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            sys.exit(app(prog_name="pycond", standalone_mode=False) or 0)
        except click.ClickException as error:
            error.show()
            _print_error_document("error", error.format_message())
            sys.exit(2)
        except click.Abort as stop:
            sys.exit(_INTERRUPTED if isinstance(stop.__context__, KeyboardInterrupt) else 1)
        finally:
            sys.stdout.flush()
    except OSError as error:  # commands report their own files, so this is standard output
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit flushes again
        if not isinstance(error, BrokenPipeError):
            print(f"pycond: {error}", file=sys.stderr)
        sys.exit(2)
    except PycondError as error:
        _print_error_document(getattr(error, "status", "error"), str(error))
        print(f"pycond: {error}", file=sys.stderr)
        sys.exit(error.exit_status)

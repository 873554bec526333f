"""What `pycond trace` and `pycond diverge` share."""

import click

from pycond.cli.common import integer
from pycond.core.trace_limits import TRACE_SECONDS, TRACE_VALUES

only_option = click.option(
    "--only", multiple=True, metavar="ROUTINE", help="Just this routine. May be repeated."
)
limit_option = click.option(
    "--limit", type=integer, default=TRACE_VALUES, help="The most values to record from a program."
)
timeout_option = click.option(
    "--timeout",
    type=float,
    default=TRACE_SECONDS,
    metavar="SECONDS",
    help="Stop a program after this.",
)
input_option = click.option(
    "--input", "stdin", metavar="FILE", help="Take the standard input from this file."
)


class WithArguments(click.Command):
    """Keeps the words after `--` for the user's program, in the context's `args`."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        cut = args.index("--") if "--" in args else len(args)
        super().parse_args(ctx, args[:cut])
        ctx.args = args[cut + 1 :]
        return ctx.args

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "[-- ARGUMENTS]"]

"""pycond errata"""

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from pycond.cli.common import argument, json_option, needing_fortran, print_columns, print_json
from pycond.core.errors import InputError, unknown

if TYPE_CHECKING:
    from pycond.core.erratum import Effect, Erratum

_WIDTH = 100
_INDENT = 11


@click.command
@argument("name", required=False, metavar="[ID]", help="The erratum to run; list all if none.")
@click.option(
    "--study",
    metavar="NAME",
    help="List only the ids that begin with NAME: listing, tables, thesis, channel, …",
)
@json_option
def command(name: str | None, study: str | None, as_json: bool) -> None:
    """List the defects of the publications, or run one and show wrong beside right.

    \b
    Example:
      pycond errata --study listing
      pycond errata listing-sine-power
    """
    from pycond.registry import errata

    if name is not None and study is not None:
        raise InputError("give an erratum's id or --study, not both")
    chosen = errata()
    if study is not None:
        chosen = _of_study(chosen, study)
    if name is None:
        if as_json:
            print_json({"errata": [_described(erratum) for erratum in chosen.values()]})
        else:
            _print_list(list(chosen.values()))
        return
    erratum = _find(chosen, name)
    with needing_fortran(erratum.id):
        effects = erratum.experiment()
    if as_json:
        print_json(_described(erratum) | {"effects": [_measured(effect) for effect in effects]})
    else:
        _print_one(erratum, effects)


def _of_study(errata: dict[str, "Erratum"], study: str) -> dict[str, "Erratum"]:
    chosen = {key: each for key, each in errata.items() if each.study == study.strip().lower()}
    if not chosen:
        raise unknown("study", study, dict.fromkeys(each.study for each in errata.values()))
    return chosen


def _find(errata: dict[str, "Erratum"], name: str) -> "Erratum":
    word = name.strip().lower()
    if word in errata:
        return errata[word]
    if any(word == each.study for each in errata.values()):
        raise InputError(
            f"{word!r} is a study: list its errata with `pycond errata --study {word}`"
        )
    containing = [key for key in errata if word in key]
    if 0 < len(containing) <= 5:
        raise InputError(
            f"unknown erratum {name!r}; did you mean {' or '.join(map(repr, containing))}?"
        )
    raise InputError(f"{unknown('erratum', name, errata)} `pycond errata` lists them all.")


def _described(erratum: "Erratum") -> dict[str, Any]:
    keys = ("id", "study", "title", "printed", "meant", "where", "certainty")
    return {key: getattr(erratum, key) for key in keys}


def _measured(effect: "Effect") -> dict[str, Any]:
    return vars(effect) | {"wrong": float(effect.wrong), "right": float(effect.right)}


def _print_list(errata: Sequence["Erratum"]) -> None:
    indent = max(len(erratum.id) for erratum in errata) + 2
    for before, erratum in zip([errata[0], *errata], errata, strict=False):
        if before.study != erratum.study:
            print()
        mark = " (inferred)" if erratum.certainty == "inferred" else ""
        _print_wrapped(erratum.id, erratum.title + mark, indent)
    print(f"\n{len(errata)} errata. To run one: pycond errata {errata[0].id}")


def _print_one(erratum: "Erratum", effects: Sequence["Effect"]) -> None:
    _print_wrapped("", f"{erratum.id}: {erratum.title}", 0)
    print()
    for heading in ("printed", "meant", "where", "certainty"):
        _print_wrapped(heading.capitalize(), getattr(erratum, heading), _INDENT)
    print()
    rows = [("", "As published", "Corrected", "Unit")]
    rows += [(each.quantity, *_told_apart(each.wrong, each.right), each.unit) for each in effects]
    room = _WIDTH - sum(2 + max(len(row[column]) for row in rows) for column in (1, 2, 3))
    lines = []
    for quantity, *values in rows:
        first, *rest = textwrap.wrap(quantity, room, subsequent_indent="  ") or [""]
        lines += [(first, *values), *((line, "", "", "") for line in rest)]
    print_columns(lines, "<>><")
    print("\nAs published: with this defect. Corrected: without it.")


def _print_wrapped(heading: str, text: str, indent: int) -> None:
    print(
        textwrap.fill(
            text,
            _WIDTH,
            initial_indent=heading.ljust(indent),
            subsequent_indent=" " * indent,
            break_on_hyphens=False,
        )
    )


def _told_apart(wrong: float, right: float) -> tuple[str, str]:
    """Five digits, or as many more as it takes to show a difference."""
    digits = next((n for n in range(5, 18) if f"{wrong:.{n}g}" != f"{right:.{n}g}"), 5)
    return f"{wrong:.{digits}g}", f"{right:.{digits}g}"

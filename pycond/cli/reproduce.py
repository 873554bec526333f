"""`pycond reproduce`."""

import math
import sys
import textwrap
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pycond.cli.common import (
    arithmetic_option,
    backend_option,
    force_option,
    json_option,
    print_columns,
    print_json,
)
from pycond.core.errors import InputError, unknown
from pycond.core.native import Backend
from pycond.core.printed import VERDICTS
from pycond.heritage.choices import ARITHMETICS, INGREDIENTS, Arithmetic

if TYPE_CHECKING:
    import pandas as pd

    from pycond.heritage.reproduction import Reproduction
    from pycond.heritage.scoring import Scored

_THESIS = "1991"
_MOST_FAILURES = 12


@click.command
@click.option(
    "--study",
    default=_THESIS,
    metavar="NAME",
    help="1991, nusselt, channel, porous, impedance, flat-plate, similitude, or all.",
)
@backend_option
@arithmetic_option("vax")
@click.option(
    "--march",
    type=click.Choice(ARITHMETICS),
    help="The march's arithmetic: micro if --arithmetic is vax, and otherwise the same.",
)
@click.option(
    "--without",
    type=click.Choice(list(INGREDIENTS)),
    multiple=True,
    metavar="NAME",
    help=f"Take an ingredient away from the micro march: {', '.join(INGREDIENTS)}.",
)
@click.option(
    "--table",
    metavar="NAME",
    help="Show one table beside the print, such as start-a-10k or march-040.",
)
@click.option(
    "--out", type=Path, metavar="DIR", help="Write computed.csv, and NAME.csv for other studies."
)
@force_option
@json_option
def command(
    study: str,
    backend: Backend,
    arithmetic: Arithmetic,
    march: Arithmetic | None,
    without: tuple[str, ...],
    out: Path | None,
    force: bool,
    as_json: bool,
    table: str | None = None,
) -> None:
    """Recompute the printed tables and score them.

    The 1991 tables are historical results, and physically wrong. The start tables came from a VAX
    and the march from a microcomputer, and by default each is computed in that machine's
    arithmetic. In another they do not match. Exit status: 0 reproduced, 1 not.

    \b
    Example:
      pycond reproduce
      pycond reproduce --table march-040
      pycond reproduce --march vax
      pycond reproduce --study all --out scores
    """
    from pycond import registry
    from pycond.files.output import refuse_overwrite, write_all
    from pycond.heritage.reference import require_table
    from pycond.heritage.reproduction import reproduce

    known = [_THESIS, *registry.COMPANIONS]
    word = {"cylinder": _THESIS, "conjugate-plate": "impedance"}.get(study.lower(), study.lower())
    if word not in (*known, "all"):
        raise unknown("study", study, [*known, "all"])
    names = known if word == "all" else [word]
    flags = {"--arithmetic": arithmetic != "vax", "--march": march, "--without": without}
    for flag, given in (flags | {"--table": table}).items():
        if given and _THESIS not in names:
            raise InputError(f"{flag} applies to the 1991 tables only, not to {word}")
    if table is not None:
        require_table(table)
    if table is not None and as_json:
        raise InputError("--table prints text, so it cannot be combined with --json")
    file_names = {name: "computed.csv" if name == _THESIS else f"{name}.csv" for name in names}
    if out is not None:
        refuse_overwrite(*(out / name for name in file_names.values()), force=force)

    documents, files = {}, {}
    for name in names:
        if name == _THESIS:
            thesis = reproduce(backend, arithmetic, march=march, without=without)
            documents[name], files[file_names[name]] = thesis.to_dict(), thesis.computed_csv()
            if not as_json:
                _print_thesis(thesis, table)
        else:
            scores = registry.reproduce_study(name)
            documents[name] = _companion_document(name, scores)
            files[file_names[name]] = scores.to_csv(index=False, lineterminator="\n")
            if not as_json:
                _print_companion(documents[name], in_full=word != "all")
    ok = all(document["ok"] for document in documents.values())
    if out is not None:
        write_all(out, files, force)
    if as_json:
        print_json({"ok": ok, "studies": documents} if word == "all" else documents[word])
    elif word != _THESIS:
        failed = ", ".join(name for name, document in documents.items() if not document["ok"])
        print("\nEvery verdict holds." if ok else f"\nNOT reproduced: {failed}.")
    sys.exit(0 if ok else 1)


def _print_thesis(result: "Reproduction", table: str | None) -> None:
    from pycond.heritage.results import NOTICE

    machines = f"{result.arithmetic} for the start tables, {result.march_arithmetic} for the march"
    print(f"{NOTICE}\nBack end: {result.backend}. Arithmetic: {machines}.")
    if result.without:
        print(textwrap.fill(f"The march runs without: {', '.join(result.without)}.", 100))
    if table is None:
        _print_scores(result)
    else:
        _print_beside(result, table)
    _print_totals(result)
    for value in result.failures[:_MOST_FAILURES]:
        print(f"DIFFERS {_described(value)}")
        if value.error is None:
            print(f"  {value.fault}")
    print("Reproduced." if result.ok else f"NOT reproduced: {len(result.failures)} values differ.")


def _print_beside(result: "Reproduction", table: str) -> None:
    from pycond.heritage.recompute import inferred_inputs

    rows = []
    for row, group in groupby((v for v in result.scored if v.table == table), lambda v: v.row):
        values = list(group)
        pairs = [text for value in values for text in (value.printed, value.computed)]
        differing = " ".join(value.column for value in values if value.printed != value.computed)
        marks = {value.mark for value in values}
        note = "missing" if "lost" in marks else "damaged" if "damaged" in marks else differing
        rows.append([str(row), *pairs, note])
    header = [f"{name} {side}" for name in "uTy" for side in ("printed", "computed")]
    print(f"\n{table}: u in m/s, T in °C, y in m. Row 1 is the wall, and is not counted.")
    print_columns([["row", *header, "differs"], *rows], ">>>>>>><")
    print(
        "\n{exact} of {compared} digit for digit in this table.".format_map(result.summary(table))
    )
    print(textwrap.fill(f"Inferred, not printed in the thesis: {inferred_inputs(table)}.", 100))


def _print_scores(result: "Reproduction") -> None:
    from pycond.heritage.recompute import INFERRED

    notes = {text: f"[{number}]" for number, text in enumerate(INFERRED.values(), 1)}
    header = ["table", "compared", "same digits", "worst u", "worst T", "worst y", "inferred", ""]
    rows = [
        [
            table["table"],
            table["compared"],
            table["exact"],
            *(f"{error:.1e}" if error else "0" for error in table["worst_error"].values()),
            notes[table["inferred"]],
            "ok" if table["ok"] else "DIFFERS",
        ]
        for table in result.tables()
    ]
    print()
    print_columns([header, *rows], "<>>>>><<")
    print("\nErrors are relative. Inferred from the tables, not printed in the thesis:")
    for text, mark in notes.items():
        print(textwrap.fill(f"{mark} {text}", 100, subsequent_indent="    "))
    _print_values("Unexplained, and held to these last digits:", result.unexplained)
    _print_values("Damaged in our OCR text of the thesis, and not compared:", result.damaged)


def _print_values(heading: str, values: Sequence["Scored"]) -> None:
    if values:
        print(f"\n{heading}", *map(_described, values), sep="\n  ")


def _described(value: "Scored") -> str:
    place = f"{value.table}, row {value.row}, column {value.column}"
    return f"{place}: printed {value.printed}, computed {value.computed}"


def _print_totals(result: "Reproduction") -> None:
    from pycond.heritage.recompute import PROVENANCE

    def score(*tables: str) -> str:
        return "{exact} of {compared}".format_map(result.summary(*tables))

    others = ", ".join(f"{name} {exact}" for name, exact in result.start_scores.items())
    start, march = (result.summary(tables)["boundary"] for tables in ("start", "march"))
    print(f"\nStart tables: {score('start')} digit for digit ({others}).")
    mild, hot = score("start", "10k"), score("start", "30k")
    print(f"  10 K: {mild}. 30 K, from seven inferred inputs: {hot}.")
    fitted = ", with one fitted input" if result.fitted else ""
    print(f"March tables: {score('march')} digit for digit{fitted}.")
    print(
        f"Of these, {start} start and {march} march values only repeat an input: T in the last row."
    )
    print(textwrap.fill(PROVENANCE, 100))


def _companion_document(name: str, scores: "pd.DataFrame") -> dict[str, Any]:
    numbers = scores.to_dict("records")
    for number in numbers:
        number["computed"] = None if math.isnan(number["computed"]) else number["computed"]
    counts = {verdict: int((scores["verdict"] == verdict).sum()) for verdict in VERDICTS}
    return {"study": name, "ok": bool(scores["holds"].all()), **counts, "numbers": numbers}


def _print_companion(document: dict[str, Any], in_full: bool) -> None:
    """Among other studies, only what is not simply reproduced is listed."""
    counts = ", ".join(
        f"{document[verdict]} {verdict}" for verdict in VERDICTS if document[verdict]
    )
    print("\n" + textwrap.fill(f"{document['study']}, as published: {counts}.", 100))
    rows = [
        [
            "  " + number["id"],
            number["printed"],
            "" if number["computed"] is None else f"{number['computed']:.8g}",
            number["unit"],
            (number["verdict"] if number["holds"] else "DIFFERS")
            + (f", right: {number['right']}" if number["right"] else ""),
        ]
        for number in document["numbers"]
        if in_full or not number["holds"] or number["verdict"] != "reproduced"
    ]
    if rows:
        print_columns([["  number", "printed", "computed", "unit", "verdict"], *rows], "<>><<")
    ids_by_note: dict[str, list[str]] = {}
    for number in document["numbers"] if in_full else ():
        if number["verdict"] not in ("reproduced", "erratum"):
            ids_by_note.setdefault(number["note"], []).append(number["id"])
    for note, ids in ids_by_note.items():
        names = ", ".join(ids) if len(ids) < 4 else f"{ids[0]} to {ids[-1]}"
        print(textwrap.fill(f"{names}: {note}", 100, subsequent_indent="  "))

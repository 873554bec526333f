"""`pycond reproduce`."""

import math
import sys
import textwrap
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
from pycond.heritage.choices import Arithmetic

if TYPE_CHECKING:
    import pandas as pd

    from pycond.heritage.reproduction import Reproduction

_THESIS = "1991"
_MOST_FAILURES = 12
_VERDICTS = ("reproduced", "erratum", "not-reproducible")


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
    "--out", type=Path, metavar="DIR", help="Write computed.csv, and NAME.csv for other studies."
)
@force_option
@json_option
def command(
    study: str,
    backend: Backend,
    arithmetic: Arithmetic,
    out: Path | None,
    force: bool,
    as_json: bool,
) -> None:
    """Recompute the printed tables and score them.

    The 1991 tables are historical results, and physically wrong. VAX rounding is their own; in
    another arithmetic they do not match. Exit status: 0 reproduced, 1 not.

    \b
    Example:
      pycond reproduce
      pycond reproduce --study all --out scores
    """
    from pycond import registry
    from pycond.files.output import refuse_overwrite, write_all
    from pycond.heritage.reproduction import reproduce

    known = [_THESIS, *registry.COMPANIONS]
    word = {"cylinder": _THESIS, "conjugate-plate": "impedance"}.get(study.lower(), study.lower())
    if word not in (*known, "all"):
        raise unknown("study", study, [*known, "all"])
    names = known if word == "all" else [word]
    if arithmetic != "vax" and _THESIS not in names:
        raise InputError(f"--arithmetic applies to the 1991 tables only, not to {word}")
    file_names = {name: "computed.csv" if name == _THESIS else f"{name}.csv" for name in names}
    if out is not None:
        refuse_overwrite(*(out / name for name in file_names.values()), force=force)

    documents, files = {}, {}
    for name in names:
        if name == _THESIS:
            thesis = reproduce(backend, arithmetic)
            documents[name], files[file_names[name]] = thesis.to_dict(), thesis.computed_csv()
            if not as_json:
                _print_thesis(thesis)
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


def _print_thesis(result: "Reproduction") -> None:
    from pycond.heritage.program import NOTICE
    from pycond.heritage.recompute import INFERRED

    print(f"{NOTICE}\nBack end: {result.backend}. Arithmetic: {result.arithmetic}.\n")
    notes = {text: f"[{number}]" for number, text in enumerate(INFERRED.values(), 1)}
    header = ["table", "compared", "same digits", "worst u", "worst T", "worst y", "inferred", ""]
    rows = [
        [
            table["table"],
            table["compared"],
            table["exact"],
            *(f"{error:.1e}" if error else "0" for error in table["worst_error"].values()),
            notes[table["inferred"]],
            ("ok" if table["ok"] else "DIFFERS") + " (1 damaged u left out)" * table["damaged"],
        ]
        for table in result.tables()
    ]
    print_columns([header, *rows], "<>>>>><<")
    print("\nErrors are relative. Inferred from the tables, not printed in the thesis:")
    for text, mark in notes.items():
        print(textwrap.fill(f"{mark} {text}", 100, subsequent_indent="    "))
    start, march = result.summary("start"), result.summary("march")
    scores = ", ".join(f"{name} {exact}" for name, exact in result.start_scores.items())
    worst = ", ".join(f"{column} {error:.1e}" for column, error in march["worst_error"].items())
    print(f"\nStart tables: {start['exact']} of {start['compared']} digit for digit ({scores}).")
    print(f"March tables: {march['exact']} of {march['compared']} digit for digit; worst {worst}.")
    for value in result.failures[:_MOST_FAILURES]:
        print(
            f"DIFFERS {value.table}, row {value.row}, column {value.column}: "
            f"printed {value.printed}, computed {value.computed} ({value.fault})"
        )
    print("Reproduced." if result.ok else f"NOT reproduced: {len(result.failures)} values differ.")


def _companion_document(name: str, scores: "pd.DataFrame") -> dict[str, Any]:
    numbers = scores.to_dict("records")
    for number in numbers:
        number["computed"] = None if math.isnan(number["computed"]) else number["computed"]
    counts = {verdict: int((scores["verdict"] == verdict).sum()) for verdict in _VERDICTS}
    return {"study": name, "ok": bool(scores["holds"].all()), **counts, "numbers": numbers}


def _print_companion(document: dict[str, Any], in_full: bool) -> None:
    """Among other studies, only what is not simply reproduced is listed."""
    counts = ", ".join(f"{document[verdict]} {verdict}" for verdict in _VERDICTS)
    print(f"\n{document['study']}, printed numbers as published: {counts}.")
    rows = [
        [
            "  " + number["id"],
            number["printed"],
            "" if number["computed"] is None else f"{number['computed']:.8g}",
            number["unit"],
            "DIFFERS" if not number["holds"] else number["verdict"],
            f"right: {number['right']}" if number["right"] else "",
        ]
        for number in document["numbers"]
        if in_full or not number["holds"] or number["verdict"] != "reproduced"
    ]
    if rows:
        print_columns([["  number", "printed", "computed", "unit", "verdict", ""], *rows], "<>><<<")
    for number in document["numbers"] if in_full else ():
        if number["verdict"] == "not-reproducible":
            print(textwrap.fill(f"{number['id']}: {number['note']}", 100, subsequent_indent="  "))

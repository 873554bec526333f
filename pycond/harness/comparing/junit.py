"""JUnit XML, which CI servers display."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from pycond.core.errors import InputError, PycondError
from pycond.files.output import refuse_overwrite, write_atomic
from pycond.files.text import FilePath
from pycond.harness.comparing.outcome import Comparison
from pycond.harness.comparing.suite.summary import FolderComparison

Outcomes = dict[str, Comparison | PycondError]

_NOT_IN_XML = "[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]"


@contextmanager
def junit_report(path: FilePath | None, suite: str, force: bool) -> Iterator[Outcomes]:
    """Write the outcomes that the block adds, or the error it raises, if there is a `path`."""
    outcomes: Outcomes = {}
    if path:
        refuse_overwrite(path, force=force)
    try:
        yield outcomes
    except PycondError as error:
        if path:
            write_atomic(path, junit_xml(suite, {"could not compare": error}), force)
        raise
    if path:
        write_atomic(path, junit_xml(suite, outcomes), force)


def cases_of(outcome: Comparison) -> Outcomes:
    """One case for two files, and for two folders one for each file of the reference."""
    if not isinstance(outcome, FolderComparison):
        return {f"{outcome.candidate} against {outcome.reference}": outcome}
    cases: Outcomes = {**outcome.files, **{x: InputError(why) for x, why in outcome.errors.items()}}
    for name in outcome.missing:
        problem = f"{name} is missing from {outcome.candidate}"
        cases[name] = Comparison(reference=name, candidate=name, tolerance="", problems=(problem,))
    return dict(sorted(cases.items()))


def junit_xml(suite: str, outcomes: Mapping[str, Comparison | PycondError]) -> str:
    """One test case for each outcome: a difference is a failure, an exception an error."""
    from xml.etree import ElementTree  # late, since most commands write no XML

    root = ElementTree.Element("testsuites")
    cases = ElementTree.SubElement(root, "testsuite", name=suite, tests=str(len(outcomes)))
    for name, outcome in outcomes.items():
        case = ElementTree.SubElement(cases, "testcase", classname=suite, name=name)
        if isinstance(outcome, PycondError):
            detail = ElementTree.SubElement(case, "error", message=str(outcome))
        elif outcome.agrees:
            detail = ElementTree.SubElement(case, "system-out")
        else:
            detail = ElementTree.SubElement(case, "failure", message=outcome.summary)
        detail.text = str(outcome)
    for kind in ("failure", "error"):
        cases.set(f"{kind}s", str(len(cases.findall(f"testcase/{kind}"))))
    ElementTree.indent(root)
    text = re.sub(_NOT_IN_XML, "\ufffd", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'

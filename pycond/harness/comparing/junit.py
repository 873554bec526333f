"""JUnit XML, which CI servers display."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from xml.etree import ElementTree

from pycond.core.errors import PycondError
from pycond.files.output import refuse_overwrite, write_atomic
from pycond.files.text import FilePath
from pycond.harness.comparing.outcome import Comparison

_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


@contextmanager
def junit_report(path: FilePath | None, suite: str, force: bool) -> Iterator[dict[str, Comparison]]:
    """Write the outcomes that the block adds, or the error it raises, if there is a `path`."""
    outcomes: dict[str, Comparison] = {}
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


def junit_xml(suite: str, outcomes: Mapping[str, Comparison | PycondError]) -> str:
    """One test case for each outcome: a difference is a failure, an exception an error."""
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
    text = _NOT_IN_XML.sub("\ufffd", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'

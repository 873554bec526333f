"""Whatever a top-level function returns shows itself in a notebook."""

import importlib
import pkgutil
import shutil
import sys
import tomllib
from html.parser import HTMLParser

import matplotlib as mpl
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import pycond
from pycond import registry, verification
from pycond.core.result import Result
from pycond.harness.tracing import diverge, trace
from pycond.harness.tracing.labelled.divergence import first_divergence

# One line of a terminal.
WIDTH = 100


def solved(study):
    quick = {"method": "nusselt"} if study == "cylinder" else {}
    return pycond.run(tomllib.loads(pycond.example(study)), **quick)


def script(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def library(folder):
    if not shutil.which("gfortran"):
        pytest.skip("needs gfortran")
    return pycond.Fortran(script(folder, "half.f90", "function half(x)\nhalf = x/2\nend"))


def short_trace(arithmetic):
    return pycond.run_legacy("tables", z1=4, arithmetic=arithmetic, trace=True).trace


def one_verified_case():
    verdict = verification.judge(verification.pairings(random_cases=0)[0])
    return verification.Verification(verification.build(), 1991, (verdict,))


PLOTTED = {
    **{study: lambda _, study=study: solved(study) for study in registry.STUDIES},
    "legacy tables": lambda _: pycond.run_legacy("tables", z1=20),
    "legacy listing": lambda _: pycond.run_legacy("listing", z1=20),
}
OTHERS = {
    "table": lambda _: solved("cylinder").stations,
    "reproduction": lambda _: pycond.reproduce(),
    "comparison": lambda _: pycond.compare([1.0, 2.0], [1.0, 2.5]),
    "folder comparison": lambda folder: pycond.compare(script(folder, "a", "1.5").parent, folder),
    "check": lambda _: pycond.check([sys.executable, "-c", "print(1)"]),
    "verification": lambda _: one_verified_case(),
    "labelled divergence": lambda _: first_divergence(short_trace("vax"), short_trace("single")),
    "recording": lambda folder: trace(script(folder, "a.py", "x = 1.0"), folder / "a.trace"),
    "divergence": lambda folder: diverge(
        script(folder, "a.py", "x = 1.0"), script(folder, "b.py", "x = 2.0")
    ),
    "Fortran library": library,
    "Fortran routine": lambda folder: library(folder).half,
    "Fortran answer": lambda folder: library(folder).half(1.0),
    "erratum": lambda _: pycond.errata()["listing-integer-division"],
}


class Balance(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.open = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.open.append(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag


@pytest.mark.parametrize("name", [*PLOTTED, *OTHERS])
def test_it_has_a_short_repr_and_a_card_and_results_plot(name, tmp_path):
    thing = (PLOTTED | OTHERS)[name](tmp_path)
    assert len(repr(thing)) <= WIDTH
    assert "\n" not in repr(thing)
    assert " object at 0x" not in repr(thing)
    html = thing._repr_html_()
    assert "pycond-card" in html
    assert Balance(html).open == []
    if name not in PLOTTED:
        return

    mpl.use("agg")
    figure = thing.plot()
    pyplot.close(figure)
    assert isinstance(figure, Figure)
    variant = getattr(thing, "variant", "as published")
    assert f">{variant}<" in html
    assert figure.axes
    for axes in figure.axes:
        assert variant in " ".join(axes.get_title("left").lower().split())
        assert axes.lines
    labels = " ".join(axes.get_xlabel() + axes.get_ylabel() for axes in figure.axes)
    assert not ("(K)" in labels and "°C" in labels)


def test_every_class_of_result_is_among_those_tried():
    for module in pkgutil.walk_packages(pycond.__path__, "pycond."):
        if module.name.startswith(("pycond.cylinder", "pycond.studies")):
            importlib.import_module(module.name)
    classes = [cls for cls in Result.__subclasses__() if cls.__module__.startswith("pycond.")]
    assert len(classes) == len(registry.STUDIES)
    assert all(cls._plots is not Result._plots for cls in classes)

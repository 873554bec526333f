"""Cards, short reprs and drawing."""

from dataclasses import dataclass
from html.parser import HTMLParser

import matplotlib as mpl
import nbformat
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from nbclient import NotebookClient

from pycond import InputError
from pycond.core.case import Case
from pycond.core.display import Row, Sheet, card
from pycond.core.plot import Curve, Plot
from pycond.core.result import Result, Table, output
from pycond.report.draw import png_bytes

MARKUP = "<script>x</script> & \"'"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.texts.append(data)


def plot(*labels, name="p", **options):
    curves = tuple(Curve(label, [1, 2], [-i, -1]) for i, label in enumerate(labels))
    return Plot(name=name, title="$a^$", x_label="x (m)", y_label="y (–)", curves=curves, **options)


@dataclass(frozen=True, kw_only=True)
class WallResult(Result):
    drop: float = output("K", "temperature drop")
    profile: Table = output("", "across the wall")

    def _plots(self):
        return [plot("a", "b"), plot("c", name="q"), plot("", name="r")]


@pytest.fixture
def result():
    mpl.use("agg")
    x = np.ma.masked_equal(np.arange(1000.0), 1)
    yield WallResult(
        case=Case(), variant="corrected", drop=1 / 3, profile=Table(x=(x, "m")), warnings=("hot",)
    )
    pyplot.close("all")


def test_every_text_of_a_card_stays_text():
    page = Page(
        card(
            MARKUP,
            variant=MARKUP,
            summary=MARKUP,
            warnings=[MARKUP],
            rows=[Row(*[MARKUP] * 4)],
            sheets=[Sheet(MARKUP, [MARKUP], [[MARKUP]])],
            listing=MARKUP,
            notes=[MARKUP],
        )
    )
    assert "script" not in page.tags
    assert sum(MARKUP in text for text in page.texts) == 13


def test_a_dataclass_result_keeps_the_short_repr(result):
    assert repr(result) == "<WallResult corrected, drop=0.333333 K; 1 warning>"


def test_the_repr_of_a_wide_table_fits_one_line():
    text = repr(Table(**{f"column{i}": ([1], "m") for i in range(40)}))
    assert len(text) <= 100
    assert text.endswith(", ...; 1 row)")


def test_a_result_shows_units_warnings_and_the_ends_of_a_long_table(result):
    texts = Page(result._repr_html_()).texts
    assert {"corrected", "Warning: hot", "0.333333", "K", "x (m)", "none", "999"} <= set(texts)
    assert "… 980 more rows …" in texts
    assert "500" not in texts


def test_a_result_draws_its_plots_in_one_figure(result):
    figure = result.plot()
    assert isinstance(figure, Figure)
    assert pyplot.get_fignums() == [figure.number]
    assert [len(axes.lines) for axes in figure.axes] == [2, 1, 1]
    assert all("corrected" in axes.get_title("left") for axes in figure.axes)
    assert len(result.plot("q").axes) == 1
    with pytest.raises(InputError, match="Known: p, q, r"):
        result.plot("s")


def test_curves_laid_over_each_other_differ_in_colour_and_dash(result):
    figure, axes = pyplot.subplots()
    assert result.plot("q", ax=axes) is result.plot("q", ax=axes) is figure
    first, second = axes.lines
    assert first.get_color() != second.get_color()
    assert first.is_dashed() != second.is_dashed()
    with pytest.raises(InputError, match="name one of: p, q, r"):
        result.plot(ax=axes)


def test_a_picture_is_repeatable_whatever_the_settings():
    one = plot("_a", "<b>&", log_y=True)  # with nothing positive to show
    first = png_bytes(one)
    with mpl.rc_context({"font.size": 30}):
        assert png_bytes(one) == first


def test_a_notebook_shows_a_plot_once_however_it_is_called(tmp_path, monkeypatch):
    setup = (
        "from matplotlib import pyplot\n"
        "from pycond.core.drawing import draw\n"
        "from pycond.core.plot import Curve, Plot\n"
        "curves = (Curve('a', [1, 2], [3, 4]),)\n"
        "plots = [Plot(name='p', title='', x_label='', y_label='', curves=curves)]\n"
    )
    calls = [
        f"{setup}draw(plots)",
        "figure = draw(plots)",
        "figure",
        "draw(plots);",
        "draw(plots)\npyplot.show()",
        "_, axes = pyplot.subplots()\ndraw(plots, ax=axes)\ndraw(plots, ax=axes)",
    ]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, calls)])
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    NotebookClient(notebook, timeout=300).execute()
    pictures = [
        sum("image/png" in output.get("data", ()) for output in cell.outputs)
        for cell in notebook.cells
    ]
    assert pictures == [1] * len(calls)

"""What the page is made of, and the command that writes it."""

import re
import runpy
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pycond import InputError, load_table
from pycond.core.plot import Curve, Plot
from pycond.report.page import (
    build,
    build_report,
    code,
    figures,
    opening,
    steps,
    tables,
    tube,
    write_report,
)
from pycond.report.page.chart import charts
from pycond.report.page.runs import Runs, Thickness

WITHOUT_EXTENSION = (
    "import sys; sys.modules['_pycond_fortran'] = None; from pycond.cli import main; main()"
)


@pytest.fixture(scope="module")
def html(report_file):
    return report_file.read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def drawn():
    return figures.section(Runs("fortran"))


def part(html, name):
    return re.search(rf'<section id="{name}">.*?</section>', html, re.DOTALL)[0]


def test_the_page_is_small_and_refers_to_nothing_outside(report_file, html):
    assert report_file.stat().st_size < 5_000_000
    targets = re.findall(r'(?:href="|src="|url\()([^")]*)', html)
    ids = re.findall(r' id="([^"]*)"', html)
    assert len(ids) == len(set(ids))
    assert set(targets) - {f"#{name}" for name in ids} == {"data:,"}
    assert not re.search(r"https?:|@import|\bnan\b|\binf\b", html)


def test_the_eight_figures_with_captions_are_there(html):
    assert re.findall(r'id="figure-V-(\d+)"', html) == ["1", "2", "3", "4", "5", "7", "9", "10"]
    assert "NUSSELT = 280.94" in html


def test_the_headline_names_both_errors(html):
    assert re.search("<h1>.*too thin at the top.*too fat lower down</h1>", html)
    top, film = opening.section(Runs("fortran")), Runs("fortran").corrected_film
    # The printed table at 170° ends at the film's surface. 2e-5 is the march's drift in any single.
    printed = load_table("march-170")["y"].iloc[-1]
    assert top.too_thick_deg == 170
    assert top.too_thick == pytest.approx(printed / film.delta[170], rel=2e-5, abs=0)
    assert f">{top.too_thick:.1f}&nbsp;times too thick" in html


def test_it_says_what_was_inferred_and_that_the_figures_are_our_own(html):
    assert "13 numbers" in part(html, "tables")
    assert "As published" not in part(html, "figures")
    assert part(html, "figures").count(">1991 program, our drawing<") == 8
    assert re.search(r"just above\s+16.5&nbsp;m/s", html)


def test_the_factor_of_the_recurrence_is_why_the_film_ends_too_thick(html):
    low = steps.section(Runs("fortran"))
    assert low.low_unscaled < low.low_corrected < low.low_published
    # The recurrence's larger root. By 170° the other has decayed to (0.969/1.033)^167 = 3e-5 of it.
    assert 1 + low.growth == pytest.approx(1.001 + (1.001 * 0.001) ** 0.5, rel=3e-5, abs=0)
    assert "growing by 3.3% a degree" in part(html, "steps")


def test_progress_goes_to_standard_error_and_leaves_the_page_alone(html, capsys, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")  # Rich then takes the capture for a terminal
    monkeypatch.setenv("TERM", "xterm")
    assert build_report(progress=True) == html
    out, err = capsys.readouterr()
    assert out == ""
    assert "Computing the page" in err
    assert "6/6" in err


def test_the_numbers_follow_the_solvers(html, monkeypatch):
    from pycond.report.page import runs

    stronger = runs.EXAMPLES["cylinder"].replace("k_l = 0.581", "k_l = 0.7")
    monkeypatch.setitem(runs.EXAMPLES, "cylinder", stronger)
    changed = build_report()
    for number in ("65.8\xa0µm", "2,389", "144.9°", ">178&nbsp;times too thin"):
        assert number in html
        assert number not in changed
    assert part(changed, "tables") == part(html, "tables")


def test_the_command_needs_no_extension(html, tmp_path):
    command = [sys.executable, "-c", WITHOUT_EXTENSION, "report"]
    refused = subprocess.run([*command, "--backend", "fortran"], cwd=tmp_path, capture_output=True)
    assert refused.returncode == 2
    assert b"--backend python" in refused.stderr
    assert list(tmp_path.iterdir()) == []

    subprocess.run(command, cwd=tmp_path, check=True)
    twin = (tmp_path / "pycond-report.html").read_text(encoding="utf-8")
    assert part(twin, "tables") == part(html, "tables")
    assert part(twin, "steps") == part(html, "steps")
    assert "0 mismatches" in html
    assert "mismatches" not in twin
    assert "with the Python back end" in twin


def test_only_force_replaces_a_file(cli, tmp_path, html):
    old = tmp_path / "class.html"
    old.write_text("notes")
    refused = cli("report", "--out", old)
    assert (refused.returncode, old.read_text()) == (2, "notes")
    assert "--force" in refused.stderr
    assert cli("report", "--out", old, "--force").returncode == 0
    assert old.read_text(encoding="utf-8") == html


def test_bad_arguments_are_refused_before_any_work(tmp_path, monkeypatch):
    monkeypatch.setattr(build, "Runs", None)
    with pytest.raises(InputError, match="is a folder"):
        write_report(tmp_path)
    with pytest.raises(InputError, match="did you mean 'python'"):
        build_report("pyton")


@pytest.mark.parametrize(
    ("computed", "printed", "expected"),
    [
        ("101.6965", "101.6965", "101.6965"),
        ("9.0772919E-06", "9.0772937E-06", "9.07729[19]E-06"),
        ("1.0000000E-05", "9.9999999E-06", "[1].[0000000]E-0[5]"),
        ("2.1154570E-04", "2.115457E-04", "2.115457[0]E-04"),
        ("0.0000000E+00", "0.0000000", "0.0000000[E+00]"),
    ],
)
def test_only_differing_digits_are_marked(computed, printed, expected):
    runs = tables.marked(computed, printed)
    assert "".join(f"[{run.text}]" if run.differ else run.text for run in runs) == expected


@pytest.mark.parametrize(("log_y", "y"), [(False, [0, 50, 100]), (True, [1, 10, 100])])
def test_a_curve_passes_through_the_ticks_that_name_its_values(log_y, y):
    curve = Curve("", [0, 1, 2], y)
    plot = Plot(name="", title="", x_label="x (m)", y_label="y (m)", curves=(curve,), log_y=log_y)
    chart, other = charts(plot, replace(plot, curves=(Curve("", [1, 2], [20, 30]),)))
    placed = np.array([point.split(",") for point in chart.lines[0].points.split()], float)
    assert placed[:, 0].tolist() == [chart.x.start, (chart.x.start + chart.x.end) / 2, chart.x.end]
    assert placed[:, 1].tolist() == [chart.y.start, (chart.y.start + chart.y.end) / 2, chart.y.end]
    assert chart.y.ticks[-1] == (chart.y.end, "100")
    assert other.y == chart.y


def test_the_film_is_drawn_to_its_stated_magnification():
    film = Thickness(np.array([0.0, 90.0]), np.array([1e-4, 2e-4]))
    x, y = tube.half_outline(film, radius=0.1, magnification=100)
    # cos 90° is not quite zero.
    np.testing.assert_allclose([x, y], [[0, 0, 120, 0], [-110, -110, 0, 0]], rtol=1e-15, atol=1e-13)


@pytest.mark.parametrize(
    ("figure", "table", "column", "scale"),
    [
        ("V-1", "start-a-10k", "u", 1e3),
        ("V-2", "start-a-10k", "T", 1),
        ("V-3", "march-010", "u", 1e3),
        ("V-9", "start-a-30k", "T", 1),
        ("V-10", "start-a-30k", "u", 1e3),
    ],
)
def test_published_curves_are_the_printed_tables(drawn, figure, table, column, scale):
    curve, printed = drawn.pairs[figure].published.plot.curves[0], load_table(table).iloc[1:]
    # The tolerances of `pycond reproduce` on the march.
    np.testing.assert_allclose(curve.x[1:], printed["y"] * 1e6, rtol=2e-5, atol=0)
    np.testing.assert_allclose(curve.y[1:], printed[column] * scale, rtol=1e-6, atol=0)


@pytest.mark.parametrize("angle", [10, 50, 100, 160])
def test_corrected_curves_agree_with_the_other_solver(drawn, angle):
    table, ours = Runs("fortran").corrected().profiles, drawn.corrected[angle]
    y, u, t = (table[name][table["phi_deg"] == angle] for name in ("y", "u", "t"))
    # 0.3% of each range is under a pixel of the chart.
    np.testing.assert_allclose(ours.y[-1], y[-1], rtol=3e-3, atol=0)
    np.testing.assert_allclose(np.interp(y, ours.y, ours.u), u, rtol=0, atol=3e-3 * u.max())
    np.testing.assert_allclose(np.interp(y, ours.y, ours.t), t - 273.15, rtol=0, atol=0.03)


def test_what_the_captions_say_of_the_curves(drawn):
    def curves(figure, side):
        return getattr(drawn.pairs[figure], side).plot.curves

    pixel = 3e-3
    first, *others = curves("V-4", "published")
    for other in others:
        np.testing.assert_allclose([other.x, other.y], [first.x, first.y], rtol=pixel, atol=0)
    one, two = curves("V-9", "corrected")
    np.testing.assert_allclose([one.x, one.y], [two.x, two.y], rtol=pixel, atol=0)
    one, two = curves("V-9", "published")
    assert two.x[-1] > 1.5 * one.x[-1]
    assert all(curve.y[-1] < curve.y.max() for curve in curves("V-10", "published"))
    assert all(curve.y[-1] == curve.y.max() for curve in curves("V-10", "corrected"))


def test_every_label_of_the_thesis_method_is_shown_once_on_each_side(html):
    labels = [*code.TWIN.sources, *code.corrected.TWIN.sources]
    buttons = re.findall(r">@([\w.-]+)</button>", html)
    assert sorted(buttons) == sorted(labels * 2)
    assert sorted(re.findall(r'data-statement="([^"]+)"', html)) == sorted(labels)
    assert html.count("Concordance:") == len(code.TWIN.sources)
    assert "-&gt; tuple[" in part(html, "code")


def test_a_mismatch_would_be_shown(monkeypatch):
    honest = code._published_trace

    def altered(backend):
        trace = honest(backend)
        trace.values[0] *= 2 if backend == "python" else 1
        return trace

    monkeypatch.setattr(code, "_published_trace", altered)
    section = code.section(Runs("fortran"))
    assert section.mismatches == 1
    first = section.statements["angles.phi1"].first
    assert first["python"] == 2 * first["fortran"]


def test_the_readme_picture_can_be_redrawn(tmp_path):
    from matplotlib.image import imread

    root = Path(__file__).parents[3]
    runpy.run_path(root / "tools" / "readme_picture.py")["main"](tmp_path / "film.png")
    redrawn, kept = imread(tmp_path / "film.png"), imread(root / "docs" / "film.png")
    assert redrawn.shape == kept.shape
    assert redrawn.std() > 0

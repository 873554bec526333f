"""The page as a reader meets it: from a file, in Chromium."""

import csv

import pytest

from pycond.core.resources import folder
from pycond.harness.tracing.labelled.sources import fortran_sources

DESKTOP = {"width": 1280, "height": 800}


@pytest.fixture(scope="module")
def tab(browser, report_file):
    page, complaints, requests = browser.new_page(), [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("request", lambda request: requests.append(request.url))
    return page, complaints, requests


@pytest.fixture
def page(tab, report_file):
    """A fresh load. Whatever a test does, the console stays empty and nothing else is fetched."""
    page, complaints, requests = tab
    page.set_viewport_size(DESKTOP)
    page.goto(report_file.as_uri())
    yield page
    assert complaints == []
    assert {url.partition("#")[0] for url in requests} == {report_file.as_uri()}


def shown(page, selector):
    return page.eval_on_selector_all(
        selector, "all => all.filter(e => e.checkVisibility()).map(e => e.textContent.trim())"
    )


@pytest.mark.parametrize(
    ("group", "table", "own"), [("start", "start-a-10k", "vax"), ("march", "march-050", "micro")]
)
def test_each_switch_marks_exactly_the_values_that_differ(page, group, table, own):
    with (folder("reference_outputs") / "thesis" / f"{table}.csv").open() as file:
        printed = [row[column] for row in csv.DictReader(file) for column in ("u", "T", "y")]
    panel, counted = f"#{group}-tables", len(printed) - 3
    page.select_option(f"#{group}-table", table)
    assert page.is_checked(f"{panel} [value={own}]")
    assert shown(page, f"{panel} td .printed") == printed
    for arithmetic in ("double", "single", "micro", "vax"):
        page.check(f"{panel} [value={arithmetic}]")
        computed = shown(page, f"{panel} td [data-{group}-arithmetic]")
        differing = [ours for ours, theirs in zip(computed, printed, strict=True) if ours != theirs]
        assert shown(page, f"{panel} td [data-{group}-arithmetic]:has(mark)") == differing
        assert bool(differing) == (arithmetic != own)
        assert shown(page, f"{panel} .score b") == [f"{counted - len(differing)} of {counted}"]


def test_the_switches_give_the_scores_with_the_two_temperatures_apart(page):
    assert shown(page, "#start-tables .switch span") == [
        "VAX 10 K: 150 30 K: 150",
        "Micro 10 K: 122 30 K: 125",
        "IEEE single 10 K: 109 30 K: 145",
        "IEEE double 10 K: 41 30 K: 22",
    ]
    assert shown(page, "#march-tables .switch small")[:3] == ["385", "1,128", "406"]
    assert shown(page, "#march-score") == ["1,128 of the 1,131"]


def test_the_menus_show_one_table_with_what_is_missing_damaged_or_inferred(page):
    assert page.locator("#tables option").count() == 20
    page.select_option("#march-table", "march-090")
    assert shown(page, "td .printed").count("missing") == 7 * 3
    page.select_option("#march-table", "march-160")
    assert [text for text in shown(page, "td .printed") if "†" in text] == ["2.115457E-04†"]
    page.select_option("#start-table", "start-a-30k")
    (note,) = shown(page, "#start-tables .note")
    assert "unknown origin" in note


def test_the_models_reading_stands_beside_each_damaged_entry(page):
    assert shown(page, "#leftovers td:nth-child(2)") == ["damaged"] * 3 + ["unexplained"] * 3
    assert shown(page, "#leftovers td .pair > *")[4:6] == ["2.115457E-04", "2.1155457E-04"]


def test_the_slider_thins_the_film_and_separates_it(page):
    # The means and the angle are an independent solution's: 2258.72, 2389.29 and 144.895°.
    assert shown(page, ".readout dd")[1:] == ["2,389", "none"]
    page.fill("#speed", "0")
    assert shown(page, ".readout dd")[1:] == ["2,259", "none"]
    assert shown(page, ".separation") == []
    page.fill("#speed", "20")
    assert shown(page, ".readout dd")[2] == "144.9°"
    assert len(shown(page, ".separation")) == 2
    page.press("#speed", "ArrowLeft")
    assert page.inner_text("#speed-value") == "19.5"

    tops = page.evaluate(
        """() => {
          const slider = document.getElementById("speed"), found = [];
          for (let speed = 0; speed <= slider.max; speed += +slider.step) {
            slider.value = speed;
            slider.dispatchEvent(new Event("input"));
            found.push(document.querySelector("[data-speed]:not([hidden]) dd").textContent);
          }
          return found.map(parseFloat);
        }"""
    )
    assert len(tops) == 51
    assert tops == sorted(set(tops), reverse=True)


def test_a_correction_opens_on_its_erratum(page):
    assert shown(page, ".steps code") == []
    page.locator(".steps summary").nth(1).click()
    assert shown(page, ".steps code") == ["pycond errata listing-integer-division"]
    values = [text.split()[0] for text in shown(page, ".steps .value b")]
    assert (values[0], values[-1]) == ("0.37", "65.8")


def test_a_label_links_the_two_sides_and_brings_the_other_into_view(page):
    page.select_option("#file", "step")
    fortran, python = page.locator("[data-file=step] ol").all()
    fortran.get_by_text("@step.yc", exact=True).click()
    assert shown(page, ".linked") == [
        "YC(J) = YC(J - 1) + DYC @step.yc",
        "yc[j] = yc[j - 1] + dyc @step.yc",
    ]
    pane, line = python.bounding_box(), python.locator(".linked").bounding_box()
    assert pane["y"] <= line["y"] < pane["y"] + pane["height"]

    python.get_by_text("@step.c1-below", exact=True).press("Enter")
    assert shown(page, "[aria-pressed=true]") == ["@step.c1-below"] * 2
    label, *values = shown(page, ".traced code")
    assert label == "@step.c1-below"
    assert shown(page, ".origin") == [f"Concordance: {fortran_sources()[label[1:]].origin}"]
    assert len(values) == 4
    assert values[:2] == values[2:]

    page.select_option("#file", "film_step")
    assert shown(page, "#code .badge") == ["Corrected"]
    assert shown(page, ".origin") == []
    first, second = shown(page, "[aria-pressed=true]")
    assert first == second != "@step.c1-below"


def test_the_equations_are_typeset(page):
    equations = page.locator("math").all()
    assert len(equations) == 8
    for equation in equations:
        assert "\\" not in equation.text_content()
        above, below = equation.locator("mfrac").first.locator("> *").all()
        assert above.bounding_box()["y"] + 8 < below.bounding_box()["y"]


def test_each_link_leads_to_its_section(page):
    for link in page.locator("nav a").all():
        link.click()
        heading = page.locator(f"{link.get_attribute('href')} h2").bounding_box()
        assert page.locator("nav").bounding_box()["height"] < heading["y"] < DESKTOP["height"] / 2


@pytest.mark.parametrize("width", [320, 390, 768])
def test_nothing_overflows_a_narrow_screen(page, width):
    page.set_viewport_size({"width": width, "height": 700})
    overflows = page.evaluate(
        """() => {
          for (const details of document.querySelectorAll("details")) details.open = true;
          const boxes = [document.documentElement, ...document.querySelectorAll("nav, .panel")];
          const found = [];
          for (const option of document.querySelectorAll("option")) {
            option.selected = true;
            option.closest("select").dispatchEvent(new Event("input"));
            if (boxes.some(box => box.scrollWidth > box.clientWidth)) found.push(option.value);
          }
          return found;
        }"""
    )
    assert overflows == []


def test_charts_carry_units_and_do_not_rely_on_colour(page):
    charts = page.eval_on_selector_all(
        ".chart",
        """charts => charts.map(chart => {
          const all = selector => [...chart.querySelectorAll(selector)];
          return {
            variant: chart.querySelector(".badge").textContent,
            axes: all(".axis-label").map(label => label.textContent),
            legend: all("li").map(item => item.textContent),
            looks: all("polyline").map(line => getComputedStyle(line))
              .map(style => style.strokeDasharray + style.strokeWidth),
          };
        })""",
    )
    labels = ["1991 program, our drawing", "Corrected"]
    assert [chart["variant"] for chart in charts[:16]] == labels * 8
    assert {chart["variant"] for chart in charts[16:]} == {"Corrected"}
    for chart in charts:
        assert ["(" in label for label in chart["axes"]] == [True, True]
        assert len(set(chart["looks"])) == len(chart["looks"]) == len(set(chart["legend"]))

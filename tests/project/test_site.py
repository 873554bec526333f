"""The built manual, in Chromium. After `make docs`, run it with PYCOND_SITE=build/docs."""

import os
import shutil
from pathlib import Path
from urllib.parse import urldefrag

import pytest
from playwright.sync_api import sync_playwright

import pycond
from pycond.cli.app import COMMANDS

pytestmark = pytest.mark.skipif("PYCOND_SITE" not in os.environ, reason="needs the built manual")

SURVEY = """async () => {
    await window.MathJax?.startup?.promise;
    const all = selector => [...document.querySelectorAll(selector)];
    const prose = document.querySelector("article").cloneNode(true);
    prose.querySelectorAll("pre, code, .math, .cell_output").forEach(node => node.remove());
    return {
        links: all("a[href]").map(link => link.href),
        ids: all("[id]").map(node => node.id),
        equations: all(".math mjx-container svg").length,
        faults: [
            ...all(".math").filter(node => !node.querySelector("svg")).map(node => node.innerText),
            ...all("[data-mjx-error], mjx-container [fill=red]").map(node => node.outerHTML),
            ...all("img").filter(image => !image.naturalWidth).map(image => image.src),
            ...(document.documentElement.scrollWidth > innerWidth ? ["wider than a phone"] : []),
            ...all("#validation .table-wrapper")
                .filter(node => node.scrollWidth > node.clientWidth + 1)
                .map(node => "off a phone's screen: " + node.innerText.slice(0, 60)),
            ...(prose.textContent.match(/\\$[^$\\s][^$]*\\$/g) ?? []),
        ],
    };
}"""


def test_the_site_is_whole_and_works_offline():
    site = Path(os.environ["PYCOND_SITE"]).resolve()
    report = site / "pycond-report.html"  # it has tests of its own
    pages = [path for path in site.rglob("*.html") if path not in (site / "index.html", report)]
    pages = [path for path in pages if not path.relative_to(site).parts[0].startswith("_")]
    faults, surveys, requested = [], {}, set()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 390, "height": 844})
        page.route(lambda url: not url.startswith("file:"), lambda route: route.abort())
        page.on("request", lambda request: requested.add(request.url))
        page.on("pageerror", lambda error: faults.append(f"{page.url}: {error}"))
        for path in pages:
            page.goto(path.as_uri())
            surveys[path.as_uri()] = page.evaluate(SURVEY)
        page.goto((site / "search.html").as_uri() + "?q=separation")
        page.wait_for_selector("ul.search a[href*='cylinder.html']", timeout=120_000)
        browser.close()

    files = {path.as_uri() for path in site.rglob("*")}
    faults += sorted({url.partition("?")[0] for url in requested} - files)
    for address, survey in surveys.items():
        faults += [f"{address}: {fault}" for fault in survey["faults"]]
        for target, anchor in map(urldefrag, survey["links"]):
            is_missing = anchor and target in surveys and anchor not in surveys[target]["ids"]
            if target.startswith("file:") and (target not in files or is_missing):
                faults.append(f"{address} links to {target}#{anchor}")
    assert faults == []
    assert sum(survey["equations"] for survey in surveys.values()) > 0
    api, commands = (
        surveys[(site / f"docs/{n}.html").as_uri()]["ids"] for n in ("api", "commands")
    )
    assert {f"pycond.{name}" for name in pycond.__all__} <= set(api)
    assert {f"pycond-{name}" for name in COMMANDS} <= set(commands)
    assert report.as_uri() in surveys[(site / "docs/index.html").as_uri()]["links"]
    listed = (site / "docs/errata-list.html").read_text("utf-8")
    assert [name for name in pycond.errata() if name not in listed] == []
    assert "PSIC = 1.001*(2*PSIB-PSIA)" in listed

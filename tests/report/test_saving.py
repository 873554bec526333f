import csv
import json
import re
import tomllib
from xml.etree import ElementTree

import numpy as np
import pytest

from pycond import InputError, api
from pycond.core.plot import Curve, Plot
from pycond.core.result import Table
from pycond.report.draw import png_bytes, save_plot, svg_text
from pycond.report.save import labelled_plots, load_result, save_result, table_csv


@pytest.fixture(scope="module")
def result():
    return api.run(tomllib.loads(api.example()), method="nusselt")


@pytest.fixture(scope="module")
def saved(result, tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    save_result(result, folder)
    return folder


def test_the_folder_holds_what_the_document_lists(saved):
    document = load_result(saved)
    assert {path.name for path in saved.iterdir()} == {*document["files"], "result.json"}
    assert {"pycond", "python", "numpy"} <= set(document["versions"])


def test_tables_come_back_digit_for_digit(result, saved):
    stations = load_result(saved / "result.json")["stations"]
    assert stations.to_dict() == result.stations.to_dict()
    assert stations.units == result.stations.units
    with (saved / "stations.csv").open(encoding="utf-8") as file:
        column = [row["delta (m)"] for row in csv.DictReader(file)]
    assert [float(cell) if cell else None for cell in column] == result.stations["delta"].tolist()


def test_a_saved_result_runs_again(result, saved):
    assert api.run(saved / "result.json").to_dict() == result.to_dict()


def test_a_damaged_result_is_refused(saved, tmp_path):
    document = json.loads((saved / "result.json").read_text())
    document["stations"]["nu"].pop()
    (tmp_path / "result.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match="damaged"):
        load_result(tmp_path)


def test_plots_say_which_variant_they_show(result):
    assert {"corrected" in plot.title.lower() for plot in labelled_plots(result)} == {True}


def test_csv_leaves_gaps_empty_and_text_as_text():
    table = Table(name=(["=a", "b"], ""), x=(np.ma.array([0.1, 2], mask=[False, True]), "m"))
    assert table_csv(table) == "name,x (m)\n'=a,0.1\nb,\n"


def plot(*labels, **options):
    curves = tuple(Curve(label, [1, 2], [-i, -1]) for i, label in enumerate(labels))
    return Plot(name="p", title="$a^$", x_label="x (m)", y_label="y (–)", curves=curves, **options)


def test_pictures_are_repeatable(tmp_path):
    one = plot("a", log_y=True)  # with nothing positive to show
    assert save_plot(one, tmp_path / "p.png").read_bytes() == png_bytes(one)
    assert svg_text(one) == svg_text(one)
    with pytest.raises(InputError, match="unknown picture format"):
        save_plot(one, tmp_path / "p.bmp")


def test_inline_pictures_keep_text_as_text_and_share_no_ids():
    first, second = svg_text(plot("<b>&", 'x id="y"')), svg_text(plot("other"))
    assert {"$a^$", "<b>&", 'x id="y"'} <= set(ElementTree.fromstring(first).itertext())
    assert not set(re.findall(' id="(.*?)"', first)) & set(re.findall(' id="(.*?)"', second))
    assert "stroke-dasharray" in first
    assert "stroke-dasharray" not in second

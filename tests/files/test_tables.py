import zipfile

import openpyxl
import pytest

from pycond import InputError
from pycond.core.units import to_si
from pycond.files import limits
from pycond.files.dialect import as_text, csv_text, detect_delimiter
from pycond.files.tables import open_table

UNITS = {"radius": "m", "t_sat": "K", "tubes": ""}
CASES = [{"radius": 0.0125, "t_sat": 383.65}, {"radius": 0.001125, "t_sat": 373.15}]


def read(path):
    with open_table(path, UNITS) as table:
        return table, list(table)


def in_si(rows):
    assert [row.error for row in rows] == [None] * len(rows)
    return [{key: to_si(value, UNITS[key]) for key, value in row.values.items()} for row in rows]


@pytest.fixture
def text(tmp_path):
    def save(content, encoding="utf-8"):
        (tmp_path / "cases.csv").write_text(content, encoding=encoding)
        return tmp_path / "cases.csv"

    return save


@pytest.fixture
def workbook(tmp_path):
    def save(*sheets, merge=None):
        book = openpyxl.Workbook()
        for rows in sheets:
            sheet = book.create_sheet()
            for row in rows:
                sheet.append(row)
        if merge:
            sheet.merge_cells(merge)
        book.save(tmp_path / "cases.xlsx")
        return tmp_path / "cases.xlsx"

    return save


@pytest.mark.parametrize(
    "content",
    [
        "radius,t_sat\n0.0125,383.65\n0.001125,373.15",
        "Essais, radius variable\n\nRadius (mm);T sat [°C];\n12,5;110,5;\n;;\n1,125;100;\n",
        "sep=;\nradius_mm;Tsat en °C\n12,5;110,5\n1,125;100",
        "radius / mm\tt_sat °C\n12.5\t110.5\n# thinner\n1.125\t100",
        'radius , t_sat\n"12,5 mm", "110,5 °C"\nradius , t_sat\n1125D-6 , 373.15',
        "radius,t_sat\n[mm],°C\n12.5,110.5\n1.125,373.15 K",
        '"radius\n(mm)",t_sat,tubes\n12.5,383.65,\n1.125,373.15,',
        "radius   t_sat\n0.0125   383.65\n0.001125 373.15",
    ],
)
def test_forms_of_one_table(text, content):
    table, rows = read(text(content, "cp1252"))
    assert in_si(rows) == CASES
    assert table.warnings == []


def test_a_misspelt_unit_does_not_cancel_the_row_of_units(text):
    _, (row,) = read(text("radius,t_sat\nmm,celcius\n5,100"))
    assert row.values == {"radius": "5.0 mm", "t_sat": "100.0 celcius"}


def test_other_columns_pass_through_with_line_numbers(text):
    table, rows = read(text('title\nLabel,radius\n007,1\n\n"two\nlines",2\n#3,3'))
    assert [column.key for column in table.columns] == [None, "radius"]
    assert [(row.line, row.cells[0]) for row in rows] == [(3, "007"), (5, "two\nlines"), (7, "#3")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("radius,t_sat\n0,5,300\n1,300", "3 cells under 2 headings"),
        ("radius,t_sat\n300\n1,300", "only 1 of 2 cells"),
        ('radius,t_sat\n1,"1,300"\n0.5,300', "t_sat: 1,300 is ambiguous"),
        ("radius;t_sat\n1;1.300\n0,5;300", "t_sat: 1.300 is ambiguous"),
        ("name,radius\nTotal,3\na,1", "a row of totals"),
    ],
)
def test_a_doubtful_row_says_why_and_spares_the_others(text, content, cause):
    _, (doubtful, sound) = read(text(content))
    assert doubtful.error.startswith(f"line 2: {cause}")
    assert doubtful.values == {}
    assert sound.error is None


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no header"),
        ("1,2\n3,4", "no header .* radius, t_sat"),
        ("radius,Radius (mm)\n1,2", "line 1: .* both give radius"),
        ('radius,label\n1,"open\n2,b\n3,c', "line 2: a quote is not closed"),
        ("radius" + ",x" * 1000, "more than 1000 columns"),
        ("radius\n" + "," * 2_000_000, "line 2: .*too long"),
    ],
    ids=lambda text: text[:20],
)
def test_unusable_tables(text, content, cause):
    with pytest.raises(InputError, match=cause):
        read(text(content))


def test_warnings(text):
    table, _ = read(text("radius,tubs,label\n1,2,Труба", "cp1251"))
    assert "did you mean 'tubes'" in table.warnings[0]
    assert "save it as UTF-8" in table.warnings[1]


@pytest.mark.parametrize(
    ("label", "encoding", "warns"),
    [
        ("管1", "gbk", True),
        ("冷凝器", "big5", True),
        ("凝縮器", "cp932", True),
        ("テスト", "cp932", True),
        ("Тр 1", "cp1251", True),
        ("été", "cp850", True),
        ("été", "mac_roman", True),
        ("« Créée à 5 °C » Größe ½ cœur Ø12 µm² l’É…", "cp1252", False),
        ("Þórður Žižka 管1", "utf-8", False),
        ("Þórður Žižka 管1", "utf-16", False),
    ],
)
def test_a_label_in_another_code_page_warns_wherever_it_is(text, label, encoding, warns):
    table, _ = read(text("radius,label\n" + "1,a\n" * 300 + f"1,{label}\n" * 2, encoding))
    assert [warning[:9] for warning in table.warnings] == ["line 302:"] * warns


def test_rows_come_before_the_rest_of_the_file_is_read(text):
    with open_table(text("radius\n" + "1\n" * 100_000 + "\0"), UNITS) as table:
        rows = iter(table)
        assert next(rows).values == {"radius": 1.0}
        with pytest.raises(InputError, match="line 100002"):
            list(rows)


def test_workbook(workbook):
    cases = [["Essais"], [], [None, "Radius (mm)", "t_sat"], [None, "12,5", "110,5 °C"]]
    table, rows = read(workbook([["radius"], ["see below"]], [*cases, [None, 1.125, 373.15]]))
    assert in_si(rows) == CASES
    assert [row.line for row in rows] == [4, 5]
    assert table.warnings == ["sheet 'Sheet1' is not read, only 'Sheet2'"]


def test_a_merged_cell_counts_in_each_of_its_rows(workbook):
    _, rows = read(workbook([["radius", "tubes"], [1, 5], [2], [3]], merge="B2:B3"))
    assert [row.values.get("tubes") for row in rows] == [5, 5, None]


def test_a_formula_gives_its_saved_value_and_is_never_taken_as_empty(workbook, tmp_path):
    source = workbook([["radius", "tubes"], [1, 2], [1, "=B2*2"], [1, "=B2*3"]])
    calculated = tmp_path / "calculated.xlsx"
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(calculated, "w") as new:
        for name in old.namelist():
            part = old.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
            new.writestr(name, part.replace(b"B2*2</f><v/>", b"B2*2</f><v>4</v>"))
    assert [row.values["tubes"] for row in read(calculated)[1]] == [2, 4, "=B2*3"]


def test_damaged_and_oversized_workbooks(workbook, monkeypatch):
    path = workbook([["radius"], [1]])
    monkeypatch.setattr(limits, "WORKBOOK_PART_BYTES", 1000)
    with pytest.raises(InputError, match="too large once unpacked"):
        read(path)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match="damaged"):
        read(path)


def test_text_is_never_written_as_a_formula():
    for formula in ("=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=A1"):
        assert as_text(formula) == f"'{formula}"
    assert csv_text([["=A1", "-1,5", -0.1, None, "été"]]) == '\'=A1,"-1,5",-0.1,,été\n'


@pytest.mark.parametrize(
    ("lines", "delimiter"),
    [(["a;b", "1,5;2"], ";"), (["name,state", "x,y"], ","), (["a|b"], "|"), (["a b"], None)],
)  # fmt: skip
def test_a_delimiter_is_detected_with_or_without_numbers(lines, delimiter):
    assert detect_delimiter(lines) == delimiter

import io

import openpyxl
import pandas as pd

import spanwise
from spanwise.reports.tables import Sheet, csv_bytes, xlsx_bytes

TEXT = ["=1+1", "+SUM(A1)", "@x", "-2+3", "007", "http://example.test", "{=A1}"]


def test_text_stays_text_in_a_workbook():
    book = openpyxl.load_workbook(io.BytesIO(xlsx_bytes(Sheet("A", pd.DataFrame({"=h": TEXT})))))
    cells = book["A"]["A"]
    assert [(c.value, c.data_type, c.hyperlink) for c in cells] == [
        (t, "s", None) for t in ["=h", *TEXT]
    ]


def test_a_csv_guards_formulas_and_leaves_numbers_alone():
    table = pd.DataFrame({"name": TEXT[:5], "x": -1.5, "as_text": "-3"})
    lines = csv_bytes(table).decode().splitlines()[1:]
    assert lines == [f"{text},-1.5,-3" for text in ("'=1+1", "'+SUM(A1)", "'@x", "'-2+3", "007")]


def test_the_workbook_has_typed_numbers_and_says_what_produced_it(demo_store, tmp_path):
    ranking = spanwise.rank(demo_store)
    ranking.save(tmp_path / "list.xlsx")
    sheets = pd.read_excel(tmp_path / "list.xlsx", sheet_name=None)
    assert list(sheets)[:4] == ["Priorities", "About", "Assumptions", "Columns"]
    pd.testing.assert_series_equal(sheets["Priorities"]["score"], ranking.table["score"])
    assert "Simulated" in sheets["About"]["value"][0]
    assert set(sheets["Assumptions"]["source"]) == {"assumed"}

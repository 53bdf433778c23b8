import json
import re

import openpyxl
import pandas as pd
import pytest

import spanwise
from spanwise.reports.text import programme_summary as words
from tests.dashboard.test_pages import SHAPES
from tests.pdf_text import page_count, pdf_text, squeezed
from tests.samples import HOSTILE_NAMES, nbi_scale_rows


def test_the_pdf_opens_with_the_answer_and_lists_every_bridge(demo_store, tmp_path):
    programme, path = spanwise.plan(demo_store, 8e9, 3), tmp_path / "report.pdf"
    spanwise.save_report(demo_store, programme, path, owner="松本市 建設部")
    first, whole = pdf_text(path, [1]), pdf_text(path)
    for text in (words.headline(programme), "松本市 建設部", "What this rests on", "Simulated"):
        assert squeezed(text).lower() in first.lower()
    in_service = programme.ranking.table.query("tier != 'retired'")
    assert all(bridge_id in whole for bridge_id in in_service["bridge_id"])
    assert squeezed(programme.decisions["reason"][0]) in whole and "spanwise0." in whole


def test_a_japanese_pdf_has_no_english_but_the_owners_own(store, load, tmp_path):
    rows = "".join(
        f"{n},第{n}号橋,2021,{['I', 'II', 'III', 'IV'][n % 4]},{1950 + n}\n" for n in range(60)
    )
    load("bridge_id,name,inspection_date,rating,year_built\n" + rows)
    with spanwise.in_language("ja"):
        programme = spanwise.plan(store, 5e8)
        spanwise.save_report(store, programme, path := tmp_path / "計画.pdf")
    text = pdf_text(path)
    assert "長寿命化修繕計画" in text and "第59号橋" in text
    english = set(re.findall("[a-z]{4,}", text.replace(programme.ranking.revision, "")))
    assert english <= {"spanwise", "japan", "table"}


@pytest.mark.parametrize("shape", [name for name in SHAPES if name != "empty"])
def test_every_shape_of_data_gives_both_reports(store, load, tmp_path, shape):
    load(SHAPES[shape], scale=None if "count" in shape else "nbi")
    for result in (spanwise.rank(store), spanwise.plan(store, 1e6, 2)):
        spanwise.save_report(store, result, tmp_path / "a.pdf")
        spanwise.save_report(store, result, tmp_path / "a.xlsx")
        assert not re.search(r"nan%|\$nan|<NA>|NaN", pdf_text(tmp_path / "a.pdf"))
        assert "Priorities" in openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames


def test_the_workbooks_formulas_give_each_score(demo_store, tmp_path):
    ranking, path = spanwise.rank(demo_store), tmp_path / "report.xlsx"
    spanwise.save_report(demo_store, ranking, path)
    book = openpyxl.load_workbook(path)
    names = {"IF": lambda test, yes, no: yes if test else no, "MAX": max}
    for name, defined in book.defined_names.items():
        [(sheet, cell)] = defined.destinations
        names[name] = book[sheet][cell.replace("$", "")].value
    working, scores = book["Score working"], {}
    assert working.freeze_panes == "C2"
    for row in working.iter_rows(min_row=2):
        for cell in row:
            names[cell.coordinate] = (
                eval(cell.value[1:], names) if cell.data_type == "f" else cell.value
            )
        assert row[-1].data_type == "f"
        scores[row[1].value] = names[row[-1].coordinate]
    assert scores == pytest.approx(ranking.table.set_index("bridge_id")["score"].dropna().to_dict())


def test_a_name_that_is_code_stays_text_in_every_export(store, load, tmp_path):
    rows = pd.DataFrame(dict.fromkeys(("bridge_id", "name", "region"), HOSTILE_NAMES))
    load(rows.assign(inspection_date=2024, rating=3, latitude=36, longitude=138), scale="nbi")
    spanwise.defer(store, HOSTILE_NAMES[0], 2100, HOSTILE_NAMES[1])
    programme = spanwise.plan(store, 1e9, 2)
    spanwise.save_scenario(store, HOSTILE_NAMES[2], programme)
    for kind in ("pdf", "xlsx", "csv"):
        spanwise.save_report(store, programme, tmp_path / f"a.{kind}", title=HOSTILE_NAMES[3])
    text = pdf_text(tmp_path / "a.pdf")
    assert [name for name in HOSTILE_NAMES if squeezed(name) not in text] == []
    cells = [
        cell
        for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx")
        for row in sheet
        for cell in row
    ]
    named = [cell for cell in cells if cell.value in HOSTILE_NAMES]
    assert {cell.value for cell in named} == set(HOSTILE_NAMES)
    assert {cell.data_type for cell in named} == {"s"} and not any(c.hyperlink for c in named)
    assert not pd.read_csv(tmp_path / "a.csv")["name"].str.match("[=+@-]").any()
    spanwise.export_map(store, tmp_path / "a.geojson")
    features = json.loads((tmp_path / "a.geojson").read_bytes())["features"]
    assert {feature["properties"]["name"] for feature in features} == set(HOSTILE_NAMES)


def test_a_result_from_before_a_change_is_not_reported(store, load, tmp_path):
    load(SHAPES["one row"])
    ranking = spanwise.rank(store)
    spanwise.change_settings(store, {"discount_rate": 0.01})
    with pytest.raises(spanwise.SpanwiseError, match="has changed"):
        spanwise.save_report(store, ranking, tmp_path / "a.pdf")


def test_marylands_report_has_40_pages_at_most(store, real_data, tmp_path):
    spanwise.import_files(store, [real_data / "nbi/MD17.txt"])
    spanwise.save_report(store, spanwise.plan(store, 2e8), path := tmp_path / "a.pdf")
    assert 20 < page_count(path) <= 40


def test_the_pdf_says_where_it_stops_and_the_full_list_has_every_bridge(store, load, tmp_path):
    load(rows := nbi_scale_rows(260).drop_duplicates("bridge_id", keep="last"), scale="nbi")
    ranking, path = spanwise.rank(store), tmp_path / "a.pdf"
    spanwise.save_report(store, ranking, path)
    assert squeezed("The first 200 of 260 are shown") in pdf_text(path)
    spanwise.save_report(store, ranking, path, full_list=True)
    assert set(re.findall(r"B0\d{3}", pdf_text(path))) == set(rows["bridge_id"])


def test_a_workbook_opens_in_the_readers_words_and_units_and_keeps_its_first_sheet(
    store, load, tmp_path
):
    load("bridge_id,inspection_date,rating,deck_area_m2\n007,2024,2,100\n", scale="nbi")
    spanwise.change_settings(store, {"units": "us"})
    with spanwise.in_language("ja"):
        spanwise.rank(store).save(path := tmp_path / "a.xlsx")
    first = pd.read_excel(path, dtype={"bridge_id": str}).iloc[0]
    assert first[["bridge_id", "tier"]].tolist() == ["007", "safety"]
    shown = dict(zip(*openpyxl.load_workbook(path).active.values, strict=True))
    assert shown.pop("面積（ft²）") == pytest.approx(1076.39, abs=0.01) and shown["順位"] == 1
    assert not re.search("[a-z]{3}", str([c for c in (*shown, *shown.values()) if type(c) is str]))

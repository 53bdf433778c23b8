import datetime as dt
import io
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from PIL import Image

import spanwise
from spanwise import SpanwiseError
from spanwise.inventory import photographs
from spanwise.workflows.desk.entering import photograph
from spanwise.workflows.transactions import User, act_as
from tests.samples import nbi_file, nbi_row, picture

TODAY = dt.date.today()
HEADER = "bridge_id,inspection_date,rating,traffic,year_built\n"
FILE = HEADER + "A,2018-05-01,7,100,1960\nA,2022-05-01,3,100,1960\nB,2022-06-01,6,50,1970\n"


@pytest.fixture
def imported(load):
    return load(FILE, scale="nbi")


def rows(store, *columns):
    return spanwise.export_inspections(store)[list(columns)].to_numpy().tolist()


def row_of(store, bridge_id):
    return spanwise.rank(store).table.set_index("bridge_id").loc[bridge_id]


def test_entries_give_the_list_that_the_corrected_files_give(store, imported, write):
    spanwise.correct(store, "A", {"rating": "5", "traffic": "1,200"})
    spanwise.strike_out(store, "A", 2018)
    spanwise.enter_inspection(store, "B", "2024-03-02", {"rating": 4})
    spanwise.record_work(store, "B", "deck renewal", "2025-02", cost=5e5)
    right = HEADER + "A,2022-05-01,5,1200,1960\nB,2022-06-01,6,50,1970\nB,2024-03-02,4,,\n"
    work = "bridge_id,work_date,action,cost\nB,2025-02,deck renewal,500000\n"
    other = store.with_stem("other")
    spanwise.import_files(other, [write(right), write(work)], scale="nbi")
    pd.testing.assert_frame_equal(spanwise.rank(store).table, spanwise.rank(other).table)


def test_each_is_in_the_history_outlives_imports_is_backed_up_and_is_undone(
    store, imported, load, write
):
    original, file = spanwise.export_inspections(store), write(picture(), "joint.jpg")
    numbers = [
        *spanwise.correct(store, "A", {"rating": 8}, date=2018, note="A slip"),
        spanwise.enter_inspection(store, "B", "2024-03", {"rating": 4}),
        spanwise.record_work(store, "A", "deck repair", 2023, cost=1234),
        spanwise.add_note(store, "B", "Leaking", photograph=file),
    ]
    entered, said = rows(store, "bridge_id", "rating"), spanwise.change_history(store)["what"]
    assert entered == [["A", "8"], ["A", "3"], ["B", "6"], ["B", "4"]]
    for words in ("Rating 7 → 8. “A slip”", "Entered an inspection", "deck repair", "joint.jpg"):
        assert said.str.contains(words).sum() == 1

    load(FILE)
    spanwise.undo_import(store, imported.import_id)
    load(FILE, scale="nbi")
    assert rows(store, "bridge_id", "rating") == entered

    spanwise.restore(other := store.with_stem("other"), spanwise.back_up(store, f"{store}.copy"))
    assert rows(other, "bridge_id", "rating") == entered
    assert photograph(other, numbers[-1]) == file.read_bytes()

    for number in numbers:
        spanwise.undo_entry(store, number)
    pd.testing.assert_frame_equal(spanwise.export_inspections(store), original)
    assert spanwise.list_entries(store).empty and photograph(store, numbers[-1]) == b""
    with pytest.raises(SpanwiseError, match="or it is undone"):
        spanwise.undo_entry(store, numbers[0])


def test_next_years_file_repeats_a_wrong_detail_in_vain_but_brings_a_new_one(store, imported, load):
    spanwise.correct(store, "A", {"year_built": 1906, "traffic": 900})
    load(HEADER + "A,2024-05-01,3,150,1960\n")
    assert row_of(store, "A")[["year_built", "traffic"]].tolist() == [1906, 150]


def test_what_was_entered_and_later_imported_counts_once(store, imported, load):
    spanwise.enter_inspection(store, "B", "2024-03-02", {"rating": 4})
    spanwise.record_work(store, "A", "deck repair", "2023-01-05", cost=10)
    load(HEADER + "B,2024-03-02,5,70,\n", "bridge_id,work_date,action\nA,2023-01-05,deck repair\n")
    assert rows(store, "rating", "traffic")[2:] == [["6", 50], ["4", 70]]
    with pytest.raises(SpanwiseError, match="already on record"):
        spanwise.record_work(store, "A", "deck repair", "2023-01-05")


def test_a_replacement_meets_its_pin_and_ends_the_old_bridges_faults(store, load):
    load(nbi_file(nbi_row("1", deck=3, status="P", scour=3), nbi_row("2")))
    bridge_id = spanwise.rank(store).table["bridge_id"][0]
    spanwise.pin(store, bridge_id, "replacement", "Vote")
    assert row_of(store, bridge_id)["flags"] == "load posted; scour critical; overdue"
    spanwise.record_work(store, bridge_id, "replacement", TODAY)
    assert row_of(store, bridge_id)[["rank", "tier", "flags"]].tolist() == [2, "ranked", ""]


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        ("correct", ("A", {"rating": 12}), "Rating: "),
        ("correct", ("A", {"traffic": -1}), "Vehicles a day: "),
        ("correct", ("A", {"traffic": 5000, "rating": "x"}), "Rating: "),
        ("correct", ("A", {"bridge_id": "Z"}), "cannot be entered here"),
        ("correct", ("A", {"rating": 3}), "Nothing was changed"),
        ("correct", ("A", {"inspection_date": "2018-05-01"}), "already an inspection"),
        ("correct", ("A", {"year_built": 2024}), "Record a replacement"),
        ("correct", ("Z", {"rating": 5}), 'no bridge "Z"'),
        ("strike_out", ("B", 2022), "its only record"),
        ("strike_out", ("A", 2019), "It has: 2018-05-01, 2022-05-01"),
        ("enter_inspection", ("A", TODAY + dt.timedelta(1), {"rating": 5}), "in the future"),
        ("enter_inspection", ("A", "03/04/2024", {"rating": 5}), "two ways"),
        ("enter_inspection", ("A", 2024, {}), "needs a rating"),
        ("record_work", ("A", "painting by numbers", 2024), "not an action"),
        ("add_note", ("A", " "), "Write a note"),
        ("add_note", ("A", "x" * 4001), "at most 4,000"),
    ],
)
def test_a_bad_entry_is_refused_whole_with_its_cause(shared, function, arguments, cause):
    with pytest.raises(SpanwiseError, match=cause):
        getattr(spanwise, function)(shared, *arguments)
    assert len(spanwise.change_history(shared)) == 1


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    file = tmp_path_factory.mktemp("entries") / "own.csv"
    file.write_text(FILE)
    spanwise.import_files(store := file.with_suffix(".duckdb"), [file], scale="nbi")
    return store


def test_two_editors_on_one_record_lose_nothing(store, imported):
    seen = {"rating": "3", "traffic": 100, "name": None}

    def edit(values):
        act_as(User(f"editor {values}", may_edit=True))
        try:
            return spanwise.correct(store, "A", values, seen=seen)
        except SpanwiseError as error:
            return str(error)

    edits = [{"rating": "4"}, {"rating": "5"}, {"traffic": 7}, {"name": "Mill"}]
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(edit, edits))
    [refusal] = [answer for answer in answers if isinstance(answer, str)]
    rating = "5" if answers[0] == refusal else "4"
    assert f"someone changed Rating to {rating}" in refusal
    assert row_of(store, "A")[["rating", "traffic", "name"]].tolist() == [rating, 7, "Mill"]
    assert spanwise.list_entries(store)["who"].nunique() == 3


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7", "is not a JPEG, PNG or WebP"),
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "is not a JPEG"),
        (b"", "is not a JPEG"),
        (picture("GIF"), "is not a JPEG"),
        (picture()[:700], "or is damaged"),
        (picture() + bytes(20_000_000), "is 20.0 MB, and a photograph can be 20 MB"),
        (picture("PNG", (1200, 900)), "has over 1 megapixels"),
    ],
    ids=["PDF", "SVG", "empty", "GIF", "cut short", "too large", "too many pixels"],
)
def test_a_wrong_attachment_is_refused_by_name(shared, write, monkeypatch, content, cause):
    monkeypatch.setattr(photographs, "MOST_MEGAPIXELS", 1)
    with pytest.raises(SpanwiseError, match=f"site.jpg.* {cause}"):
        spanwise.add_note(shared, "A", "Kept by the form", photograph=write(content, "site.jpg"))
    assert spanwise.list_entries(shared).empty


def test_a_phones_photograph_is_shown_upright(store, imported, write):
    exif = Image.Exif()
    exif[0x0112] = 6  # turned a quarter
    number = spanwise.add_note(store, "A", photograph=write(picture(exif=exif), "IMG_1.JPG"))
    preview = Image.open(io.BytesIO(photograph(store, number, preview=True)))
    assert preview.size == (300, 400) and not preview.getexif()


def test_many_bridges_are_decided_at_once_or_not_at_all(store, imported):
    with pytest.raises(SpanwiseError, match='no bridge "Z"'):
        spanwise.pin(store, ["A", "Z"], "removal", "Vote")
    spanwise.pin(store, ["A", "B"], "removal", "Vote")
    assert spanwise.rank(store).table["reason"].str.contains("Vote").all()
    assert len(spanwise.change_history(store)) == 2
    spanwise.defer(store, ["A", "B"], TODAY.year + 2, "Bypass")
    assert spanwise.plan(store, 1e9, 3).projects["year"].tolist() == [TODAY.year + 2] * 2
    spanwise.exclude(store, ["A", "B"], "Sold")
    assert spanwise.plan(store, 1e9, 3).projects.empty


def test_what_was_saved_on_the_demo_goes_with_it(store, demo_store, load, write):
    store.write_bytes(demo_store.read_bytes())
    spanwise.add_note(store, "SIM-007", photograph=write(picture(), "a.jpg"))
    spanwise.exclude(store, "SIM-007", "Sold")
    spanwise.save_scenario(store, "Trial", spanwise.plan(store, 1e8, 1))
    load("bridge_id,assessed_date,beta\nSIM-007,2024,0.5\n")
    load("bridge_id,inspection_date,rating\nSIM-007,2024,4\n", scale="nbi")
    assert pd.isna(row_of(store, "SIM-007")["beta"]) and len(spanwise.import_history(store)) == 1
    assert spanwise.list_entries(store).empty and spanwise.compare_scenarios(store).empty
    assert spanwise.plan(store, 1e9, 1).decisions.empty

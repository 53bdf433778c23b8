import datetime as dt

import pandas as pd
import pytest

import spanwise
from spanwise import SpanwiseError

YEAR = dt.date.today().year
HEADER = "bridge_id,inspection_date,rating,traffic,status,year_built\n"
LAST_YEAR = HEADER + "".join(
    f"{name},{YEAR - 1},{rating},1000,open,1970\n"
    for name, rating in zip("ABCDEFG", (2, 4, 5, 6, 7, 8, 9), strict=True)
)
THIS_YEAR = HEADER + (
    f"F,{YEAR}-01,2,1000,posted,1970\nC,{YEAR}-01,5,9000,open,1970\n"
    f"B,{YEAR}-01,4,1000,removed,1970\nN,{YEAR}-01,9,10,open,{YEAR}\n"
)


def ranks(table, column="rank"):
    return table.set_index("bridge_id")[column].dropna().to_dict()


def test_each_move_is_between_two_real_lists_and_has_its_cause(store, load):
    load(LAST_YEAR, scale="nbi")
    before_import = ranks(spanwise.rank(store).table)
    number = load(THIS_YEAR).import_id
    spanwise.record_work(store, "A", "replacement", dt.date.today())
    now, last_year = (ranks(spanwise.rank(store, as_of=y).table) for y in (YEAR, YEAR - 1))

    for moved, then in (
        (spanwise.changes(store), last_year),
        (spanwise.changes(store, since_import=number), before_import),
    ):
        assert ranks(moved).items() <= now.items()
        assert ranks(moved, "rank_before").items() <= then.items()
        assert {own for own in now if now[own] != then.get(own)} <= set(moved["bridge_id"])
        assert set(moved["bridge_id"][:5]) == set(moved["bridge_id"][moved["own_news"]])
        cause = moved.set_index("bridge_id")["cause"]
        assert cause["A"].startswith("Work was done: replacement.")
        assert cause["B"].startswith("It is retired.")
        assert cause["C"] == "Its traffic went from 1,000 to 9,000 vehicles a day."
        assert cause["F"] == "The deck went from 8 to 2. Now: load posted."
        assert cause["N"] == "It is new to the list."
        assert cause.drop(list("ABCFN")).str.startswith("Its record is the same.").all()
    assert ranks(spanwise.rank(store).table) == now

    spanwise.undo_entry(store, 1)
    assert "Work" not in "".join(spanwise.changes(store, since_import=number)["cause"])


def test_with_nothing_to_compare_it_says_why(store, load):
    load(THIS_YEAR, scale="nbi")
    for options, cause in [
        ({}, f"no inspection up to {YEAR - 1}"),
        ({"since": YEAR}, "Choose a year before"),
        ({"since_import": 1}, "no bridges before import 1"),
        ({"since_import": 7}, "no import number 7"),
        ({"since": 2020, "since_import": 1}, "not both"),
    ]:
        with pytest.raises(SpanwiseError, match=cause):
            spanwise.changes(store, **options)


def test_marylands_changes_of_deck_rating_are_those_in_its_two_files(store, real_data):
    files = [real_data / f"nbi/MD{year}.txt" for year in ("07", "17")]
    lists = []
    for file in files:
        number = spanwise.import_files(store, [file]).import_id
        lists.append(spanwise.rank(store).table.set_index("bridge_id"))
    moved = spanwise.changes(store, since_import=number).set_index("bridge_id")
    old, new = (own["rating"].dropna() for own in lists)
    both = pd.concat({"old": old, "new": new}, axis=1, join="inner").query("old != new")
    assert len(both) > 1000
    for bridge_id, was, now in both.itertuples():
        assert f"The deck went from {was} to {now}." in moved["cause"][bridge_id]
    assert "Prince George's County, MD" in set(moved["region"])

import datetime as dt
from pathlib import Path

import pandas as pd
import pytest

import spanwise
from tests.samples import picture

HEADER = "bridge_id,inspection_date,rating\n"


def test_a_weeks_entries_and_what_they_changed(answer, run, store, load, write):
    load(HEADER + "A,2018,3\nA,2020,3\nB,2019,9\nB,2020,8\n", scale="nbi")
    [entry] = answer("correct", "B", "rating=7", "--date", 2020)["entries"]
    assert entry["what"].endswith("Rating 8 → 7")
    answer("strike-out", "A", "--date", 2018)
    answer("inspect", "B", "rating=2")
    answer("done", "A", "--action", "replacement", "--cost", 1e6)
    answer("note", "A", "Opened", "--photograph", write(picture("WEBP"), "a.webp"))
    answer("entries", "--undo", entry["entry_id"])
    assert len(answer("entries")["entries"]) == 4

    assert answer("changes", "--out", "changes.csv")["own_news"] == 2
    moved = pd.read_csv("changes.csv").set_index("bridge_id")
    assert moved.loc["B", ["rank_before", "rank", "tier"]].tolist() == [2, 1, "safety"]
    assert "The deck went from 8 to 2." in run("changes")[1]

    answer("defer", "A", "B", "--until", dt.date.today().year + 5, "--reason", "Bypass")
    assert spanwise.plan(store, 1e9, 2).decisions["bridge_id"].sort_values().tolist() == ["A", "B"]


def test_networks_are_stores_of_their_own(answer, store, load, write):
    load(HEADER + "A,2020,3\n", scale="nbi")
    known = answer("networks", "--add", " 松本市 （北） ")["networks"]
    assert list(known) == ["bridges", "松本市 (北)"]
    other = Path(known["松本市 (北)"])
    spanwise.import_files(other, [write(HEADER + "1,2020,III\n")])
    assert [spanwise.rank(own).scale.name for own in (store, other)] == ["nbi", "japan4"]

    assert list(answer("networks", "--remove", "松本市 (北)")["networks"]) == ["bridges"]
    [aside] = (other.parent / "removed").iterdir()
    assert spanwise.export_inspections(aside)["bridge_id"].tolist() == ["1"]


@pytest.mark.parametrize("name", ["", "../other", "a/b", "BRIDGES", "nul", "x" * 41, "end."])
def test_a_networks_name_must_be_new_and_fit_for_a_file(run, name, tmp_path):
    status, _, said = run("networks", "--add", name)
    assert status == 2 and "network" in said and not list(tmp_path.iterdir())

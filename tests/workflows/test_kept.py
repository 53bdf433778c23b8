"""A kept result against the same result from a copy of the store, for which nothing is kept."""

import datetime as dt
import os
import shutil
import time

import numpy as np
import pandas as pd
import pytest

import spanwise
from spanwise.store import database, kept
from spanwise.workflows import cache, snapshot
from spanwise.workflows.forecasts import fitting
from spanwise.workflows.forecasts.cases import gather
from spanwise.workflows.plan import scoring
from tests.samples import nbi_scale_rows

TODAY = dt.date.today()
ROWS = nbi_scale_rows(30).assign(traffic=2000, region=lambda r: r["bridge_id"].str[-1] < "5")
HEADER = "bridge_id,inspection_date,rating\n"
CURVE = "intensity_gal,annual_exceedance\n20,0.2\n300,0.01\n3000,0.00001\n"


def restart():
    snapshot._latest.clear()
    cache._in_use.clear()


def results(store):
    return spanwise.rank(store).table, spanwise.condition(store).table


def fresh(store):
    number = len(list(store.parent.glob("copy*.duckdb")))
    return results(shutil.copy(store, store.with_stem(f"copy {number}")))


def assert_same(found, expected, step=""):
    for own, other in zip(found, expected, strict=True):
        pd.testing.assert_frame_equal(own, other, obj=step)


def entries(store):
    first = ROWS.query("bridge_id == 'B0004'")["inspection_date"]
    return {
        "a corrected rating": lambda: spanwise.correct(store, "B0001", {"rating": 2}),
        "corrected details": lambda: spanwise.correct(store, "B0002", {"traffic": 90_000}),
        "an inspection": lambda: spanwise.enter_inspection(store, "B0003", TODAY, {"rating": 3}),
        "one struck out": lambda: spanwise.strike_out(store, "B0004", int(first.max())),
        "work": lambda: spanwise.record_work(store, "B0001", "replacement", TODAY),
        "a pin": lambda: spanwise.pin(store, "B0003", "deck renewal", "Vote", cost=1e4),
        "an undone entry": lambda: spanwise.undo_entry(store, 3),
    }


def assert_never_stale(store, changes):
    before = results(store)
    for step, change in changes.items():
        change()
        now = results(store)
        assert not now[0].equals(before[0]), f"{step} must show in the list"
        assert_same(now, fresh(store), step)
        before = now
    restart()
    assert_same(results(store), before, "a restart")


def test_no_kind_of_change_leaves_a_result_stale(store, load, write):
    load(ROWS, scale="nbi")
    backup, prices = spanwise.back_up(store, store.with_stem("backup")), spanwise.treatments(store)
    changes = {
        "an import": lambda: load(HEADER + "B0005,2025,3\n"),
        "an undone import": lambda: spanwise.undo_import(store, 2),
        "another under its number": lambda: load(HEADER + "B0005,2025,4\n"),
        **entries(store),
        "an ended pin": lambda: spanwise.unpin(store, "B0003"),
        "imported work": lambda: load("bridge_id,work_date,action\nB0005,2025-12,deck renewal\n"),
        "an assessment": lambda: load("bridge_id,assessed_date,beta\nB0006,2024,1.5\n"),
        "an estimate": lambda: load("bridge_id,action,estimated_cost\nB0006,replacement,900\n"),
        "a setting": lambda: spanwise.change_settings(store, {"discount_rate": 0.01}),
        "a threshold": lambda: spanwise.change_settings(store, {"poor_from": "5"}),
        "prices": lambda: spanwise.load_treatments(store, write(prices.assign(cost_per_m2=700))),
        "a hazard curve": lambda: spanwise.attach_hazard(store, write(CURVE)),
        "a scope": lambda: spanwise.keep_scope(store, ["region=True"]),
        "a restore": lambda: spanwise.restore(store, backup),
    }
    assert_never_stale(store, changes)


def test_a_large_store_scores_again_only_the_bridges_that_were_entered(store, load, monkeypatch):
    monkeypatch.setattr(snapshot, "REFITTED_AT_ONCE", 0)
    monkeypatch.setattr(snapshot, "_KEPT_FROM", 0)
    monkeypatch.setattr(kept, "_MAPPED_FROM", 10_000)
    load(ROWS, scale="nbi")
    fit = spanwise.fit(store).parts[0].estimates
    assert_never_stale(store, entries(store))
    assert spanwise.fit(store).parts[0].estimates == fit

    spanwise.unpin(store, "B0003")
    whole = scoring._score(gather(snapshot.open_store(store), TODAY.year, 10), 2, 0)
    expected = whole.merits.with_scores(whole.table)["score"]
    found = spanwise.rank(store).table.set_index("bridge_id")["score"]
    np.testing.assert_allclose(found[expected.index], expected)

    load("bridge_id,inspection_date,rating\nB0001,1999,9\n")
    assert snapshot.open_store(store).recent == ()


def test_a_restart_a_pin_a_note_or_another_language_fits_and_scores_nothing(
    store, load, monkeypatch
):
    load(ROWS, scale="nbi")
    first = spanwise.rank(store).table
    restart()
    for module, name in ((fitting, "fit_deck"), (scoring, "gather")):
        monkeypatch.setattr(module, name, lambda *_, name=name: pytest.fail(name))
    spanwise.add_note(store, "B0001", "Seen")
    pd.testing.assert_frame_equal(spanwise.rank(store).table, first)

    spanwise.pin(store, first["bridge_id"].iloc[-1], "removal", "Vote")
    with spanwise.in_language("ja"):
        found = spanwise.rank(store).table
        monkeypatch.undo()
        pd.testing.assert_frame_equal(found, fresh(store)[0])


@pytest.mark.parametrize("damage", ["cut", "flipped", "a file in the folder's place"])
def test_a_damaged_result_is_worked_out_again(store, damage):
    store.touch()
    result = pd.DataFrame({"name": ["橋", None], "score": [1.5, np.nan], "n": [1, 2]})
    kept.kept(store, "kind", 1, lambda: result)
    pd.testing.assert_frame_equal(kept.kept(store, "kind", 1, pytest.fail), result)
    [file] = kept.folder_of(store).iterdir()
    data = file.read_bytes()
    if damage in ("cut", "flipped"):
        file.write_bytes(data[:-5] if damage == "cut" else bytes([data[0] ^ 1]) + data[1:])
    else:
        shutil.rmtree(file.parent)
        file.parent.touch()
    assert kept.kept(store, "kind", 1, lambda: "again") == "again"


@pytest.mark.parametrize("coarse", [False, True])
def test_the_store_is_opened_again_unless_its_times_show_that_nothing_was_written(
    store, load, monkeypatch, coarse
):
    def settle():
        if coarse:  # a file system that gives both writes one time
            os.utime(store, (1e9, 1e9))
        time.sleep(0.05)

    load(HEADER + "A,2020,7\n", scale="nbi")
    monkeypatch.setattr(snapshot, "_STAMP_HOLDS_S", 3600)
    settle()
    first, opened, reading = snapshot.open_store(store), [], database.reading
    monkeypatch.setattr(database, "reading", lambda *a, **k: opened.append(a) or reading(*a, **k))
    assert snapshot.open_store(store) is first and len(opened) == coarse
    with database.writing(store) as db:
        database.mark_changed(db)
    settle()
    assert snapshot.open_store(store).revision != first.revision


def test_the_oldest_results_make_room_and_all_are_as_private_as_the_store(store):
    store.touch(0o600)
    for basis in range(12):
        kept.kept(store, "kind", basis, list)
    assert [file.stat().st_mode & 0o777 for file in kept.folder_of(store).iterdir()] == [0o600] * 8


def test_a_recent_entry_leaves_an_earlier_years_list_whole(store, load, monkeypatch):
    monkeypatch.setattr(snapshot, "REFITTED_AT_ONCE", 0)
    load(HEADER + "A,2010,7\nA,2020,6\nB,2010,5\nB,2020,4\nC,2020,8\n", scale="nbi")
    spanwise.strike_out(store, "A", 2010)
    assert spanwise.rank(store, as_of=2015).table["bridge_id"].tolist() == ["B"]
    spanwise.enter_inspection(store, "C", 2012, {"rating": 9})
    assert spanwise.rank(store, as_of=2015).table["bridge_id"].tolist() == ["B", "C"]


def test_a_kept_fit_still_knows_that_it_forecasts_with_its_own_model(demo_store):
    for _ in range(2):
        restart()
        fit = fitting.fitted(snapshot.open_store(demo_store))
        assert fit.model is fit.ours

"""The records as they stand: what the files gave, with what editors have entered since."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import Any

import numpy as np
import pandas as pd

from spanwise.arrays import IntArray
from spanwise.store.entries import CORRECTION, DETAILS, INSPECTION, STRUCK, WORK, Entry
from spanwise.store.records import Filed, Lists

_FEW = 50  # ids, up to which each is looked up by itself
_SOURCE = "source row"
Row = dict[str, Any]


@dataclass(frozen=True)
class Records:
    """`extras` holds the owner's further columns, as text, row for row with `inspections`."""

    inspections: pd.DataFrame
    extras: pd.DataFrame
    assessments: pd.DataFrame
    works: pd.DataFrame
    pins: pd.DataFrame
    panels: pd.DataFrame
    estimates: pd.DataFrame
    elements: pd.DataFrame


def plain(cells: pd.Series) -> pd.Series:
    """Categorical text as strings. Any other column as it is."""
    if cells.dtype != "category":
        return cells
    texts = cells.cat.categories.array.take(cells.array.codes, allow_fill=True)
    return pd.Series(texts, cells.index, name=cells.name, copy=False)


def plain_table(table: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({name: plain(own) for name, own in table.items()}, table.index, copy=False)


def rows_of(sorted_ids: pd.Series | pd.Index, wanted: Collection[str]) -> IntArray:
    """The positions that hold any of these ids."""
    if len(wanted) > _FEW:
        return np.flatnonzero(sorted_ids.isin(wanted))
    ids = sorted_ids.array
    ranges = (np.arange(bisect_left(ids, own), bisect_right(ids, own)) for own in sorted({*wanted}))
    return np.concatenate([np.arange(0), *ranges])


def records_of(
    filed: Filed, lists: Lists, entries: Sequence[Entry], ids: Collection[str] | None = None
) -> Records:
    """Of these bridges, or of all."""
    rows, extras, panels, elements = filed.inspections, filed.extras, filed.panels, filed.elements
    small = [lists.assessments, works_of(lists, entries), lists.pins, lists.estimates]
    if ids is not None:
        own = rows_of(rows["bridge_id"], ids)
        rows, extras = (plain_table(t.iloc[own].reset_index(drop=True)) for t in (rows, extras))
        panels, elements = (t.iloc[rows_of(t["bridge_id"], ids)] for t in (panels, elements))
        small = [table[table["bridge_id"].isin(ids)] for table in small]
        entries = [entry for entry in entries if entry.bridge_id in ids]
    assessments, works, pins, estimates = small
    rows, extras = _with_entries(rows, extras, entries)
    return Records(rows, extras, assessments, works, pins, panels, estimates, elements)


def works_of(lists: Lists, entries: Sequence[Entry]) -> pd.DataFrame:
    """Work that was entered, and later imported too, counts once."""
    entered = [
        {"bridge_id": e.bridge_id, "span_id": e.span_id or "", "work_date": e.on_date, **e.cells}
        for e in entries
        if e.kind == WORK
    ]
    if not entered:
        return lists.works
    key = ["bridge_id", "work_date", "span_id", "action"]
    both = pd.concat([lists.works, _like(lists.works, entered)])
    return both.groupby(key, as_index=False).last()[lists.works.columns]


def _with_entries(
    rows: pd.DataFrame, extras: pd.DataFrame, entries: Sequence[Entry]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    by_id = attrgetter("bridge_id")
    entries = [entry for entry in entries if entry.kind in _RULES]
    places = rows_of(rows["bridge_id"], set(map(by_id, entries)))
    if not len(places):
        return rows, extras
    touched = plain_table(rows.iloc[places])
    found = touched.assign(**{_SOURCE: places}).to_dict("records")
    known = {bridge: list(own) for bridge, own in groupby(found, lambda row: row["bridge_id"])}
    first = {bridge: own[0][_SOURCE] for bridge, own in known.items()}
    for entry in entries:
        if entry.bridge_id in known:  # or else its import was undone, and it waits for another
            _RULES[entry.kind](known[entry.bridge_id], entry)
    changed = [row for own in known.values() for row in sorted(own, key=_place)]
    others = np.delete(np.arange(len(rows)), places)
    at = np.searchsorted(others, [first[row["bridge_id"]] for row in changed])
    order = np.insert(others, at, len(rows) + np.arange(len(changed)))
    source = np.insert(others, at, [row.get(_SOURCE, -1) for row in changed])
    new = _like(touched, changed)
    columns = {name: _joined(cells, new[name]).take(order) for name, cells in rows.items()}
    further = {name: cells.array.take(source, allow_fill=True) for name, cells in extras.items()}
    index = pd.RangeIndex(len(order))
    return pd.DataFrame(columns, copy=False), pd.DataFrame(further, index, copy=False)


def _joined(old: pd.Series, new: pd.Series) -> pd.api.extensions.ExtensionArray:
    if old.dtype == "category":
        both = [old.array, pd.Categorical(new, pd.Index(new.dropna().unique(), dtype="str"))]
        return pd.api.types.union_categoricals(both, sort_categories=True)
    return pd.concat([old, new]).array


def _like(table: pd.DataFrame, rows: list[Row]) -> pd.DataFrame:
    columns = {
        name: pd.Series([row.get(name) for row in rows], dtype=kind)
        for name, kind in table.dtypes.items()
    }
    return pd.DataFrame(columns, copy=False)


def _place(row: Row) -> tuple[str, pd.Timestamp]:
    date = row["inspection_date"]
    return row["span_id"], pd.Timestamp.min if pd.isna(date) else date


def _is_its_day(row: Row, entry: Entry) -> bool:
    date = row["inspection_date"]
    return (None if pd.isna(date) else date.date()) == entry.on_date


def _its_row(rows: list[Row], entry: Entry) -> Row | None:
    return next((r for r in rows if r["span_id"] == entry.span_id and _is_its_day(r, entry)), None)


def _correct(rows: list[Row], entry: Entry) -> None:
    if row := _its_row(rows, entry):
        row.update(entry.cells)
        row["inspection_date"] = pd.Timestamp(row["inspection_date"])
        # A file may since have brought the same inspection under its right date.
        rows[:] = [other for other in rows if other is row or _place(other) != _place(row)]


def _correct_details(rows: list[Row], entry: Entry) -> None:
    """A wrong value is put right wherever it stands, in later files too. Another value is news."""
    for row in (
        rows if entry.span_id is None else (r for r in rows if r["span_id"] == entry.span_id)
    ):
        for name, value in entry.cells.items():
            if _is_its_day(row, entry) or (
                pd.notna(row.get(name)) and row[name] == entry.was[name]
            ):
                row[name] = value


def _strike_out(rows: list[Row], entry: Entry) -> None:
    if len(rows) > 1 and (row := _its_row(rows, entry)):
        rows.remove(row)


def _inspect(rows: list[Row], entry: Entry) -> None:
    """Its findings outrank those of a file that has the same inspection."""
    if not (row := _its_row(rows, entry)):
        date = pd.Timestamp(entry.on_date)
        row = {"bridge_id": entry.bridge_id, "span_id": entry.span_id, "inspection_date": date}
        rows.append(row)
    row.update(entry.cells)


_RULES = {
    CORRECTION: _correct,
    DETAILS: _correct_details,
    STRUCK: _strike_out,
    INSPECTION: _inspect,
}

"""Corrections, inspections, work and notes, entered by hand. Each can be undone."""

import datetime as dt
import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from spanwise.api import public
from spanwise.errors import SpanwiseError
from spanwise.inventory.opening import SourceFile
from spanwise.inventory.photographs import preview_of
from spanwise.language import tr
from spanwise.reports.text.entries import described
from spanwise.store import database, entries, history
from spanwise.store.entries import NOTE, Entry
from spanwise.workflows.data.deciding import checked_cost, known_action
from spanwise.workflows.data.importing import as_source
from spanwise.workflows.desk.bridge_file import BridgeFile
from spanwise.workflows.snapshot import StorePath, open_filled_store, open_store, snapshot_of
from spanwise.workflows.transactions import require_editor

LONGEST_NOTE = 4000


@public
def correct(
    store: StorePath,
    bridge_id: str,
    values: Mapping[str, Any],
    *,
    date: str | int | dt.date | None = None,
    span_id: str | None = None,
    note: str = "",
    seen: Mapping[str, Any] | None = None,
) -> list[int]:
    """Correct an inspection, or the details of a bridge. Importing the file again does not undo it.

    Parameters
    ----------
    values : dict
        By column of the inspection table, such as `rating`, `inspection_date` or `traffic`. None
        empties one.
    date : str, int or date, optional
        Of the inspection to correct. By default the latest.
    seen : dict, optional
        What those columns held when you looked. If one has changed since, nothing is saved.

    Returns
    -------
    list of int
        The entries' numbers, for `undo_entry`.

    Examples
    --------
    >>> spanwise.correct("demo.duckdb", "SIM-007", {"traffic": 12345}, note="New count")
    [1]
    """
    return _enter(
        store, bridge_id, note, lambda f: f.corrections(values, date, span_id, seen or {})
    )


@public
def strike_out(
    store: StorePath,
    bridge_id: str,
    date: str | int | dt.date,
    *,
    span_id: str | None = None,
    note: str = "",
) -> int:
    """Set aside an inspection that is not of this bridge, or never took place.

    Parameters
    ----------
    date : str, int or date
        Of the inspection.

    Returns
    -------
    int
        The entry's number, for `undo_entry`.

    Examples
    --------
    >>> row = spanwise.export_inspections("demo.duckdb").iloc[0]
    >>> spanwise.strike_out("demo.duckdb", row.bridge_id, row.inspection_date, span_id=row.span_id)
    1
    """
    return _enter(store, bridge_id, note, lambda file: [file.striking_out(date, span_id)])[0]


@public
def enter_inspection(
    store: StorePath,
    bridge_id: str,
    date: str | int | dt.date,
    values: Mapping[str, Any],
    *,
    span_id: str | None = None,
    note: str = "",
) -> int:
    """Add an inspection. The status and the load limit stay as they were, unless they are given.

    Parameters
    ----------
    date : str, int or date
        A day, a month or a year.
    values : dict
        The findings, by column of the inspection table, such as `rating` or `damage_count`.

    Returns
    -------
    int
        The entry's number, for `undo_entry`.

    Examples
    --------
    >>> import datetime
    >>> today = datetime.date.today()
    >>> spanwise.enter_inspection("demo.duckdb", "SIM-007", today, {"rating": 4}, span_id="1")
    1
    """
    return _enter(store, bridge_id, note, lambda file: [file.inspection(date, values, span_id)])[0]


@public
def record_work(
    store: StorePath,
    bridge_id: str,
    action: str,
    date: str | int | dt.date,
    *,
    cost: float | None = None,
    span_id: str | None = None,
    note: str = "",
) -> int:
    """Mark work as done. It counts at once, and meets a commitment to the same work.

    Parameters
    ----------
    action : str
        A name from `treatments`, or several joined by +.
    date : str, int or date
        When it was finished.
    cost : float, optional
        In the store's currency.

    Returns
    -------
    int
        The entry's number, for `undo_entry`.

    Examples
    --------
    >>> spanwise.record_work("demo.duckdb", "SIM-007", "deck renewal", "2024-11", cost=8.4e7)
    1
    """
    action, paid = known_action(store, action), None if cost is None else checked_cost(cost)
    return _enter(store, bridge_id, note, lambda file: [file.work(action, date, paid, span_id)])[0]


@public
def add_note(
    store: StorePath,
    bridge_id: str,
    note: str = "",
    *,
    photograph: str | os.PathLike[str] | SourceFile | None = None,
) -> int:
    """Keep a note or a photograph with a bridge. Neither changes any result.

    Parameters
    ----------
    photograph : path, optional
        A JPEG, PNG or WebP file of up to 20 MB.

    Returns
    -------
    int
        The entry's number, for `undo_entry`.

    Examples
    --------
    >>> spanwise.add_note("demo.duckdb", "SIM-007", "The north bearing is seized.")
    1
    """
    require_editor()
    file = None if photograph is None else as_source(photograph)
    if not (file or note.strip()):
        raise SpanwiseError(tr("Write a note, or choose a photograph."))
    entry = Entry(NOTE, bridge_id, photograph=file.name[-100:] if file else None)
    pictures = (file.data, preview_of(file)) if file else None
    return _enter(store, bridge_id, note, lambda _: [entry], pictures)[0]


@public
def list_entries(store: StorePath, bridge_id: str | None = None) -> pd.DataFrame:
    """What was entered by hand, and not undone.

    Parameters
    ----------
    bridge_id : str, optional
        By default, for every bridge.

    Returns
    -------
    DataFrame
        Newest first: `entry_id`, `entered_at`, `who`, `bridge_id`, `kind`, `what` and the name of
        any `photograph`.

    Examples
    --------
    >>> len(spanwise.list_entries("demo.duckdb"))
    0
    """
    snapshot = open_store(store)
    with database.reading(snapshot.path) as db:
        found = entries.standing(db, notes=True)
    rows = [
        vars(entry) | {"what": described(entry, snapshot.settings)}
        for entry in reversed(found)
        if bridge_id in (None, entry.bridge_id)
    ]
    columns = ["entry_id", "entered_at", "who", "bridge_id", "kind", "what", "photograph"]
    return pd.DataFrame(rows, columns=columns)


@public
def undo_entry(store: StorePath, entry_id: int) -> None:
    """Take back one entry. The others stay.

    Parameters
    ----------
    entry_id : int
        From `list_entries`.

    Examples
    --------
    >>> spanwise.undo_entry("demo.duckdb", spanwise.add_note("demo.duckdb", "SIM-007", "A slip"))
    """
    user, snapshot = require_editor(), open_filled_store(store)
    with database.writing(snapshot.path) as db:
        found = {entry.entry_id: entry for entry in entries.standing(db, notes=True)}
        if (entry := found.get(entry_id)) is None:
            raise SpanwiseError(tr("There is no entry {number}, or it is undone.", number=entry_id))
        entries.undo(db, entry)
        about = {"id": entry.bridge_id, "what": described(entry, snapshot.settings)}
        history.record(db, user.name, tr("Undid an entry on {id}: {what}", **about))


def photograph(store: StorePath, entry_id: int, preview: bool = False) -> bytes:
    """Empty once its entry is undone."""
    with database.reading(open_store(store).path, views=False) as db:
        return entries.photograph(db, entry_id, preview) or b""


def _enter(
    store: StorePath,
    bridge_id: str,
    note: str,
    make: Callable[[BridgeFile], list[Entry]],
    pictures: tuple[bytes, bytes] | None = None,
) -> list[int]:
    """The record is read under the same lock as it is written, so no other editor comes between."""
    user, path = require_editor(), open_filled_store(store).path
    if len(note := note.strip().encode(errors="replace").decode()) > LONGEST_NOTE:
        raise SpanwiseError(tr("A note can have at most {n:,} characters.", n=LONGEST_NOTE))
    with database.writing(path) as db:
        snapshot, numbers = snapshot_of(db, path), []
        for entry in (replace(own, note=note) for own in make(BridgeFile(snapshot, bridge_id))):
            numbers.append(entries.add(db, entry, user.name))
            if pictures and entry.photograph:
                entries.attach(db, numbers[-1], entry.photograph, *pictures)
            history.record(db, user.name, f"{bridge_id}: {described(entry, snapshot.settings)}")
        return numbers

"""What editors entered by hand. It stands apart from the imports, and so outlives them."""

import datetime as dt
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from spanwise.store.database import Connection, count, mark_changed, scalar

# A correction is to one inspection, and `details` are of the bridge in all its rows.
CORRECTION, DETAILS, STRUCK = "correction", "details", "struck out"
INSPECTION, WORK, NOTE = "inspection", "work", "note"


@dataclass(frozen=True)
class Entry:
    """`span_id` and `on_date` name the inspection or the work. No `span_id` is every span."""

    kind: str
    bridge_id: str
    span_id: str | None = None
    on_date: dt.date | None = None
    cells: Mapping[str, Any] = field(default_factory=dict)
    was: Mapping[str, Any] = field(default_factory=dict)  # what those cells held before
    note: str = ""
    entry_id: int = 0
    entered_at: dt.datetime | None = None
    who: str = ""
    last_import: int = 0
    photograph: str | None = None  # its file's name


def standing(db: Connection, notes: bool = False) -> tuple[Entry, ...]:
    """Oldest first, without those that were undone. No result rests on the `notes`."""
    if not count(db, "FROM entries LIMIT 1"):
        return ()
    rows = db.sql(
        """SELECT kind, coalesce(a.bridge_id, e.bridge_id), span_id, on_date, cells, was, note,
                  entry_id, entered_at, who, last_import, p.name
           FROM entries e LEFT JOIN aliases a ON a.alias = e.bridge_id
                LEFT JOIN photographs p USING (entry_id)
           WHERE NOT undone AND (kind != ? OR ?) ORDER BY entry_id""",
        params=[NOTE, notes],
    ).fetchall()
    return tuple(
        Entry(kind, bridge, span, date, json.loads(cells), json.loads(was), *rest)
        for kind, bridge, span, date, cells, was, *rest in rows
    )


def add(db: Connection, entry: Entry, who: str) -> int:
    """Returns its number, which no other entry has had."""
    number = int(str(scalar(db, "SELECT coalesce(max(entry_id), 0) + 1 FROM entries")))
    db.execute(
        """INSERT INTO entries
           SELECT ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, coalesce(max(import_id), 0), false FROM imports""",
        [
            *(number, dt.datetime.now(), who, entry.kind, entry.bridge_id, entry.span_id),
            *(entry.on_date, json.dumps(entry.cells), json.dumps(entry.was), entry.note),
        ],
    )
    if entry.kind != NOTE:
        mark_changed(db)
    return number


def attach(db: Connection, entry_id: int, name: str, content: bytes, preview: bytes) -> None:
    db.execute("INSERT INTO photographs VALUES (?, ?, ?, ?)", [entry_id, name, content, preview])


def photograph(db: Connection, entry_id: int, preview: bool) -> bytes | None:
    column = "preview" if preview else "content"
    found = scalar(db, f"SELECT {column} FROM photographs WHERE entry_id = ?", entry_id)
    return found if isinstance(found, bytes) else None


def undo(db: Connection, entry: Entry) -> None:
    """The entry stays on record, and its photograph goes."""
    db.execute("UPDATE entries SET undone = true WHERE entry_id = ?", [entry.entry_id])
    db.execute("DELETE FROM photographs WHERE entry_id = ?", [entry.entry_id])
    if entry.kind != NOTE:
        mark_changed(db)

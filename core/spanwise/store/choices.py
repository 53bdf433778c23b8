"""What the owner has decided: settings, treatments, scope, pins and column mappings."""

import datetime as dt
import json
from collections.abc import Mapping, Sequence
from typing import Any

from spanwise.store.database import Connection, mark_changed


def settings(db: Connection) -> dict[str, Any]:
    """Only the values that the owner changed."""
    return {name: json.loads(value) for name, value in db.execute("FROM settings").fetchall()}


def replace_settings(db: Connection, values: Mapping[str, Any]) -> None:
    db.execute("DELETE FROM settings")
    for name, value in values.items():
        db.execute("INSERT INTO settings VALUES (?, ?)", [name, json.dumps(value)])
    mark_changed(db)


def treatments(db: Connection, scale: str) -> list[dict[str, Any]]:
    """The cells that the owner set, a mapping a row. None if the table was for another scale."""
    query = "SELECT * EXCLUDE (scale) FROM treatments WHERE scale = ? ORDER BY rowid"
    rows = db.sql(query, params=[scale]).to_arrow_table().to_pylist()
    return [{name: cell for name, cell in row.items() if cell is not None} for row in rows]


def replace_treatments(db: Connection, scale: str, rows: Sequence[Mapping[str, Any]]) -> None:
    db.execute("DELETE FROM treatments WHERE scale = ?", [scale])
    columns = db.table("treatments").columns[1:]
    for row in rows:
        cells = [scale, *map(row.get, columns)]
        db.execute(f"INSERT INTO treatments VALUES ({', '.join('?' * len(cells))})", cells)
    mark_changed(db)


def scope(db: Connection) -> list[tuple[str, str]]:
    return db.execute("FROM scope ORDER BY rowid").fetchall()


def replace_scope(db: Connection, conditions: Sequence[tuple[str, str]]) -> None:
    db.execute("DELETE FROM scope")
    for condition in conditions:
        db.execute("INSERT INTO scope VALUES (?, ?)", list(condition))
    mark_changed(db)


def pinned_actions(db: Connection) -> list[tuple[str, str]]:
    return db.execute("SELECT bridge_id, action FROM named_pins ORDER BY ALL").fetchall()


def column_mappings(db: Connection) -> dict[str, str]:
    return dict(db.execute("FROM column_mappings ORDER BY rowid DESC").fetchall())


def remember_columns(db: Connection, mappings: Mapping[str, str]) -> None:
    if mappings:
        headers, targets = list(mappings), list(mappings.values())
        db.execute("DELETE FROM column_mappings WHERE header IN (SELECT unnest(?))", [headers])
        db.execute("INSERT INTO column_mappings SELECT unnest(?), unnest(?)", [headers, targets])


def pin(
    db: Connection,
    actions: Mapping[str, str],
    reason: str,
    import_id: int | None = None,
    *,
    year: int | None = None,
    cost: float | None = None,
) -> None:
    """`actions` are by bridge. A pin with an `import_id` goes when that import is undone."""
    unpin(db, list(actions))
    entry = [
        list(actions),
        list(actions.values()),
        reason,
        dt.datetime.now(),
        import_id,
        year,
        cost,
    ]
    db.execute("INSERT INTO pins SELECT unnest(?), unnest(?), ?, ?, ?, ?, ?", entry)


def unpin(db: Connection, bridge_ids: Sequence[str]) -> None:
    pinned = "SELECT pin_row FROM named_pins WHERE bridge_id IN (SELECT unnest(?))"
    db.execute(f"DELETE FROM pins WHERE rowid IN ({pinned})", [list(bridge_ids)])
    mark_changed(db)

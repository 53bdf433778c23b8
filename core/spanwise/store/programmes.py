"""Saved programmes, and the bridges that the owner holds back from them.

No fit or ranking depends on these, so a change here leaves the store's revision as it is.
"""

import datetime as dt
import json
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from spanwise.store.database import Connection

ACTION_COLUMNS = ["bridge_id", "year", "action", "cost", "benefit"]

# An NBI bridge's id gains a prefix when a second state is imported. Its rows here follow it.
_NAMED = """(SELECT t.* REPLACE (coalesce(a.bridge_id, t.bridge_id) AS bridge_id), t.rowid AS place
             FROM {} t LEFT JOIN aliases a ON a.alias = t.bridge_id)"""
_HOLDS, _ACTIONS = _NAMED.format("holds"), _NAMED.format("scenario_actions")


def holds(db: Connection) -> pd.DataFrame:
    """`bridge_id`, `until_year` (NaN for an exclusion) and `reason`."""
    query = f"SELECT bridge_id, until_year, reason FROM {_HOLDS} ORDER BY bridge_id, place"
    table = pd.DataFrame(
        db.execute(query).fetchall(), columns=["bridge_id", "until_year", "reason"]
    )
    table = table.astype({"bridge_id": "str", "until_year": float, "reason": "str"})
    return table.drop_duplicates("bridge_id", keep="last")


def hold(db: Connection, bridge_ids: Sequence[str], until_year: int | None, reason: str) -> None:
    release(db, bridge_ids)
    entry = [list(bridge_ids), until_year, reason, dt.datetime.now()]
    db.execute("INSERT INTO holds SELECT unnest(?), ?, ?, ?", entry)


def release(db: Connection, bridge_ids: Sequence[str]) -> bool:
    """Whether any was held."""
    held = f"SELECT place FROM {_HOLDS} WHERE bridge_id IN (SELECT unnest(?))"
    query = f"DELETE FROM holds WHERE rowid IN ({held})"
    return bool(db.execute(query, [list(bridge_ids)]).fetchall()[0][0])


def scenarios(db: Connection) -> list[dict[str, Any]]:
    """Oldest first. Those of the demo are hidden once it has gone."""
    rows = db.execute(
        """SELECT name, saved_at, basis, figures FROM scenarios
           WHERE simulated = EXISTS (FROM imports WHERE simulated) ORDER BY rowid"""
    ).fetchall()
    return [
        {"name": name, "saved_at": saved_at, "basis": basis, **json.loads(figures)}
        for name, saved_at, basis, figures in rows
    ]


def scenario_actions(db: Connection, name: str) -> pd.DataFrame:
    query = f"SELECT {', '.join(ACTION_COLUMNS)} FROM {_ACTIONS} WHERE name = ? ORDER BY place"
    return db.execute(query, [name]).df().astype({"bridge_id": "str", "action": "str", "year": int})


def save_scenario(
    db: Connection,
    name: str,
    basis: str,
    simulated: bool,
    figures: Mapping[str, Any],
    actions: pd.DataFrame,
) -> None:
    """In place of any of the same name."""
    delete_scenario(db, name)
    entry = [name, dt.datetime.now(), basis, simulated, json.dumps(figures)]
    db.execute("INSERT INTO scenarios VALUES (?, ?, ?, ?, ?)", entry)
    if len(actions):
        db.register("funded", actions[ACTION_COLUMNS])
        db.execute("INSERT INTO scenario_actions SELECT ?, * FROM funded", [name])
        db.unregister("funded")


def delete_scenario(db: Connection, name: str) -> None:
    for table in ("scenarios", "scenario_actions"):
        db.execute(f"DELETE FROM {table} WHERE name = ?", [name])

"""What was saved on the demo's bridges, which goes when they do."""

from spanwise.store import imports
from spanwise.store.database import Connection
from spanwise.store.schema import ROW_TABLES


def forget(db: Connection, demo_import: int) -> None:
    """An import that also names other bridges is the owner's, and stays."""
    theirs = f"(SELECT bridge_id FROM inspection_rows WHERE import_id = {demo_import:d})"
    named = " UNION ".join(f"SELECT import_id, bridge_id FROM {own}" for own in ROW_TABLES.values())
    later = f"""SELECT import_id FROM ({named}) WHERE import_id > {demo_import:d}
                GROUP BY ALL HAVING bool_and(bridge_id IN {theirs})"""
    for (import_id,) in db.sql(later).fetchall():
        imports.remove_import(db, import_id)
    db.execute(
        f"""DELETE FROM photographs
            WHERE entry_id IN (SELECT entry_id FROM entries WHERE bridge_id IN {theirs});
            UPDATE entries SET undone = true WHERE bridge_id IN {theirs};
            DELETE FROM pins WHERE bridge_id IN {theirs};
            DELETE FROM holds WHERE bridge_id IN {theirs};
            DELETE FROM scenario_actions WHERE name IN (SELECT name FROM scenarios WHERE simulated);
            DELETE FROM scenarios WHERE simulated;
            DELETE FROM scope"""
    )

"""The hazard curves that the owner has attached."""

import pandas as pd
import pyarrow as pa

from spanwise.store.database import Connection, count, mark_changed

# A bridge's curve follows it when its id gains or loses the prefix of its state.
_CURRENT = """
SELECT scope, coalesce(a.bridge_id, site) AS site, source, intensity_gal, annual_exceedance,
       h.rowid AS curve_row
FROM hazard_curves h LEFT JOIN aliases a ON scope = 'bridge' AND a.alias = site
WHERE import_id IS NULL OR import_id IN (SELECT import_id FROM imports)
"""


def curves(db: Connection) -> pd.DataFrame:
    """`scope`, `site`, `source`, `intensity_gal` and `annual_exceedance`, widest scope first."""
    query = f"""SELECT * EXCLUDE (curve_row) FROM ({_CURRENT})
                ORDER BY list_position(['network', 'region', 'bridge'], scope), site"""
    some = count(db, "FROM hazard_curves LIMIT 1")
    return db.sql(query if some else f"{query} LIMIT 0").to_arrow_table().to_pandas()


def attach(db: Connection, new: pd.DataFrame, simulated: bool = False) -> None:
    """`new` has the columns of `curves`. Each replaces the curve that its site had."""
    remove(db, new)
    db.register("new_curves", pa.Table.from_pandas(new, preserve_index=False))
    db.execute(
        """INSERT INTO hazard_curves BY NAME
           SELECT *, (SELECT min(import_id) FROM imports WHERE simulated AND ?) AS import_id
           FROM new_curves""",
        [simulated],
    )
    db.unregister("new_curves")


def remove(db: Connection, sites: pd.DataFrame) -> None:
    """`sites` has `scope` and `site`."""
    db.register("sites", pa.Table.from_pandas(sites[["scope", "site"]], preserve_index=False))
    db.execute(
        f"""DELETE FROM hazard_curves
            WHERE rowid IN (SELECT curve_row FROM ({_CURRENT}) JOIN sites USING (scope, site))"""
    )
    db.unregister("sites")
    mark_changed(db)

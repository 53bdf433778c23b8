"""Reading what the store holds now."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from spanwise.inventory.checks.schema import INSPECTIONS
from spanwise.inventory.checks.values import NUMERIC
from spanwise.store import hazards
from spanwise.store.current import KEY
from spanwise.store.database import Connection, count, scalar
from spanwise.store.merging import MERGED, Merge


@dataclass(frozen=True)
class Totals:
    bridges: int
    inspections: int
    assessments: int
    works: int
    scale: str | None
    simulated: bool


@dataclass(frozen=True)
class Filed:
    """The large tables, as the files gave them. All are sorted by bridge.

    Text that is much repeated is categorical.
    """

    inspections: pd.DataFrame
    extras: pd.DataFrame  # the owner's further columns, as text, row for row with `inspections`
    panels: pd.DataFrame  # how many panels of each inspection have each grade
    elements: pd.DataFrame
    bridges: int
    dated: int  # rows of `inspections`


@dataclass(frozen=True)
class Lists:
    """The small tables."""

    assessments: pd.DataFrame
    works: pd.DataFrame
    pins: pd.DataFrame
    estimates: pd.DataFrame
    curves: pd.DataFrame


def scale(db: Connection) -> str | None:
    name = scalar(db, "SELECT arg_min(scale, import_id) FROM imports")
    return None if name is None else str(name)


def demo_import(db: Connection) -> int | None:
    number = scalar(db, "SELECT min(import_id) FROM imports WHERE simulated")
    return None if number is None else int(str(number))


def totals(db: Connection, loaded: Filed | None = None) -> Totals:
    """Of the imports. With the records `loaded` already, the largest counts are taken from them."""
    if loaded is None:
        [(bridges, inspections)] = db.sql(
            f"""SELECT count(DISTINCT bridge_id), count(inspection_date)
                FROM (SELECT DISTINCT {", ".join(KEY)} FROM named_rows)"""
        ).fetchall()
    else:
        bridges, inspections = loaded.bridges, loaded.dated
    return Totals(
        int(bridges),
        int(inspections),
        assessments=count(db, _from(db, "assessments", "assessment_rows")),
        works=count(db, _from(db, "works", "work_rows")),
        scale=scale(db),
        simulated=demo_import(db) is not None,
    )


def origin(db: Connection, *tables: str) -> list[tuple[int, int, str]]:
    """The import, number and digest of each file that has rows in these tables."""
    files = " UNION ".join(f"SELECT DISTINCT import_id, file_no FROM {table}" for table in tables)
    query = f"""SELECT import_id, file_no, digest FROM import_files
                SEMI JOIN ({files}) USING (import_id, file_no) ORDER BY ALL"""
    return db.sql(query).fetchall()


def filed_origin(db: Connection) -> object:
    """While this stays the same, so does what `load_filed` gives."""
    renumbered = db.sql("SELECT count(*), sum(hash(old_id, new_id)) FROM renumberings").fetchall()
    return origin(db, "inspection_rows", "panel_rows", "element_rows"), renumbered


def load_filed(db: Connection) -> Filed:
    inspections, extras = _inspections(db)
    ids = inspections["bridge_id"].array
    return Filed(
        inspections,
        extras,
        _frame(db, _from(db, "panel_counts ORDER BY ALL", "panel_rows")),
        _frame(db, _from(db, "elements ORDER BY ALL", "element_rows")),
        int((ids[1:] != ids[:-1]).sum()) + bool(len(ids)),
        int(inspections["inspection_date"].count()),
    )


def load_lists(db: Connection) -> Lists:
    pins = _from(db, "named_pins ORDER BY ALL", "pins")
    return Lists(
        _frame(db, _from(db, "assessments ORDER BY ALL", "assessment_rows")),
        _frame(db, _from(db, "works ORDER BY bridge_id, work_date, span_id, action", "work_rows")),
        _frame(db, f"SELECT * EXCLUDE (import_id, pin_row) {pins}"),
        _frame(db, _from(db, "estimates ORDER BY ALL", "estimate_rows")),
        hazards.curves(db),
    )


def _from(db: Connection, view: str, table: str) -> str:
    """A view looks up every bridge's id, even where its table is empty."""
    return f"FROM {view}" + ("" if count(db, f"FROM {table} LIMIT 1") else " LIMIT 0")


def _inspections(db: Connection) -> tuple[pd.DataFrame, pd.DataFrame]:
    merge = Merge(db)
    size = len(merge.keys)
    columns = {name: _series(merge.keys[name]) for name in KEY}
    given = {name: _series(values) for name, values in merge.columns()}
    # The empty columns share one array, which pandas copies if any of them is written to.
    no_numbers, no_text = pd.Series(np.full(size, np.nan)), _series(pa.nulls(size, pa.string()))
    for name in MERGED:
        columns[name] = given.get(
            name, no_numbers if INSPECTIONS.column(name).kind in NUMERIC else no_text
        )
    if has_lists(db) and len(retired := _frame(db, "FROM retirements")):
        years = columns["bridge_id"].map(retired.set_index("bridge_id")["year_retired"])
        columns["year_retired"] = columns["year_retired"].fillna(years)
    extras = {name: _series(values) for name, values in merge.extras()}
    index = pd.RangeIndex(size)
    return pd.DataFrame(columns, copy=False), pd.DataFrame(extras, index, copy=False)


def has_lists(db: Connection) -> bool:
    """Whether any national list is in the store, without which no bridge is retired."""
    return count(db, "FROM inspection_rows WHERE inventory_date IS NOT NULL LIMIT 1") > 0


def _frame(db: Connection, query: str) -> pd.DataFrame:
    table = db.sql(query).to_arrow_table()
    return pd.DataFrame({name: _series(table[name]) for name in table.column_names}, copy=False)


def _series(values: pa.Array) -> pd.Series:
    """Numbers as floats and text as strings, whether or not a column happens to have gaps."""
    if pa.types.is_dictionary(values.type):
        order = pc.sort_indices(values.dictionary)
        codes = pc.sort_indices(order).cast(pa.int32()).take(values.indices).fill_null(-1)
        texts = pd.Index(pd.array(values.dictionary.take(order), dtype="str"))
        return pd.Series(pd.Categorical.from_codes(codes.to_numpy(), texts, validate=False))
    if pa.types.is_string(values.type) or pa.types.is_large_string(values.type):
        values = values.combine_chunks() if isinstance(values, pa.ChunkedArray) else values
        return pd.Series(pd.array(values.cast(pa.large_string()), dtype="str"), copy=False)
    if pa.types.is_integer(values.type):
        values = values.cast(pa.float64())
    return pd.Series(values.to_pandas(date_as_object=False).to_numpy(), copy=True)

"""Adding an import's rows, and taking them out again."""

import datetime as dt
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, fields
from operator import attrgetter

import pandas as pd
import pyarrow as pa

from spanwise.errors import SpanwiseError
from spanwise.inventory.checks.checking import CheckedTable
from spanwise.inventory.checks.problems import Problem
from spanwise.inventory.parsing.cells import distinct
from spanwise.language import tr
from spanwise.store.database import Connection, count, mark_changed, scalar
from spanwise.store.merging import Merge
from spanwise.store.records import has_lists
from spanwise.store.renumbering import Renumbering, join_renumbered
from spanwise.store.schema import ROW_TABLES

_BATCH_ROWS = 2 * 122_880  # two of DuckDB's row groups


@dataclass(frozen=True)
class Change:
    """`import_id` is None where the rows were all known already, and nothing was kept."""

    import_id: int | None
    rows: int
    newly_retired: int
    renumbering: Renumbering


def add_import(
    db: Connection,
    tables: Sequence[CheckedTable],
    scale: str | None,
    simulated: bool,
    match_places: bool = False,
) -> Change:
    kinds = {ROW_TABLES[table.table.name] for table in tables}
    inspects = not kinds.isdisjoint(("inspection_rows", "panel_rows"))
    retired_before = _retired(db) if inspects else 0
    import_id = int(str(scalar(db, "SELECT nextval('import_ids')")))
    for file_no, table in enumerate(tables):
        digest = _digest(table)
        # The same rows again must not undo a correction that was imported in between.
        if not count(db, "FROM import_files WHERE digest = ?", digest):
            entry = [import_id, file_no, table.name, table.format, digest]
            db.execute("INSERT INTO import_files VALUES (?, ?, ?, ?, ?)", entry)
            _insert_rows(db, table, import_id, file_no)
    renumbering = join_renumbered(db, import_id, match_places) if inspects else Renumbering()
    rows = sum(_news(db, kind, import_id) for kind in kinds)
    newly_retired = _retired(db) - retired_before if inspects else 0
    if not rows and not newly_retired and renumbering.joined.empty:
        _delete(db, import_id)
        return Change(None, 0, 0, Renumbering())
    rows_read = sum(table.rows_read for table in tables)
    entry = [import_id, dt.datetime.now(), scale, simulated, rows_read, rows]
    db.execute("INSERT INTO imports VALUES (?, ?, ?, ?, ?, ?)", entry)
    mark_changed(db)
    return Change(import_id, rows, max(newly_retired, 0), renumbering)


def add_problems(db: Connection, import_id: int, problems: Sequence[Problem]) -> None:
    if problems:
        names = [field.name for field in fields(Problem)]
        frame = pd.DataFrame(map(attrgetter(*names), problems), columns=names)
        _append(db, "import_problems", frame.astype({"row": "Int64"}), import_id=import_id)


def remove_import(db: Connection, import_id: int) -> None:
    if not count(db, "FROM imports WHERE import_id = ?", import_id):
        raise SpanwiseError(
            tr("There is no import number {number} in this store.", number=import_id)
        )
    _delete(db, import_id)
    mark_changed(db)


def history(db: Connection) -> pd.DataFrame:
    return db.sql(
        """
        SELECT i.*, string_agg(name, ', ' ORDER BY file_no) AS files,
               (SELECT count(*) FROM import_problems p WHERE p.import_id = i.import_id) AS problems
        FROM imports i JOIN import_files USING (import_id) GROUP BY ALL ORDER BY import_id DESC
        """
    ).df()


def problems_of(db: Connection, import_id: int) -> list[Problem]:
    query = "SELECT * EXCLUDE (import_id) FROM import_problems WHERE import_id = ? ORDER BY rowid"
    return [Problem(*row) for row in db.execute(query, [import_id]).fetchall()]


def shared_numbers(db: Connection) -> set[str]:
    """The NBI structure numbers that several states use."""
    return {n for (n,) in db.sql("SELECT alias FROM aliases WHERE candidates > 1").fetchall()}


def unmatched_bridges(db: Connection, ids: pd.Series) -> set[str]:
    db.register("wanted", pd.DataFrame({"id": ids.drop_duplicates().astype("str")}))
    query = """SELECT id FROM wanted ANTI JOIN aliases ON alias = id
               ANTI JOIN named_rows r ON r.bridge_id = id"""
    return {name for (name,) in db.sql(query).fetchall()}


def unmatched_elements(db: Connection) -> set[str]:
    """The bridges, each with any state before it, that have elements and nothing else."""
    return {
        key for (key,) in db.sql("SELECT key FROM element_bridges WHERE NOT is_known").fetchall()
    }


def unmatched_spans(db: Connection) -> set[tuple[str, str]]:
    """The (bridge, span) of work on a span that its bridge, which has named spans, lacks."""
    query = """
        WITH spans AS (SELECT DISTINCT bridge_id, span_id FROM named_rows WHERE span_id != '')
        SELECT bridge_id, span_id FROM works SEMI JOIN spans USING (bridge_id) WHERE span_id != ''
        EXCEPT FROM spans
        """
    return set(db.execute(query).fetchall())


def _retired(db: Connection) -> int:
    return count(db, "FROM retirements") if has_lists(db) else 0


def _news(db: Connection, table: str, import_id: int) -> int:
    """How many of the import's rows in this table say something that the store did not know."""
    if not count(db, f"FROM {table} WHERE import_id = ? LIMIT 1", import_id):
        return 0
    if table == "inspection_rows":
        files = count(db, "SELECT DISTINCT import_id, file_no FROM inspection_rows")
        # The checks left no inspection twice, unless a bridge is there with and without its state.
        kinds = count(db, "SELECT DISTINCT nbi_state IS NULL FROM inspection_rows")
        if files == kinds == 1:
            return count(db, "FROM inspection_rows")
        return Merge(db, import_id).changed_by(import_id)
    facts = f"SELECT * EXCLUDE (import_id, file_no, source_row) FROM {table} WHERE import_id"
    return count(db, f"{facts} = $1 EXCEPT {facts} != $1", import_id)


def _insert_rows(db: Connection, table: CheckedTable, import_id: int, file_no: int) -> None:
    source = {"import_id": import_id, "file_no": file_no}
    rows = table.rows.assign(source_row=table.rows.index)
    if table.inventory is not None:
        listed_on = rows["inspection_date"].groupby(table.inventory).transform("max")
        rows = rows.assign(inventory=table.inventory, inventory_date=listed_on)
    _append(db, ROW_TABLES[table.table.name], rows, **source)
    for name, cells in table.extras.items():
        if len(given := cells.dropna()):
            extra = pd.DataFrame({"source_row": given.index, "value": given.array})
            _append(db, "extra_values", extra, name=name, **source)


def _append(db: Connection, table: str, frame: pd.DataFrame, **constants: object) -> None:
    columns = {
        name: pa.array(cells.astype("str") if cells.dtype == object else cells)
        for name, cells in frame.items()
        if cells.notna().any()
    }
    # In batches, which DuckDB compresses side by side.
    db.register("incoming", pa.Table.from_batches(pa.table(columns).to_batches(_BATCH_ROWS)))
    same = ", ".join(f"${name} AS {name}" for name in constants)
    db.execute(f"INSERT INTO {table} BY NAME SELECT *, {same} FROM incoming", constants)
    db.unregister("incoming")


def _delete(db: Connection, import_id: int) -> None:
    """From every table that has an `import_id`."""
    query = """SELECT table_name FROM duckdb_columns()
               WHERE column_name = 'import_id' AND database_name = current_database()"""
    for (table,) in db.sql(query).fetchall():
        db.execute(f"DELETE FROM {table} WHERE import_id = ?", [import_id])


def _digest(table: CheckedTable) -> str:
    """Of the rows as understood, so a new name or another encoding is still the same file."""
    digest = hashlib.sha256(repr(table.inventory is None).encode())
    for frame in (table.rows, table.extras):
        for name, cells in frame.items():
            if not cells.notna().any():
                continue
            if cells.dtype.kind in "fM":
                values, texts = cells.to_numpy(), []
            else:
                values, spellings = distinct(cells if cells.dtype != object else cells.map(repr))
                texts = spellings.tolist()
            digest.update("\0".join([name, *texts]).encode())
            digest.update(values.tobytes())
    return digest.hexdigest()


def renamed(db: Connection) -> dict[str, str]:
    """Each id that a bridge once had, or could be given by, with the one that it has now."""
    return dict(db.sql("SELECT alias, bridge_id FROM aliases WHERE alias != bridge_id").fetchall())

"""Previewing, importing and undoing."""

import datetime as dt
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from spanwise.api import public
from spanwise.errors import SpanwiseError
from spanwise.inventory.checks.draft import ColumnUse
from spanwise.inventory.checks.problems import Problem
from spanwise.inventory.checks.schema import INSPECTIONS, PANELS
from spanwise.inventory.formats.gis import SHAPEFILE_PARTS
from spanwise.inventory.opening import SourceFile
from spanwise.inventory.options import ImportOptions
from spanwise.inventory.parsing import limits
from spanwise.inventory.parsing.dates import DateOrder
from spanwise.inventory.reading import Batch, read_files
from spanwise.language import in_language, tr
from spanwise.planning.settings import SCALE_SETTINGS
from spanwise.scales import find_scale
from spanwise.store import choices, database, demo, imports, records
from spanwise.store.database import Connection
from spanwise.workflows.data import import_checks
from spanwise.workflows.snapshot import Progress, StorePath, quietly, rules_of, store_path
from spanwise.workflows.transactions import require_editor, transaction

_NAMED_FILES = 5  # in the history


@dataclass(frozen=True)
class ImportResult:
    """Every row read is imported, unchanged (known already), or unusable and among `problems`."""

    import_id: int | None  # None if nothing was new
    rows_read: int
    rows_imported: int
    rows_unchanged: int
    problems: list[Problem]
    bridges: int  # this and the next are the store's totals afterwards
    inspections: int
    newly_retired: int
    scale: str | None
    replaced_demo: bool
    columns: list[ColumnUse] = field(default_factory=list)  # what became of each file's columns
    warnings: list[str] = field(default_factory=list)  # what was inferred or left, to be confirmed

    @property
    def rows_skipped(self) -> int:
        return self.rows_read - self.rows_imported

    @property
    def rows_unusable(self) -> int:
        return self.rows_skipped - self.rows_unchanged


@dataclass(frozen=True)
class Preview:
    """`result` is what importing would do. There is none while any file is refused."""

    batch: Batch
    result: ImportResult | None


@public
def import_files(
    store: StorePath,
    files: Iterable[str | os.PathLike[str]],
    *,
    scale: str | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: DateOrder | None = None,
    decimal: str | None = None,
    partial: bool = False,
    date: str | int | dt.date | None = None,
    missing: Iterable[str | float] | str | float = (),
    make_ids: bool = False,
    force: bool = False,
    crs: str | None = None,
    match_places: bool = False,
    progress: Progress = quietly,
) -> ImportResult:
    """Import the usable rows of every file together. If any file is refused, nothing changes.

    Parameters
    ----------
    files : list of paths
        Inspections, panels, work, assessments or estimates, in any format that is recognised.
    scale : str, optional
        A preset such as nbi, japan4 or ontario; grades from best to worst; or a range such as
        ``100..0;poor<60;urgent<40``. Needed where the ratings leave it open.
    columns : dict, optional
        From the files' headers to our columns, where the proposal is wrong. It is remembered.
    date_order : {"dmy", "mdy", "ymd"}, optional
        For a file whose dates leave it open.
    partial : bool
        Marks an NBI or xROAD file as an extract, so that the bridges it lacks are not retired.
    date : str, int or date, optional
        For the rows that have none.
    missing : list, optional
        Cells that stand for no value, such as 0 or -999.
    make_ids : bool
        For a file with no id: make them from names and positions.
    force : bool
        Accept a file most of whose rows are unusable.
    crs : str, optional
        Of projected coordinates in a file that does not say, such as EPSG:25832.
    match_places : bool
        Take a new id at the place of a bridge that is gone as that bridge's new number.

    Returns
    -------
    ImportResult
        The counts, what each column was used as, and each unusable row with its cause.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("decks.csv").write_text("bridge_id,inspection_date,rating\\nA,2024,III")
    >>> result = spanwise.import_files("own.duckdb", ["decks.csv"])
    >>> result.rows_imported, result.scale
    (1, 'japan4')
    """
    placeholders = [missing] if isinstance(missing, str | float | int) else missing
    options = ImportOptions(
        scale,
        columns or {},
        date_order,
        decimal,
        partial,
        date=None if date is None else str(date),
        missing=tuple(map(str, placeholders)),
        make_ids=make_ids,
        force=force,
        crs=crs,
        match_places=match_places,
    )
    sources = map(read_source, _with_shapefile_parts(map(Path, files)))  # one in memory at a time
    return import_sources(store, sources, options, progress=progress)


def import_sources(
    store: StorePath,
    files: Iterable[SourceFile],
    options: ImportOptions,
    demo_pins: Sequence[tuple[str, str, str]] | None = None,
    progress: Progress = quietly,
) -> ImportResult:
    """With `demo_pins`, the files are the simulated demo network."""
    require_editor()
    progress(tr("Reading the files"))
    batch = _read_batch(store, files, options)
    if batch.errors:
        raise batch.errors[0]
    progress(tr("Saving to the store"))
    names = [table.name for table in batch.tables]
    names = names if len(names) <= _NAMED_FILES else [*names[: _NAMED_FILES - 1], "…"]
    with transaction(store, tr("Imported {files}", files=", ".join(names))) as db:
        result = _apply(db, batch, options, simulated=demo_pins is not None)
        for reading in batch.readings if demo_pins is None else ():
            choices.remember_columns(db, reading.mapping)
        choices.remember_columns(db, options.folded_columns)
        if result.import_id is not None:
            imports.add_problems(db, result.import_id, result.problems)
            for bridge_id, action, reason in demo_pins or ():
                choices.pin(db, {bridge_id: action}, reason, result.import_id)
        return result


def preview_import(
    store: StorePath, files: Sequence[SourceFile], options: ImportOptions
) -> Preview:
    """A rehearsal holds the store as a real import does, so it too needs an editor."""
    require_editor()
    batch = _read_batch(store, files, options)
    if batch.errors:
        return Preview(batch, None)
    with database.writing(store_path(store), keep=False) as db:
        return Preview(batch, _apply(db, batch, options, simulated=False))


@public
def import_history(store: StorePath) -> pd.DataFrame:
    """The imports that make up the store.

    Returns
    -------
    DataFrame
        Newest first: `import_id`, `imported_at`, `files`, `rows_imported` and `problems`.

    Examples
    --------
    >>> spanwise.import_history("demo.duckdb")["import_id"].tolist()
    [1]
    """
    with database.reading(store_path(store), views=False) as db:
        return imports.history(db)


def import_problems(store: StorePath, import_id: int) -> list[Problem]:
    with database.reading(store_path(store), views=False) as db:
        return imports.problems_of(db, import_id)


@public
def undo_import(store: StorePath, import_id: int | None = None) -> int:
    """Take one import out of the store. The others stay whole.

    Parameters
    ----------
    import_id : int, optional
        From `import_history`. By default the latest.

    Returns
    -------
    int
        Its number.

    Examples
    --------
    >>> spanwise.undo_import("demo.duckdb")
    1
    """
    require_editor()
    done = import_history(store).set_index("import_id")["files"]
    if done.empty:
        raise SpanwiseError(tr("The store {path} has no import to undo.", path=store_path(store)))
    import_id = int(done.index[0]) if import_id is None else import_id
    what = tr("Undid import {number}: {files}", number=import_id, files=done.get(import_id))
    with transaction(store, what) as db:
        _remove(db, import_id)
    return import_id


def as_source(source: str | os.PathLike[str] | SourceFile) -> SourceFile:
    """An upload as it is, or a path read from the disk."""
    return source if isinstance(source, SourceFile) else read_source(Path(source))


def read_source(path: Path) -> SourceFile:
    try:
        limits.check_size(path.name, path.stat().st_size)
        # A name that is not in the system's encoding could not be stored.
        return SourceFile(path.name.encode(errors="replace").decode(), path.read_bytes())
    except OSError as error:
        message = tr("{path} cannot be read: {cause}.", path=path, cause=error.strerror)
        raise SpanwiseError(message) from None


def _with_shapefile_parts(paths: Iterable[Path]) -> Iterator[Path]:
    """Whoever names a shapefile means the files beside it too."""
    for path in paths:
        yield path
        if path.suffix.lower() == ".shp":
            upper = path.suffix.isupper()
            parts = (path.with_suffix(s.upper() if upper else s) for s in SHAPEFILE_PARTS[1:])
            yield from filter(Path.exists, parts)


def _read_batch(store: StorePath, files: Iterable[SourceFile], options: ImportOptions) -> Batch:
    with database.reading(store_path(store)) as db:
        name = records.scale(db) if records.demo_import(db) is None else None
        remembered, rows = (
            choices.column_mappings(db),
            rules_of(db, records.scale(db))[2].recordable,
        )
    with in_language("ja"):
        options = replace(options, treatments={row.name: tr(row.name) for row in rows})
    batch = read_files(files, options, find_scale(name) if name else None, remembered)
    if not batch.readings:
        raise SpanwiseError(tr("There is no file to import."))
    return batch


def _apply(db: Connection, batch: Batch, options: ImportOptions, simulated: bool) -> ImportResult:
    """Real inspections take the demo's place, so that the two are never fitted together."""
    inspects = any(table.table in (INSPECTIONS, PANELS) for table in batch.tables)
    replaced = records.demo_import(db) if inspects and not simulated else None
    if replaced is not None:
        _remove(db, replaced)
    scale = batch.scale.name if batch.scale and inspects else None
    if scale and records.scale(db) not in (None, scale):
        raise SpanwiseError(tr("The store changed scale while the files were read. Try again."))
    tables = import_checks.without_ambiguous_ids(db, batch.tables)
    change = imports.add_import(db, tables, scale, simulated, options.match_places)
    problems = batch.notes + [problem for table in tables for problem in table.problems]
    for table in tables:
        problems += import_checks.notes_on(db, table, batch.scale)
    totals = records.totals(db)
    usable = sum(len(table.rows) for table in tables)
    return ImportResult(
        change.import_id,
        sum(table.rows_read for table in tables),
        min(change.rows, usable),
        max(usable - change.rows, 0),
        problems,
        totals.bridges,
        totals.inspections,
        change.newly_retired,
        totals.scale,
        replaced_demo=replaced is not None,
        columns=[use for reading in batch.readings for use in reading.uses],
        warnings=[
            *(warning for reading in batch.readings for warning in reading.warnings),
            *import_checks.renumbering_warnings(change.renumbering),
        ],
    )


def _remove(db: Connection, import_id: int) -> None:
    """Thresholds and the panel rule belong to a scale, and go when it does."""
    scale = records.scale(db)
    if import_id == records.demo_import(db):
        demo.forget(db, import_id)
    imports.remove_import(db, import_id)
    if records.scale(db) != scale:
        kept = {k: v for k, v in choices.settings(db).items() if k not in SCALE_SETTINGS}
        choices.replace_settings(db, kept)

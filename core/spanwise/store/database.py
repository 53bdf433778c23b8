"""Opening the store: one short connection for each unit of work.

While one process has a DuckDB file open for writing no other can open it, so holding a connection
would lock the command line out beside the dashboard. Threads take turns for the same reason.
"""

import os
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection as Connection

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.store import failures
from spanwise.store.current import VIEWS
from spanwise.store.schema import FORMAT_VERSION, MIGRATIONS

_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "storage_compatibility_version": "v1.2.0",
    "autoinstall_known_extensions": False,  # both would reach for the network
    "autoload_known_extensions": False,
    # A commit only writes the log, which is folded into the file on closing. So a commit that
    # reports a failure has changed nothing.
    "checkpoint_threshold": "1TB",
    "memory_limit": "1GB",  # beyond it, DuckDB sorts and joins through files beside the store
}
# The second is Windows's own wording in English. In other languages `_is_held` asks by code.
_LOCKED = ("set lock on file", "used by another", "already open")
_SHARING_VIOLATIONS = (32, 33)  # Windows's codes for a file that another process holds
_LOCK_WAIT_S = 60.0
_CLOCK_TICK_S = 0.02  # two writes closer than this may be given one time
_turn = threading.RLock()


@contextmanager
def reading(path: Path, views: bool = True) -> Iterator[Connection]:
    """A store that does not exist yet reads as empty, and is not created.

    Defining the `views` takes as long as opening the file, so a reader of tables goes without.
    """
    with _turn, failures.explained(path):
        if exists(path):
            with closing(_connect(path, read_only=True)) as db:
                if format_version(db, path) == FORMAT_VERSION:
                    yield db.execute(VIEWS) if views else db
                    return
        with writing(path, keep=exists(path)) as db:
            yield db


@contextmanager
def writing(path: Path, keep: bool = True) -> Iterator[Connection]:
    """One transaction. With `keep` false it is a rehearsal, and is rolled back."""
    with _turn, failures.explained(path):
        if keep or exists(path):
            _prepare(path)
            db = _connect(path, read_only=False)
        else:
            db = in_memory()
        with closing(db):
            db.begin()
            migrate(db, format_version(db, path))
            db.execute(VIEWS)
            yield db
            if keep:
                db.commit()


def in_memory() -> Connection:
    return _quiet(duckdb.connect(config=_CONFIG))


def migrate(db: Connection, start: int, end: int = FORMAT_VERSION) -> None:
    for number, migration in enumerate(MIGRATIONS[start:end], start=start + 1):
        db.execute(migration)
        db.execute("UPDATE store_info SET format_version = ?", [number])


def format_version(db: Connection, path: Path, attached: str | None = None) -> int:
    """Of the store, or of the database `attached` from `path`. 0 if it has no tables."""
    name = attached or str(scalar(db, "SELECT current_database()"))
    if not (found := tables(db, name)):
        return 0
    if "store_info" not in found:
        message = tr("{path} is another program's database, not a spanwise store.", path=path)
        raise SpanwiseError(message)
    source = f"{attached}.store_info" if attached else "store_info"
    version = scalar(db, f"SELECT format_version FROM {source}")
    if not isinstance(version, int) or version < 1:
        raise failures.DamagedStoreError(path)
    if version > FORMAT_VERSION:
        raise failures.too_new(path)
    return version


def tables(db: Connection, database: str | None = None) -> list[str]:
    query = """SELECT table_name FROM duckdb_tables() WHERE schema_name = 'main'
               AND database_name = coalesce(?, current_database()) ORDER BY table_name"""
    return [name for (name,) in db.execute(query, [database]).fetchall()]


def revision(db: Connection) -> str:
    """Changes with every write, so that nothing derived from the store is ever shown stale."""
    return str(scalar(db, "SELECT revision FROM store_info"))


def stamp(path: Path) -> tuple[int, ...] | None:
    """Differs after any write. None where the file's times might not tell of one."""
    try:
        file = path.stat()
    except OSError:
        return None
    coarse = file.st_mtime_ns % 10_000_000 == 0  # as on FAT, and on some network drives
    if coarse or time.time() - file.st_mtime < _CLOCK_TICK_S or log_of(path).exists():
        return None
    return file.st_ino, file.st_size, file.st_mtime_ns, file.st_ctime_ns


def mark_changed(db: Connection) -> None:
    db.execute("UPDATE store_info SET revision = ?", [uuid.uuid4()])


def scalar(db: Connection, sql: str, *parameters: object) -> object:
    rows = db.execute(sql, parameters).fetchall()  # an unfinished result blocks the connection
    return rows[0][0] if rows else None


def count(db: Connection, query: str, *parameters: object) -> int:
    return int(str(scalar(db, f"SELECT count(*) FROM ({query})", *parameters)))


def exists(path: Path) -> bool:
    if path.is_dir():
        message = tr("{path} is a folder. A store is a file, such as bridges.duckdb.", path=path)
        raise SpanwiseError(message)
    return path.exists() and path.stat().st_size > 0


def log_of(path: Path) -> Path:
    """DuckDB's write-ahead log, which is left only where a process ended before it could close."""
    return Path(f"{path.resolve()}.wal")


def require_writable(path: Path) -> None:
    """Makes the folder, if there is none."""
    target = path.resolve()
    folder = next(parent for parent in target.parents if parent.exists())
    if not all(os.access(place, os.W_OK) for place in (folder, target) if place.exists()):
        raise failures.read_only(path)
    target.parent.mkdir(parents=True, exist_ok=True)


def move(path: Path, target: Path) -> None:
    """With no connection of this process open, and its log folded in."""
    with _turn:
        with writing(path):
            pass
        path.replace(target)


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """A name beside `path`, under which a file can be completed before it takes its place."""
    draft = path.resolve().with_name(f".{uuid.uuid4().hex}.part")
    try:
        yield draft
    finally:
        for file in (draft, log_of(draft)):
            file.unlink(missing_ok=True)


def _prepare(path: Path) -> None:
    require_writable(path)
    logged = log_of(path).exists()
    if not exists(path):
        if logged:
            log_of(path).unlink(missing_ok=True)  # of a store that was deleted
        _create(path.resolve())
    elif logged:  # opening to write would fold the log into a store that may not be ours to change
        with closing(_connect(path, read_only=True)) as db:
            format_version(db, path)


def _create(path: Path) -> None:
    """The file appears whole or not at all, and never over one that another process just made."""
    with draft_of(path) as draft:
        _connect(draft, read_only=False).close()
        with suppress(OSError):
            os.link(draft, path)
        if not exists(path):  # an empty placeholder, or a file system without links
            draft.replace(path)


def _connect(path: Path, read_only: bool) -> Connection:
    deadline = time.monotonic() + _LOCK_WAIT_S
    while True:
        try:
            # The prefix stops DuckDB from treating a CSV file, given by mistake, as a database.
            return _quiet(duckdb.connect(f"duckdb:{path.resolve()}", read_only, _CONFIG))
        except duckdb.OperationalError as error:
            if not (any(sign in str(error) for sign in _LOCKED) or _is_held(path, error)):
                raise
            if time.monotonic() > deadline:
                message = tr(
                    "{path} is held open by another program. Close it there and try again.",
                    path=path,
                )
                raise SpanwiseError(message) from None
            time.sleep(0.05)


def _is_held(path: Path, error: Exception) -> bool:
    """Asks the system by code, where DuckDB only passes on its words, as it does on Windows."""
    if "Cannot open file" not in str(error):
        return False
    try:
        path.rename(path)  # changes nothing, and unlike `open` keeps Windows's code
    except OSError as refusal:
        return getattr(refusal, "winerror", None) in _SHARING_VIOLATIONS
    return False


def _quiet(db: Connection) -> Connection:
    """A slow query would otherwise draw a bar on standard output, in the midst of the JSON."""
    return db.execute("SET enable_progress_bar = false")

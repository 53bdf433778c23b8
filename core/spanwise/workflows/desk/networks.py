"""Several networks under one dashboard. Each is a store, in a folder beside the first."""

import re
import shutil
import unicodedata
from pathlib import Path

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.store import database, failures, history, kept
from spanwise.workflows.snapshot import StorePath, open_store, store_path
from spanwise.workflows.transactions import require_editor

LONGEST_NAME = 40
_NAME = re.compile(r"\w(?:[\w ()・-]*[\w)])?")
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")  # which Windows takes for no file's name


def networks(store: StorePath) -> dict[str, Path]:
    """By name. The first is the store itself, and is named after its file."""
    first = store_path(store)
    files = sorted(_folder(first).glob("*.duckdb"))
    others = {unicodedata.normalize("NFC", file.stem): file for file in files}
    return {first.stem: first} | {name: file for name, file in others.items() if name != first.stem}


def add_network(store: StorePath, name: str) -> str:
    """An empty one. Returns its name, tidied."""
    user, name = require_editor(), " ".join(unicodedata.normalize("NFKC", name).split())
    if len(name) > LONGEST_NAME or not _NAME.fullmatch(name) or _DEVICES.fullmatch(name.lower()):
        message = tr(
            "Give the network a name of up to {n} letters, digits, spaces, hyphens or brackets.",
            n=LONGEST_NAME,
        )
        raise SpanwiseError(message)
    if name.casefold() in map(str.casefold, networks(store)):
        raise SpanwiseError(tr('There is already a network "{name}".', name=name))
    with database.writing(_folder(store_path(store)) / f"{name}.duckdb") as db:
        history.record(db, user.name, tr("Started the network {name}", name=name))
    return name


def remove_network(store: StorePath, name: str) -> Path:
    """Takes it off the list. Returns where its file is now, from which it can be restored."""
    require_editor()
    known = networks(store)
    if name not in list(known)[1:]:
        raise SpanwiseError(tr('There is no added network "{name}".', name=name))
    file = known[name]
    aside = file.with_name("removed") / f"{name} {open_store(file).revision[:8]}.duckdb"
    with failures.explained(file):
        aside.parent.mkdir(exist_ok=True)
        database.move(file, aside)
    shutil.rmtree(kept.folder_of(file), ignore_errors=True)
    return aside


def _folder(first: Path) -> Path:
    return first.with_name(f"{first.name}.networks")

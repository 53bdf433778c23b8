"""The one way to change a store: by someone who may, in one transaction, and on the record."""

import getpass
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

import pandas as pd

from spanwise.api import public
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.store import database, history
from spanwise.workflows.snapshot import StorePath, store_path


@dataclass(frozen=True)
class User:
    name: str
    may_edit: bool


_user: ContextVar[User | None] = ContextVar("user", default=None)


def act_as(user: User | None) -> None:
    """For the rest of this thread's work. With None, the system's user is an editor."""
    _user.set(user)


def require_editor() -> User:
    user = _user.get() or User(_system_user(), may_edit=True)
    if not user.may_edit:
        raise SpanwiseError(
            tr("{name} is a viewer. Only an editor can change the store.", name=user.name)
        )
    return user


@contextmanager
def transaction(store: StorePath, what: str) -> Iterator[database.Connection]:
    """`what` goes into the history, if the store's revision has changed by the end."""
    user = require_editor()
    with database.writing(store_path(store)) as db:
        before = database.revision(db)
        yield db
        if database.revision(db) != before:
            history.record(db, user.name, what)


@public
def change_history(store: StorePath) -> pd.DataFrame:
    """Who changed the store, when, and how.

    Returns
    -------
    DataFrame
        `changed_at`, `who` and `what`, newest first.

    Examples
    --------
    >>> list(spanwise.change_history("demo.duckdb"))
    ['changed_at', 'who', 'what']
    """
    with database.reading(store_path(store), views=False) as db:
        return history.changes(db)


def _system_user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return "unknown"

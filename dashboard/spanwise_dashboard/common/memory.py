"""What a browser was doing, kept on the server so that it outlives a link, Back and a refresh.

Each of those starts a new Streamlit session. A cookie names the browser, and the user and the
network are part of the key, so nobody is given another's work.
"""

import secrets
import threading
from collections.abc import Hashable
from typing import Any

import streamlit as st

COOKIE = "spanwise_browser"
_BROWSERS, _VALUES = 50, 1000  # the most that are kept, the least recent going first
_kept: dict[Hashable, dict[str, Any]] = {}
_lock = threading.Lock()


def browser() -> str:
    given = st.context.cookies.get(COOKIE)
    known = isinstance(given, str) and len(given) == 32 and given.isascii() and given.isalnum()
    return st.session_state.setdefault("browser", str(given) if known else secrets.token_hex(16))


def resume(*owner: Hashable) -> None:
    """Each run calls it before its page."""
    key = browser(), *owner
    with _lock:
        _kept[key] = st.session_state["memory"] = _kept.pop(key, st.session_state.get("memory", {}))
        _trim(_kept, _BROWSERS)


def values() -> dict[str, Any]:
    """For a page that keeps its last run and its result."""
    return st.session_state["memory"]


def recall(name: str, usual: Any = None) -> Any:
    return values().get(name, usual)


def remember(name: str, value: Any) -> None:
    with _lock:
        values().pop(name, None)
        values()[name] = value
        _trim(values(), _VALUES)


def held(key: str) -> dict[str, Any]:
    """The arguments of a widget whose value is remembered."""
    if key in st.session_state:
        remember(key, st.session_state[key])
    elif key in values():
        st.session_state[key] = recall(key)
    return {"key": key, "persist_state": "session"}


def form(name: str) -> str:
    """The start of the keys of a form's widgets. It changes once the form is `emptied`."""
    return f"{name} {recall(f'{name} round', 0)}"


def emptied(name: str) -> None:
    remember(f"{name} round", recall(f"{name} round", 0) + 1)


def _trim(kept: dict[Any, Any], most: int) -> None:
    while len(kept) > most:
        del kept[next(iter(kept))]

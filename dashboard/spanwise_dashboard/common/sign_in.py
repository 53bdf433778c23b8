"""Who is at this browser, and the page that stands in for all others until they may enter."""

import os
import sys
from pathlib import Path

import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.workflows.transactions import User, act_as
from spanwise_dashboard.access import Access, known_as, read_access
from spanwise_dashboard.common.text import lead, quiet
from spanwise_dashboard.launch import SIGN_IN_VARIABLE

_NOBODY = User("?", may_edit=False)


def admitted() -> bool:
    """Whether this run may see the store. It then acts in the workflows as that user."""
    if not _required():
        act_as(None)
        return True
    act_as(_NOBODY)
    user = _user()
    act_as(user or _NOBODY)
    return user is not None


def may_edit() -> bool:
    return not _required() or bool((user := _user()) and user.may_edit)


def name() -> str:
    """Empty where there is no sign-in."""
    return known_as(st.user.to_dict()) if _required() else ""


def door() -> None:
    access, claims = _access(), st.user.to_dict()
    st.title(tr("Sign in"))
    if access is None:
        st.error(tr("Sign-in is not working. The server's log tells its administrator why."))
    elif not access.is_current(claims):
        lead(tr("Sign in with your organisation's account to see its bridges."))
        if st.button(tr("Sign in"), type="primary", icon=":material/login:"):
            st.login()
    else:
        lead(
            tr(
                "{name} is neither a viewer nor an editor here. Ask the administrator for a role.",
                name=known_as(claims),
            )
        )
        st.caption(tr("An email address counts only if the provider says that it is verified."))
        _sign_out()


def badge() -> None:
    if _required() and (user := _user()):
        with st.sidebar:
            st.html(
                quiet(
                    tr(
                        translatable("{name}, editor")
                        if user.may_edit
                        else translatable("{name}, viewer"),
                        name=user.name,
                    )
                )
            )
            _sign_out()


def _sign_out() -> None:
    if st.button(tr("Sign out"), icon=":material/logout:"):
        st.logout()


def _required() -> bool:
    return bool(os.environ.get(SIGN_IN_VARIABLE))


def _access() -> Access | None:
    """Read for every run, so that a role is withdrawn at once. A broken file admits nobody."""
    try:
        return read_access(Path(os.environ[SIGN_IN_VARIABLE]))
    except SpanwiseError as error:
        print(error, file=sys.stderr, flush=True)
        return None


def _user() -> User | None:
    access = _access()
    return access.user(st.user.to_dict()) if access else None

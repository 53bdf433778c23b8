"""The network that this session works on. It is chosen in the sidebar, and kept in the address."""

import os
from pathlib import Path

import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.workflows.desk.networks import networks
from spanwise.workflows.snapshot import store_path
from spanwise_dashboard import navigation
from spanwise_dashboard.launch import STORE_VARIABLE

_CHOSEN = "network"
_OUTLIVE_A_SWITCH = ("browser", "language")


def first_store() -> Path:
    return store_path(os.environ.get(STORE_VARIABLE))


def chosen() -> str:
    """Empty for the first."""
    return st.session_state.setdefault(_CHOSEN, st.query_params.get(_CHOSEN, ""))


def store() -> Path:
    """Never another network in place of one that is gone, since the user may be about to write."""
    if not (name := chosen()):
        return first_store()
    if name not in (known := networks(first_store())):
        raise SpanwiseError(
            tr('There is no network "{name}". Choose one in the sidebar.', name=name)
        )
    return known[name]


def picker() -> None:
    """Out of the way until there is a second network."""
    names, own = list(networks(first_store())), chosen()
    if own and st.query_params.get(_CHOSEN) != own:
        st.query_params[_CHOSEN] = own
    if len(names) > 1 or own:
        now = own or names[0]
        place = names.index(now) if now in names else None
        picked = st.selectbox(tr("Bridge network"), names, place, key=f"network after {now}")
        if picked not in (None, now):
            switch_to("" if picked == names[0] else picked)


def switch_to(name: str, page: str = "priorities", message: str = "") -> None:
    """Leaves behind the scope, the forms and the results of the last one."""
    for key in st.session_state.keys() - set(_OUTLIVE_A_SWITCH):
        del st.session_state[key]
    st.session_state.update({_CHOSEN: name, "message": message})
    st.switch_page(navigation.script(page), query_params={_CHOSEN: name} if name else {})

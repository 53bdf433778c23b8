"""What was entered by hand on a bridge, with its photographs, and undoing it."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from spanwise.language import tr
from spanwise.workflows.desk import entering
from spanwise_dashboard.common import session, sign_in
from spanwise_dashboard.common.downloads import download_button
from spanwise_dashboard.common.filters import page_of
from spanwise_dashboard.common.text import markup, quiet, tag


def entries_section(bridge_id: str) -> None:
    if (found := entering.list_entries(session.store(), bridge_id)).empty:
        return
    st.subheader(tr("Entered by hand"))
    place = st.container()
    for entry in found.iloc[page_of(len(found), "entry_page", bridge_id)].itertuples():
        with place, st.container(border=True):
            _entry(entry)


def _entry(entry: Any) -> None:
    store, number = session.store(), entry.entry_id
    with st.container(horizontal=True, vertical_alignment="center"):
        what = tag("div", entry.what, class_="sw-written")
        st.html(markup(what, quiet(f"{entry.entered_at:%Y-%m-%d %H:%M} · {entry.who}")))
        if pd.notna(entry.photograph):
            original = partial(entering.photograph, store, number)
            download_button(tr("Original"), entry.photograph, original, key=f"photograph {number}")
        if sign_in.may_edit() and st.button(
            tr("Undo"), key=f"undo {number}", icon=":material/undo:"
        ):
            entering.undo_entry(store, number)
            session.done(tr("The entry is undone."))
    if pd.notna(entry.photograph) and (preview := entering.photograph(store, number, preview=True)):
        st.image(preview, width=520, alt=tr("Photograph {name}", name=entry.photograph))

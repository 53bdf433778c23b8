"""Draws the Backup and history page, from top to bottom."""

import datetime as dt
from functools import partial

import pandas as pd
import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.reports.tables import Sheet
from spanwise.wording import sentences
from spanwise.workflows.data import backups
from spanwise.workflows.terms.files import SourceFile
from spanwise.workflows.transactions import change_history
from spanwise_dashboard.common import session
from spanwise_dashboard.common.downloads import download_button, download_buttons
from spanwise_dashboard.common.text import lead, literal, quiet, table

_SHOWN_CHANGES = 200
store, totals, state = session.store(), session.snapshot().totals, st.session_state


def answer(changes: pd.DataFrame) -> str:
    if changes.empty and not totals.bridges:
        return tr("The store is empty. Restore a backup here, or start on the Import page.")
    held = backups.holdings(totals.bridges, totals.inspections)
    if changes.empty:
        return held
    last = changes.iloc[0]
    when = f"{last['changed_at']:%Y-%m-%d %H:%M}"
    return sentences(
        held, tr("It was last changed by {who} on {when}.", who=last["who"], when=when)
    )


def backup_section() -> None:
    st.subheader(tr("Back up"))
    st.write(
        tr(
            "One file with everything in this network: imports, entries, photographs, assessments, "
            "settings, pins, scenarios and this history. Keep it on another disk."
        )
    )
    if (file := backups.store_file(store)) is None:
        st.caption(tr("There is nothing to back up yet."))
        return
    # Streamlit tells large downloads apart by their name and a few samples of their bytes.
    name = f"spanwise-backup-{dt.datetime.now():%Y-%m-%d-%H%M%S}.duckdb"
    download_button(
        tr("Download a backup"), name, partial(backups.backup_bytes, store), True, "backup"
    )
    facts = tr(
        "{file} · {size:,.1f} MB · format {version}",
        file=file.name,
        size=file.size_mb,
        version=file.format_version,
    )
    st.html(quiet(facts))


def restore_section() -> None:
    st.subheader(tr("Restore"))
    st.write(
        tr(
            "A backup takes the place of everything in the store, for every user. What is there "
            "now is first saved beside the store."
        )
    )
    # A new round gives a new widget, which is the only way to empty the uploader.
    key = f"backup {state.setdefault('restore round', 0)}"
    upload = st.file_uploader(tr("Backup file"), key=key, label_visibility="collapsed")
    if upload and st.button(tr("Restore this backup"), type="primary", icon=":material/restore:"):
        try:
            with st.spinner(tr("Restoring"), show_time=True):
                result = backups.restore_upload(store, SourceFile(upload.name, upload.getvalue()))
        except SpanwiseError as error:
            st.error(literal(str(error)), icon=":material/error:")
        else:
            state["restore round"] += 1
            session.done(result.summary)


def history_section(changes: pd.DataFrame) -> None:
    st.subheader(tr("History"))
    if changes.empty:
        st.caption(tr("No change is on record."))
        return
    shown = changes.head(_SHOWN_CHANGES)
    columns = {
        tr("When"): shown["changed_at"].dt.strftime("%Y-%m-%d %H:%M"),
        tr("Who"): shown["who"],
        tr("What changed"): shown["what"],
    }
    table(columns, name=tr("History"))
    if len(shown) < len(changes):
        st.caption(tr("The latest {shown} of {n:,} changes.", shown=len(shown), n=len(changes)))
    timed = changes.assign(changed_at=changes["changed_at"].dt.strftime("%Y-%m-%d %H:%M:%S"))
    download_buttons(tr("The history as"), "history", lambda: [Sheet("History", timed)])


history = change_history(store)
st.title(tr("Backup and history"))
lead(answer(history))
left, right = st.columns(2, border=True)
with left:
    backup_section()
with right:
    restore_section()
history_section(history)

"""The Bridge page's forms: a correction, an inspection, work that is done, and a note."""

import datetime as dt
from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.reports.text.entries import FACTS
from spanwise.workflows.desk import entering
from spanwise.workflows.desk.bridge_file import BridgeFile, ConflictError
from spanwise.workflows.snapshot import Snapshot
from spanwise.workflows.terms.files import LARGEST_PHOTOGRAPH_MB, SourceFile
from spanwise.workflows.terms.priorities import JOINT
from spanwise_dashboard.bridge.fields import fields
from spanwise_dashboard.common import memory, session
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.text import literal

_EARLIEST = dt.date(1900, 1, 1)
_DETAILS = "details"


@st.fragment
def entry_forms(row: pd.Series) -> None:
    """`row` is the bridge's in the ranking. No form is open until one is chosen."""
    session.apply_language()
    snapshot, name = session.snapshot(), f"entry {row.name}"
    key = memory.form(name)
    kind = st.pills(
        tr("Update this bridge"),
        list(_FORMS),
        format_func=tr,
        label_visibility="collapsed",
        **held(f"{key} kind"),
    )
    if kind is None:
        return
    with st.container(border=True):
        try:
            saved = _FORMS[kind](
                snapshot, BridgeFile(snapshot, str(row.name)), row, f"{key} {kind}"
            )
        except SpanwiseError as error:
            st.error(literal(str(error)), icon=":material/error:")
            return
    if saved:
        memory.emptied(name)
        session.done(tr("Saved. You can undo it under Entered by hand, at the foot of this page."))


def _correction(snapshot: Snapshot, file: BridgeFile, row: pd.Series, key: str) -> bool:
    inspections = {
        f"{own['inspection_date']} {own['span_id']}": own
        for own in reversed(file.rows)
        if own["inspection_date"]
    }

    def title(which: str) -> str:
        if which == _DETAILS:
            return tr("The bridge's details")
        own = inspections[which]
        text = tr("The inspection of {date}", date=own["inspection_date"])
        span = tr("span {span}", span=own["span_id"])
        return tr("{text} ({note})", text=text, note=span) if own["span_id"] else text

    with st.container(horizontal=True):
        which = st.selectbox(
            tr("What to correct"),
            [*inspections, _DETAILS],
            format_func=title,
            width=380,
            **held(f"{key} which"),
        )
        span = _span(file, key) if which == _DETAILS else inspections[which]["span_id"]
    if which == _DETAILS:
        names, now, date = list(FACTS), file.facts(span), None
    else:
        names, now = ["inspection_date", *file.findings, "status"], inspections[which]
        date = now["inspection_date"]
    key = memory.form(form := f"{key} {which} {span}")
    start, seen = memory.recall(f"{key} start") or (now, now)
    memory.remember(f"{key} start", (start, seen))
    typed = fields(snapshot, names, start, key)
    changed = {name: value for name, value in typed.items() if value != start[name]}
    if not changed and start != now:  # the record has moved on under an untouched form
        memory.emptied(form)
        st.rerun()
    terms = {"span_id": span, "note": _note(key, tr("Why (optional)"))}
    with st.container(horizontal=True):
        saving = st.button(tr("Save the correction"), type="primary")
        if date and st.button(tr("Strike out this inspection")):
            return bool(entering.strike_out(snapshot.path, file.bridge_id, date, **terms))
    if not saving:
        return False
    try:
        entering.correct(snapshot.path, file.bridge_id, changed, date=date, seen=seen, **terms)
    except ConflictError:
        memory.remember(f"{key} start", (start, now))
        raise
    return True


def _inspection(snapshot: Snapshot, file: BridgeFile, row: pd.Series, key: str) -> bool:
    with st.container(horizontal=True):
        date, span = _date(tr("Date of the inspection"), key), _span(file, key)
    last = [own for own in file.rows if own["span_id"] == span][-1]
    values = fields(
        snapshot, [*file.findings, "status"], {"status": last["status"]}, f"{key} {span}"
    )
    note = _note(key, tr("Note (optional)"))
    return st.button(tr("Save the inspection"), type="primary") and bool(
        entering.enter_inspection(
            snapshot.path, file.bridge_id, date, values, span_id=span, note=note
        )
    )


def _work(snapshot: Snapshot, file: BridgeFile, row: pd.Series, key: str) -> bool:
    names = snapshot.treatments.names
    planned = next(filter(None, row[["pinned_action", "needed_action"]].dropna()), "")
    with st.container(horizontal=True):
        done = st.multiselect(
            tr("Work done"),
            names,
            [name for name in planned.split(JOINT) if name in names],
            tr,
            placeholder=tr("Choose one or more"),
            width=420,
            **held(f"{key} action"),
        )
        date, span = _date(tr("Finished on"), key), _span(file, key, every=True)
        cost = st.number_input(
            literal(tr("What it cost, in {currency}", currency=snapshot.settings.currency)),
            value=None,
            step=1000.0,
            format="%.15g",
            width=220,
            **held(f"{key} cost"),
        )
    terms: dict[str, Any] = {
        "cost": cost,
        "span_id": span,
        "note": _note(key, tr("Note (optional)")),
    }
    return st.button(tr("Save the work"), type="primary") and bool(
        entering.record_work(snapshot.path, file.bridge_id, JOINT.join(done), date, **terms)
    )


def _remark(snapshot: Snapshot, file: BridgeFile, row: pd.Series, key: str) -> bool:
    text = st.text_area(tr("Note"), max_chars=entering.LONGEST_NOTE, **held(f"{key} text"))
    label = tr("Photograph (JPEG, PNG or WebP, up to {most} MB)", most=LARGEST_PHOTOGRAPH_MB)
    # Somewhat larger files get as far as our own message, which is in the user's language.
    upload = st.file_uploader(label, key=f"{key} file", max_upload_size=10 * LARGEST_PHOTOGRAPH_MB)
    picture = SourceFile(upload.name, upload.getvalue()) if upload else None
    return st.button(tr("Save the note"), type="primary") and bool(
        entering.add_note(snapshot.path, file.bridge_id, text, photograph=picture)
    )


def _date(label: str, key: str) -> dt.date:
    today = dt.date.today()
    return st.date_input(
        label, today, _EARLIEST, today, format="YYYY-MM-DD", width=190, **held(f"{key} date")
    )


def _span(file: BridgeFile, key: str, every: bool = False) -> str:
    if len(file.spans) == 1:
        return "" if every else file.spans[0]
    spans = list(dict.fromkeys([""] * every + file.spans))
    return st.selectbox(
        tr("Span"),
        spans,
        format_func=lambda own: own or tr("all spans"),
        width=160,
        **held(f"{key} span"),
    )


def _note(key: str, label: str) -> str:
    return st.text_input(label, max_chars=entering.LONGEST_NOTE, **held(f"{key} note"))


_FORMS: dict[str, Callable[[Snapshot, BridgeFile, pd.Series, str], bool]] = {
    translatable("Correct a record"): _correction,
    translatable("Enter an inspection"): _inspection,
    translatable("Mark work as done"): _work,
    translatable("Add a note or photograph"): _remark,
}

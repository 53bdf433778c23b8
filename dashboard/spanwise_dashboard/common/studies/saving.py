"""The form under every analysis that saves its result to a bridge."""

import math
from collections.abc import Callable
from pathlib import Path

import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.workflows.snapshot import Snapshot
from spanwise_dashboard.common import session
from spanwise_dashboard.common.text import literal

_MOST_CHOICES = 5000


def save_to_bridge(
    snapshot: Snapshot, save: Callable[[Path, str], object], is_example: bool
) -> float:
    """`save` takes the store and the bridge's id. Returns that bridge's year built, or NaN."""
    if not snapshot.totals.bridges:
        st.caption(
            tr("Import inspections, and a result can be saved to its bridge for the ranking.")
        )
        return math.nan
    known = snapshot.filed.inspections["bridge_id"]
    ids = known.head(100 * _MOST_CHOICES).unique()[:_MOST_CHOICES].tolist()
    wanted = st.query_params.get("bridge")
    if wanted and wanted not in ids and snapshot.known([wanted]):
        ids.insert(0, wanted)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bridge_id = st.selectbox(
            tr("Bridge"),
            ids,
            ids.index(wanted) if wanted in ids else None,
            placeholder=tr("Choose or type its id"),
            accept_new_options=True,
            width=300,
        )
        pressed = st.button(tr("Save to this bridge"), disabled=bridge_id is None)
    if not bridge_id:
        return math.nan
    if pressed and is_example and not snapshot.totals.simulated:
        _confirm(save, bridge_id)
    elif pressed:
        _save(save, bridge_id)
    return snapshot.records_of([bridge_id]).inspections["year_built"].max()


def _confirm(save: Callable[[Path, str], object], bridge_id: str) -> None:
    @st.dialog(tr("Save an example to a real bridge?"))
    def ask() -> None:
        session.apply_language()
        warning = tr(
            "This result rests on a worked example's assumed values, not on those of {id}. If you "
            "save it, it sets that bridge's rank.",
            id=bridge_id,
        )
        st.write(literal(warning))
        with st.container(horizontal=True):
            if st.button(tr("Do not save"), type="primary"):
                st.rerun()
            if st.button(tr("Save it anyway")):
                try:
                    _save(save, bridge_id)
                except SpanwiseError as error:
                    st.error(literal(str(error)))

    ask()


def _save(save: Callable[[Path, str], object], bridge_id: str) -> None:
    save(session.store(), bridge_id)
    session.done(
        tr("Saved to {id}. The ranking uses it; undo it on the Import page.", id=bridge_id)
    )

"""The form that pins, defers or excludes bridges, one or many at once."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.wording import counted
from spanwise.workflows.data import deciding
from spanwise.workflows.plan.priorities import Places, Priorities
from spanwise.workflows.terms.budgets import DEFERRED, EXCLUDED, PINNED
from spanwise.workflows.terms.priorities import JOINT
from spanwise_dashboard.common import memory, session
from spanwise_dashboard.common.commitments import year_and_cost
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.text import literal

MOST_BRIDGES = 5000
_WITHDRAWN = "withdrawn"


def labels_of(rows: pd.DataFrame) -> pd.Series:
    return rows["bridge_id"] + (" · " + rows["name"]).fillna("")


@st.fragment
def decision_form(ranked: Priorities, places: Places, filtered: bool = False) -> None:
    """Offers the bridges at these places. A `filtered` list can be decided on as a whole."""
    session.apply_language()
    key, about = memory.form("decision"), ranked.about
    listed = ranked.rows(places[:MOST_BRIDGES], "name").reset_index()
    names = dict(zip(listed["bridge_id"], labels_of(listed), strict=True))
    kinds = {
        PINNED: tr("Pin"),
        DEFERRED: tr("Defer"),
        EXCLUDED: tr("Exclude"),
        _WITHDRAWN: tr("Withdraw"),
    }
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        kind = st.segmented_control(
            tr("Decision"),
            list(kinds),
            default=DEFERRED,
            format_func=kinds.__getitem__,
            required=True,
            label_visibility="collapsed",
            **held(f"{key} kind"),
        )
        every = (filtered and 0 < len(places) <= MOST_BRIDGES) and st.checkbox(
            tr("All {bridges} in this list", bridges=counted(len(places), "{n} bridges")),
            key=f"{key} all of {hash(tuple(names))}",
        )
    ids = list(names) if every else _bridges(key, names)
    treatments, year, cost, reason = [], None, None, ""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if kind == PINNED:
            treatments = st.multiselect(
                tr("Treatments"),
                [row.name for row in about.treatments],
                format_func=tr,
                placeholder=tr("The project that each needs"),
                width=380,
                **held(f"{key} treatments"),
            )
            boxes = st.container(width=220), st.container(width=220) if len(ids) < 2 else None
            year, cost = year_and_cost(*boxes, about.settings.currency, key)
        elif kind == DEFERRED:
            first = about.as_of + 1
            year = st.number_input(
                tr("Not before"),
                first,
                max(first, 2200),
                first,
                width=150,
                **held(f"{key} from {first}"),
            )
        if kind != _WITHDRAWN:
            reason = st.text_input(
                tr("Reason"),
                placeholder=tr("Printed with the list"),
                width=420,
                **held(f"{key} reason"),
            )
        if not st.button(tr("Record the decision"), type="primary"):
            return
    store = session.store()
    try:
        if kind == PINNED:
            own = dict.fromkeys(ids, JOINT.join(treatments)) if treatments else _needed(ranked, ids)
            deciding.pin_each(store, own, reason, year, cost)
        elif kind == DEFERRED:
            deciding.defer(store, ids, year or 0, reason)
        elif kind == EXCLUDED:
            deciding.exclude(store, ids, reason)
        else:
            deciding.withdraw(store, ids)
    except SpanwiseError as error:
        st.warning(literal(str(error)))
        return
    memory.emptied("decision")
    which = ids[0] if len(ids) == 1 else counted(len(ids), "{n} bridges")
    session.done(tr("The decision on {id} is recorded, and the programme follows it.", id=which))


def _bridges(key: str, names: dict[str, str]) -> list[str]:
    chosen = st.multiselect(
        tr("Bridges"),
        names,
        format_func=lambda own: names.get(own, own),
        placeholder=tr("Choose them, or type an id"),
        accept_new_options=True,
        **held(f"{key} bridges"),
    )
    return [own.strip() for own in chosen]


def _needed(ranked: Priorities, ids: Sequence[str]) -> dict[str, str]:
    actions = ranked.by_id["needed_action"]
    actions = actions[actions.index.isin(ids)].reindex(ids).fillna("")
    if len(idle := actions.index[actions == ""]):
        message = tr(
            "No work is indicated on {id}. Choose its treatments, or leave it out.", id=idle[0]
        )
        raise SpanwiseError(message)
    return actions.to_dict()

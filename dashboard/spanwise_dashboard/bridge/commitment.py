"""The Bridge page's form that commits the bridge to work."""

import pandas as pd
import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.results.ranking import Ranking
from spanwise.workflows.data import deciding
from spanwise.workflows.terms.priorities import JOINT, pinned_work
from spanwise_dashboard.common import memory, session
from spanwise_dashboard.common.commitments import year_and_cost
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.text import literal


@st.fragment
def commitment_form(row: pd.Series, ranking: Ranking) -> None:
    session.apply_language()
    try:
        (_offer if pd.isna(row["pinned_action"]) else _withdrawal)(row, ranking)
    except SpanwiseError as error:
        st.error(literal(str(error)), icon=":material/error:")


def _withdrawal(row: pd.Series, ranking: Ranking) -> None:
    action, year, cost = row[["pinned_action", "pinned_year", "pinned_cost"]]
    work = pinned_work(action, year, cost, ranking.settings.currency)
    pin = {"action": work, "reason": row["pinned_reason"]}
    st.write(literal(tr("Committed to {action}: {reason}", **pin)))
    if st.button(tr("Withdraw the commitment")):
        deciding.unpin(session.store(), str(row.name))
        session.done(tr("The commitment is withdrawn."))


def _offer(row: pd.Series, ranking: Ranking) -> None:
    offered = next(filter(None, row[["needed_action", "best_action"]].dropna()), "")
    key, currency = memory.form(form := f"commit {row.name}"), ranking.settings.currency
    st.caption(tr("Work that is already decided is listed straight after the safety tier."))
    left, right = st.columns(2)
    chosen = left.multiselect(
        tr("Treatments"),
        [treatment.name for treatment in ranking.treatments],
        list(filter(None, offered.split(JOINT))),
        tr,
        placeholder=tr("Choose one or more"),
        **held(f"{key} in place of {offered}"),
    )
    reason = right.text_input(
        tr("Reason"), placeholder=tr("Printed with the list"), **held(f"{key} reason")
    )
    left, right = st.columns(2)
    action, (year, cost) = JOINT.join(chosen), year_and_cost(left, right, currency, key)
    if st.button(tr("Commit this work")):
        deciding.pin(session.store(), str(row.name), action, reason, year=year, cost=cost)
        memory.emptied(form)
        session.done(tr("Committed to {action}.", action=pinned_work(action, year, cost, currency)))

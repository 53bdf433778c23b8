"""What the planner asks of the Life cycle page, and the comparisons that answer it."""

import streamlit as st

from spanwise.language import tr
from spanwise.reports.text.programme_summary import MILLION, millions
from spanwise.results.policies import Lifecycle
from spanwise.workflows.plan.budgeting import usual_budget
from spanwise.workflows.plan.lifecycle import MAX_YEARS, USUAL_YEARS, lifecycle
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.snapshot import Progress, Snapshot
from spanwise_dashboard.common import jobs, session
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.programme_request import (
    MOST_MILLIONS,
    basis,
    last_request,
    ranked_as,
)
from spanwise_dashboard.common.text import literal

_QUESTION = "life cycle"


def request_form(priorities: Priorities) -> None:
    """Starts from the last request, or else from the programme's budget."""
    question, planned = jobs.question(_QUESTION), last_request()
    usual = planned.budgets[0] if planned else usual_budget(priorities)
    last_budget, last_years = question.request or (usual, USUAL_YEARS)
    unit = millions(priorities.about.settings)
    with st.container(border=True, horizontal=True, vertical_alignment="bottom"):
        amount = st.number_input(
            literal(tr("Yearly budget ({unit})", unit=unit)),
            0.0,
            MOST_MILLIONS,
            last_budget / MILLION,
            1.0,
            help=tr("At today's prices. The policies are also compared with no limit."),
            width=240,
            **held(f"life cycle budget {usual}"),
        )
        years = st.number_input(
            tr("Period (years)"), 1, MAX_YEARS, last_years, width=190, **held("life cycle years")
        )
        if st.button(tr("Compare the policies"), type="primary", icon=":material/play_arrow:"):
            question.ask((amount * MILLION, years))


def comparisons(snapshot: Snapshot, priorities: Priorities) -> list[Lifecycle] | None:
    """On the budget, and with no limit. Until they are made, progress or an error is drawn."""
    question, store, how = jobs.question(_QUESTION), session.store(), ranked_as(priorities.about)
    if question.request is None:
        return None
    budget, years = question.request

    def make(progress: Progress) -> list[Lifecycle]:
        return [lifecycle(store, years, own, **how, progress=progress) for own in (budget, None)]

    return question.answer((budget, years, basis(snapshot, priorities)), make)

"""Draws the Priorities page, from top to bottom."""

import streamlit as st

from spanwise.language import tr
from spanwise.reports.ranking import CAUTION, sheets
from spanwise.reports.readable import with_readable
from spanwise.reports.tables import Sheet
from spanwise.wording import counted, sentences
from spanwise.workflows.forecasts.condition import condition_of
from spanwise.workflows.plan.assess_next import next_assessments
from spanwise.workflows.plan.overview import overview
from spanwise.workflows.plan.ranking_checks import steadiness
from spanwise_dashboard import navigation
from spanwise_dashboard.common import session, sign_in
from spanwise_dashboard.common.decisions import decision_form
from spanwise_dashboard.common.downloads import download_buttons
from spanwise_dashboard.common.filters import filters
from spanwise_dashboard.common.text import lead, literal
from spanwise_dashboard.priorities import lists, summary
from spanwise_dashboard.priorities.steadiness import steadiness_section

ASSESS_SHOWN, ASSESS_SAVED = 10, 200

snapshot = session.filled_snapshot(
    tr("Which bridges should be renewed first?"),
    tr(
        "spanwise learns how your bridges deteriorate from your own inspections, adds structural "
        "and seismic risk, and gives you a ranked list with a reason in every row."
    ),
)
st.title(tr("Priorities"))
priorities = session.priorities(snapshot)
ranking = priorities.about
facts = snapshot.derive(("overview", *priorities.key), lambda: overview(priorities))
prefix = "simulated-" * ranking.simulated

lead(summary.headline(priorities, facts))
if not ranking.scope and facts.owners > 1:
    st.caption(
        tr(
            "These bridges have {n:,} owners. Choose yours under Scope, in the sidebar.",
            n=facts.owners,
        )
    )
summary.headline_figures(ranking, facts, condition_of(snapshot, priorities))
if caveats := summary.caveats(ranking, facts):
    title = tr(
        "Before you quote this list: {things} to know", things=counted(len(caveats), "{n} things")
    )
    with st.expander(title, icon=":material/info:"):
        st.markdown("\n".join(f"- {literal(caveat)}" for caveat in caveats))
        st.page_link(navigation.script("data_quality"), label=tr("See the bridges concerned"))

chart_place = st.container()
heading = st.container(horizontal=True, vertical_alignment="bottom")
selection = filters(snapshot, priorities)
positions = selection.positions(priorities)
with chart_place:
    summary.top_charts(priorities, positions)


def chosen_sheets() -> list[Sheet]:
    if not selection.description:
        return sheets(priorities.ranking)
    return sheets(priorities.listed(positions), selection.description)


with heading:
    st.subheader(
        tr("The list: {bridges}", bridges=counted(len(positions), "{n} bridges")), width="stretch"
    )
    name = f"{prefix}priorities-{ranking.as_of}"
    download_buttons(tr("Download"), name, chosen_sheets, primary=True)
lists.priority_table(priorities, positions, selection)
if sign_in.may_edit():
    deciding = st.expander(
        tr("Pin, defer or exclude several bridges"),
        icon=":material/checklist:",
        key="deciding",
        on_change="rerun",
    )
    if deciding.open:
        with deciding:
            decision_form(priorities, positions, filtered=True)
explanation = tr(
    "The score is the loss, from every risk, that a new bridge would avoid, divided by its cost; "
    "so a small bridge can outrank one with a larger loss. The return is that of the project in "
    "the row. Under each rank is its 95% range. Costs rest on Settings and Treatments. Forecast "
    "model: {model}.",
    model=tr(ranking.model),
)
st.caption(sentences(explanation, tr(CAUTION)))
if not session.wanted(
    tr("Check the assumed values, and find what to assess next"), len(priorities)
):
    st.stop()
steadiness_section(steadiness(snapshot, priorities))

if len(unassessed := next_assessments(snapshot, priorities, ASSESS_SHOWN)):
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader(tr("Assess next"), width="stretch")
        download_buttons(
            tr("First {n}", n=ASSESS_SAVED),
            f"{prefix}assess-next-{ranking.as_of}",
            lambda: with_readable(
                Sheet(tr("Assess next"), next_assessments(snapshot, priorities, ASSESS_SAVED)),
                snapshot.settings,
            ),
        )
    st.write(
        tr(
            "Not assessed does not mean safe. These are the bridges whose rank an "
            "assessment could change most."
        )
    )
    lists.assess_next_table(unassessed)
    st.caption(
        tr(
            "Weak and strong are two standard deviations from the assumed or screened value, with "
            "the doubts in Settings, under Screening. A move counts by its ratio, so 40th to 4th "
            "matters as much as 4,000th to 400th."
        )
    )

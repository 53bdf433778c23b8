"""Draws the Reports page, from top to bottom."""

import streamlit as st

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.reports.report import usual_title
from spanwise.reports.text import programme_summary as words
from spanwise.workflows.plan import reporting
from spanwise_dashboard import navigation
from spanwise_dashboard.common import session
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.programme_request import current_programme, is_being_made
from spanwise_dashboard.common.report_downloads import report_downloads
from spanwise_dashboard.common.text import lead

snapshot = session.filled_snapshot(
    tr("Reports"),
    tr("A PDF that can go to a council as it is, and a workbook with the figures behind it."),
)
st.title(tr("Reports"))
priorities = session.priorities(snapshot)
with st.container():
    programme = current_programme(snapshot, priorities)
if programme is None and is_being_made():
    lead(tr("The report will be here when the programme is made."))
    st.stop()
if programme:
    lead(
        tr(
            "The report has the priorities, and the programme of {budget} for {period}.",
            budget=words.budget_words(programme),
            period=words.period(programme),
        )
    )
else:
    lead(tr("The report has the priorities. Make a programme, and it will have that too."))

choices, preview = st.columns([2, 3], gap="large")
with choices:
    title = st.text_input(
        tr("Title"),
        placeholder=usual_title(programme is not None),
        max_chars=100,
        **held("report title"),
    )
    owner = st.text_input(
        tr("Name of the authority"),
        placeholder=reporting.sole_owner(priorities.unordered("owner")),
        max_chars=100,
        **held("report owner"),
    )
    st.number_input(
        tr("Bridges with a sheet of their own"),
        0,
        reporting.MOST_SHEETS,
        reporting.USUAL_SHEETS,
        **held("report sheets"),
    )
    st.checkbox(
        tr("List every bridge and project in the PDF"),
        help=tr("That takes a page for about every 45 rows. The workbook always has them all."),
        disabled=len(priorities) > reporting.MOST_LISTED,
        **held("full list"),
    )
    report_downloads(programme or priorities)
    st.caption(
        tr(
            "After the summary, the PDF has the bridges and the period, how priorities were set, "
            "the top bridges with their reasons, how well the forecast did, the data and "
            "assumptions, and the list. A programme adds its projects, financial plan and life "
            "cycle. In the workbook each score is worked out in formulas. Both are in the language "
            "chosen in the sidebar."
        )
    )
    st.page_link(
        navigation.script("programme"),
        label=tr(
            translatable("Change the programme")
            if programme
            else translatable("Make the programme")
        ),
        icon=":material/event_note:",
    )
with preview:
    if session.wanted(tr("Show the first page"), len(priorities)):
        with st.container(border=True), st.spinner(tr("Setting the first page")):
            page = reporting.report_preview(
                session.store(), programme or priorities.ranking, title, owner
            )
            st.image(page, width="stretch", alt=tr("The report's first page"))

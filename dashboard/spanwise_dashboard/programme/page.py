"""Draws the Programme page, from top to bottom."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from spanwise.language import tr
from spanwise.reports.report import cost_basis, safety_need
from spanwise.reports.text import programme_notes
from spanwise.reports.text import programme_summary as words
from spanwise.results.plans import Programme
from spanwise.wording import sentences
from spanwise_dashboard import navigation
from spanwise_dashboard.common import programme_request, session
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.report_downloads import report_downloads
from spanwise_dashboard.common.text import cards, lead, literal, table
from spanwise_dashboard.programme import charts, choices, lists
from spanwise_dashboard.programme.budget_curve import curve_section
from spanwise_dashboard.programme.form import request_form

snapshot = session.filled_snapshot(
    tr("Programme"),
    tr("Give a yearly budget, and spanwise chooses the work and the year for each bridge."),
)
st.title(tr("Programme"))
priorities = session.priorities(snapshot)
ranking, answer_place = priorities.about, st.empty()
request_form(priorities)
with st.container():
    programme = programme_request.current_programme(snapshot, priorities)

with answer_place:
    if programme is None:
        invitation = tr("Give a budget to see what it funds, or a condition to see what it costs.")
        lead(sentences(safety_need(priorities.unordered("tier", "cost"), ranking), invitation))
    elif programme_request.is_for_condition():
        needed = tr("That condition takes {budget}.", budget=words.budget_words(programme))
        lead(sentences(needed, words.condition(programme)))
    else:
        lead(sentences(words.headline(programme), words.condition(programme)))

if programme:
    with st.container():
        for shortfall in programme_notes.shortfalls(programme):
            st.warning(literal(shortfall), icon=":material/warning:")
        cards(words.key_figures(programme))
        poor = words.poor_title(programme.goal.by)
        figures = {
            poor: charts.poor_share(programme),
            tr("Expected loss in each year"): charts.risk(programme),
            tr("Use of each year's budget"): charts.spending(programme),
        }
        if not words.condition(programme):
            del figures[poor]
        theme.side_by_side(figures)
        courses = words.comparison(programme)
        table(courses, list(courses)[1:], tr("Courses compared"))
        notes = [
            *programme_notes.remarks(programme),
            words.optimality(programme),
            cost_basis(ranking),
        ]
        st.caption("\n".join(f"- {literal(note)}" for note in notes))
        st.page_link(
            navigation.script("settings"),
            label=tr("Change the costs, currency, thresholds or discount rate"),
            icon=":material/tune:",
        )

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader(tr("The work"), width="stretch")
        report_downloads(programme)
    tabs: dict[str, Callable[[Programme], None]] = {
        tr("Funded"): partial(lists.funded_list, ranked=priorities),
        tr("Not funded"): partial(lists.unfunded_list, ranked=priorities),
        tr("Miss their next inspection"): partial(lists.missed_list, ranked=priorities),
        tr("Year by year"): lists.years_table,
        tr("Owner's decisions"): partial(choices.decisions, ranked=priorities),
    }
    if not programme_notes.rule(programme):
        del tabs[tr("Miss their next inspection")]
    for tab, draw in zip(st.tabs(list(tabs)), tabs.values(), strict=True):
        with tab:
            draw(programme)
    curve_section(programme)

choices.saved_scenarios(programme)

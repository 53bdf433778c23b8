"""What the planner keeps: decisions about single bridges, and scenarios."""

import streamlit as st

from spanwise.language import tr
from spanwise.reports.text import programme_summary as words
from spanwise.results.plans import Programme
from spanwise.workflows.plan import scenarios
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.terms.budgets import Goal
from spanwise_dashboard.common import scope, session
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.chips import bridge_link, tier_chip
from spanwise_dashboard.common.decisions import decision_form
from spanwise_dashboard.common.programme_request import Options, Request, ask_for
from spanwise_dashboard.common.text import table
from spanwise_dashboard.programme import charts


def decisions(programme: Programme, ranked: Priorities) -> None:
    st.caption(
        tr("Pin, defer or exclude bridges. The reason is kept, and is printed in the report.")
    )
    decision_form(ranked, range(len(ranked)))
    decided = programme.decisions
    if decided.empty:
        return
    said = words.decision_words(decided, programme.ranking.settings.currency)
    columns = {
        tr("Bridge"): [bridge_link(row) for row in decided.itertuples()],
        tr("Tier"): [tier_chip(tier) for tier in decided["tier"]],
        tr("Decision"): said,
        tr("Reason"): decided["reason"],
    }
    table(columns, name=tr("Owner's decisions"))


def saved_scenarios(programme: Programme | None) -> None:
    saved = scenarios.compare_scenarios(session.store())
    if programme is None and saved.empty:
        return
    st.subheader(tr("Scenarios"))
    if programme:
        with (
            st.form("save scenario", clear_on_submit=True, border=False),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            name = st.text_input(
                tr("Name this programme, to compare it with others"),
                max_chars=scenarios.LONGEST_NAME,
                width=420,
            )
            if st.form_submit_button(tr("Save the scenario"), icon=":material/bookmark_add:"):
                scenarios.save_scenario(session.store(), name, programme)
                session.done(tr("Saved the scenario {name}", name=name))
    if saved.empty:
        return
    columns = words.scenario_columns(saved)
    table(columns, list(columns)[2:-1], tr("Scenarios"))
    title = words.poor_title()
    theme.show(charts.scenarios(saved, title), tr("{what}, in each scenario", what=title))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(tr("Scenario"), saved["name"], width=420)
        if st.button(tr("Plan with its budgets")):
            scenario = saved.set_index("name").loc[name]
            scope.choose(scenario["scope"])
            options = Options(
                Goal(scenario["goal"], scenario["by"]),
                bool(scenario["carry_over"]),
                bool(scenario["inspections"]),
                float(scenario["min_return"]),
            )
            ask_for(Request(tuple(scenario["budgets"]), options))
            st.rerun()
        if st.button(tr("Delete the scenario")):
            scenarios.delete_scenario(session.store(), name)
            session.done(tr("Deleted the scenario {name}", name=name))

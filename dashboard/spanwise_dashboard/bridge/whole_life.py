"""The Bridge page's long view: its best schedule, the cost of delay, and removal."""

import pandas as pd
import streamlit as st

from spanwise.language import tr
from spanwise.reports.text import lifecycle as words
from spanwise.results.ranking import Ranking
from spanwise.wording import money, sentences
from spanwise.workflows.plan.lifecycle import bridge_life
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.snapshot import Snapshot
from spanwise.workflows.terms.budgets import LIFE_YEARS, BestSchedule
from spanwise_dashboard.bridge import charts
from spanwise_dashboard.common import session
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.chips import project
from spanwise_dashboard.common.text import literal, table


def life_section(snapshot: Snapshot, priorities: Priorities, bridge_id: str) -> None:
    with session.working(tr("Finding its best schedule")):
        life = bridge_life(snapshot, priorities, bridge_id)
    if life is None:
        return
    best, currency = life.best, priorities.about.settings.currency
    st.subheader(tr("Over its whole life"))
    st.write(literal(words.schedule_sentence(best, currency)))
    if len(best.projects):
        left, right = st.columns(2, gap="large")
        with left:
            _schedule(best, currency)
        if len(best.delays):
            with right:
                theme.show(charts.delays(best.delays, currency), tr("What each year's delay costs"))
    st.caption(literal(_beside_the_ranking(priorities.about)))
    if len(life.removal):
        _removal(life.removal, currency)


def _schedule(best: BestSchedule, currency: str) -> None:
    columns = {
        tr("Year of work"): best.projects["year"],
        tr("Measure"): [project(action) for action in best.projects["action"]],
        tr("Cost at today's prices"): [money(cost, currency) for cost in best.projects["cost"]],
    }
    table(columns, list(columns)[2:], tr("Best schedule"))
    totals = tr(
        "Its whole-life cost to owner and users is then {amount}, against {untouched} with no work "
        "for {years} years. Both are discounted.",
        amount=money(best.whole_life, currency),
        untouched=money(best.untouched, currency),
        years=LIFE_YEARS,
    )
    st.caption(literal(totals))


def _beside_the_ranking(ranking: Ranking) -> str:
    return sentences(
        tr(
            "The options above ask what one project, done now, returns by {year}. The schedule "
            "may wait, work again, and count every later year, so it can start with other work, "
            "or with work whose return above is less than 1.",
            year=ranking.as_of + ranking.horizon,
        ),
        tr("Its later years are those of the likeliest course, and inspections will move them."),
        tr("It knows no budget or deferral. The programme decides what is funded, and when."),
    )


def _removal(row: pd.DataFrame, currency: str) -> None:
    st.markdown(f"**{tr('Removal beside renewal')}**")
    columns = words.removal_columns(row, currency)
    table(columns, list(columns)[2:-1], tr("Removal beside renewal"))
    st.caption(words.removal_note())

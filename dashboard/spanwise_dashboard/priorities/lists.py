"""The two lists of the Priorities page."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.results.ranking import Ranking
from spanwise.wording import money
from spanwise.workflows.plan.overview import Selection, shared_flags
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.scenarios import current_holds
from spanwise.workflows.terms.priorities import JOINT, RETROFIT, SCREENING, STRUCTURAL
from spanwise_dashboard.common import session
from spanwise_dashboard.common.chips import (
    bridge_link,
    flag_chips,
    grade_chip,
    hold_chip,
    project,
    rank_range,
    tier_chip,
)
from spanwise_dashboard.common.filters import page_of
from spanwise_dashboard.common.text import Html, figures, markup, quiet, table, tag


def priority_table(ranked: Priorities, positions: np.ndarray, selection: Selection) -> None:
    if not len(positions):
        st.info(tr("No bridge matches these filters."))
        return
    place, holds = st.container(), current_holds(session.store())
    ranking = ranked.listed(positions[page_of(len(positions), "page", vars(selection))])
    shown = ranking.table
    each, currency = list(shown.itertuples()), ranking.settings.currency
    rank, score = tr("Rank"), tr("Score")
    cost, ratio = tr("Cost"), tr("Return")
    with place:
        if shared := shared_flags(shown["flags"]):
            st.html(markup(tr("Every bridge below:"), " ", flag_chips("; ".join(shared))))
        table(
            {
                rank: [markup(tag("b", row.rank), quiet(rank_range(row))) for row in each],
                tr("Bridge"): [bridge_link(row) for row in each],
                tr("Tier"): [tier_chip(row.tier) for row in each],
                tr("Lowest part"): [_lowest(row, ranking) for row in each],
                score: figures(shown["score"], ",.2f"),
                tr("Project"): [
                    markup(_project(row), hold_chip(holds, row.bridge_id)) for row in each
                ],
                cost: [money(row.cost, currency) for row in each],
                ratio: figures(shown["action_return"], ",.2f"),
                tr("Why"): [
                    markup(row.reason, tag("div", flag_chips(row.flags, shared))) for row in each
                ],
            },
            numbers=(rank, score, cost, ratio),
            name=tr("Priorities"),
            stacked=True,
        )


def assess_next_table(rows: pd.DataFrame) -> None:
    each = list(rows.itertuples())
    ranks = {
        tr("Rank now"): figures(rows["rank"], ","),
        tr("If found weak"): figures(rows["rank_if_weak"], ","),
        tr("If found strong"): figures(rows["rank_if_strong"], ","),
    }
    studies = [
        tr(
            translatable("structural reliability")
            if row.study == STRUCTURAL
            else translatable("seismic study")
        )
        for row in each
    ]
    table(
        {
            tr("Bridge"): [bridge_link(row) for row in each],
            tr("Assessment needed"): [tag("span", study, class_="sw-chip") for study in studies],
            **ranks,
            tr("Why"): rows["reason"],
        },
        list(ranks),
        name=tr("Assess next"),
        stacked=True,
    )


def _lowest(row: Any, ranking: Ranking) -> Html:
    return markup(grade_chip(row.lowest_rating, ranking.scale), quiet(tr(row.lowest_part)))


def _project(row: Any) -> Html:
    if pd.isna(row.action):
        return markup("–")
    screened = RETROFIT in row.action.split(JOINT) and row.seismic_basis == SCREENING
    notes = [SCREENING] * screened + [translatable("leaves a part poor")] * bool(row.poor_after)
    return markup(project(row.action), flag_chips("; ".join(notes)))

"""The policies over a network's life."""

import plotly.graph_objects as go

from spanwise.language import tr
from spanwise.reports.text import lifecycle as words
from spanwise.reports.text.programme_summary import poor_title
from spanwise.results.policies import Lifecycle
from spanwise.wording import capitalised
from spanwise.workflows.terms.assumptions import WORK_TYPES
from spanwise.workflows.terms.budgets import PREVENTIVE, WHEN_POOR, WHEN_URGENT
from spanwise_dashboard.common.charts.theme import BLUE, GREY, ORANGE, plain
from spanwise_dashboard.common.charts.yearly import (
    MoneyAxis,
    add_shares,
    by_year,
    stacked_spending,
)

_LINES = {
    PREVENTIVE: {"color": BLUE},
    WHEN_POOR: {"color": ORANGE, "dash": "dash"},
    WHEN_URGENT: {"color": GREY, "dash": "dot"},
}
_TALLEST = 2.0  # times the highest of the later years


def spending(found: Lifecycle, policy: str) -> go.Figure:
    """On one scale for all policies. A first year that clears a backlog would flatten the rest, so
    its bar is cut short and labelled."""
    yearly = found.policies[policy].yearly
    parts = yearly[list(WORK_TYPES)].rename(columns=lambda name: capitalised(tr(name)))
    spent = found.table.groupby("year")["spent"].max()
    later = spent.iloc[1:].max()
    top = 1.1 * (later if spent.iloc[0] > _TALLEST * later > 0 else spent.max())
    axis = MoneyAxis(found.ranking.settings, top)
    chart = stacked_spending(parts, tr("Spent"), axis)
    year, first = yearly.index[0], yearly["spent"].iloc[0]
    if first > top:
        text = plain(tr("{year}: {amount}, off the scale", year=year, amount=found.amount(first)))
        chart.add_annotation(
            x=year, y=1, yref="paper", text=text, showarrow=False, xanchor="left", xshift=4
        )
    return chart.update_yaxes(range=[0, top / axis.size or 1]).update_layout(bargap=0)


def poor_share(found: Lifecycle, by: str) -> go.Figure:
    chart = by_year(poor_title(by), found.policies[PREVENTIVE].yearly.index)
    for policy, outcome in found.policies.items():
        add_shares(chart, words.title(policy), outcome.yearly[f"poor_by_{by}"], _LINES[policy])
    return chart


def risk(found: Lifecycle) -> go.Figure:
    axis = MoneyAxis(found.ranking.settings, found.table["expected_loss"].max())
    years = found.policies[PREVENTIVE].yearly.index
    chart = by_year(axis.title(tr("Expected loss in each year")), years)
    for policy, outcome in found.policies.items():
        points = axis.points(outcome.yearly["expected_loss"])
        chart.add_scatter(name=words.title(policy), mode="lines", line=_LINES[policy], **points)
    return chart

"""A programme's spending, the network's course with and without it, and other budgets."""

import pandas as pd
import plotly.graph_objects as go

from spanwise.language import tr
from spanwise.reports.text import programme_summary as words
from spanwise.results.plans import Programme
from spanwise.workflows.terms.budgets import AREA, COUNT, COURSES
from spanwise_dashboard.common.charts.theme import (
    BLUE,
    GREY,
    ORANGE,
    SERIES,
    add_band,
    figure,
    plain,
)
from spanwise_dashboard.common.charts.yearly import (
    HEIGHT,
    MoneyAxis,
    add_shares,
    by_year,
    stacked_spending,
)

# Drawn from the last to the first, so that the programme lies on top.
_LINES = {
    "programme": {"color": BLUE},
    "worst_first": {"color": ORANGE, "dash": "dash"},
    "greedy": {"color": SERIES[2], "dash": "dashdot"},
    "nothing": {"color": GREY, "dash": "dot"},
}


def poor_share(programme: Programme) -> go.Figure:
    band = programme.poor_range
    chart = by_year(words.poor_title(programme.goal.by), band.index)
    add_band(chart, band.index, band["low"], band["high"], tr("Its 90% interval"))
    for course, title in reversed(COURSES.items()):
        add_shares(chart, tr(title), programme.poor[course], _LINES[course])
    return chart.update_layout(legend_traceorder="reversed")


def risk(programme: Programme) -> go.Figure:
    losses = programme.risk
    axis = MoneyAxis(programme.ranking.settings, losses.max(axis=None))
    chart = by_year(axis.title(tr("Expected loss in each year")), losses.index)
    for course, title in reversed(COURSES.items()):
        points = axis.points(losses[course])
        chart.add_scatter(name=tr(title), mode="lines", line=_LINES[course], **points)
    return chart.update_layout(legend_traceorder="reversed")


def spending(programme: Programme) -> go.Figure:
    axis = MoneyAxis(programme.ranking.settings, programme.years["budget"].max())
    return stacked_spending(words.spending(programme), tr("Budget"), axis)


def benefit_curve(curve: pd.DataFrame, programme: Programme) -> go.Figure:
    axis = MoneyAxis(programme.ranking.settings, curve["benefit"].max())
    chart, budgets = _by_budget(axis.title(tr("Loss avoided")), curve, programme)
    points = axis.points(curve["benefit"].set_axis(budgets))
    return chart.add_scatter(name="", mode="lines+markers", **points)


def poor_curve(curve: pd.DataFrame, programme: Programme) -> go.Figure:
    chart, budgets = _by_budget(tr("Poor at the end"), curve, programme)
    for by, line in ((COUNT, {"color": BLUE}), (AREA, {"color": ORANGE, "dash": "dash"})):
        shares = curve[f"poor_by_{by}"].set_axis(budgets)
        add_shares(chart, words.poor_title(by), shares, line)
    return chart.update_traces(mode="lines+markers")


def scenarios(saved: pd.DataFrame, title: str) -> go.Figure:
    courses = {
        tr("{text} ({note})", text=row.name, note=tr("decks alone"))
        if row.poor_by == "deck"
        else row.name: pd.Series(
            row.poor_share, range(row.first_year, row.first_year + len(row.risk))
        )
        for row in saved.itertuples()
    }
    chart = by_year(title, pd.DataFrame(courses).index)
    for name, shares in courses.items():
        add_shares(chart, plain(name), shares, {})
    return chart.update_layout(showlegend=True)


def _by_budget(
    y_title: str, curve: pd.DataFrame, programme: Programme
) -> tuple[go.Figure, pd.Series]:
    """And each budget's place along it."""
    axis = MoneyAxis(programme.ranking.settings, curve["budget"].max())
    chart = figure(axis.title(tr("Yearly budget")), y_title, HEIGHT)
    chart.add_vline(
        programme.years["budget"].mean() / axis.size,
        line={"color": GREY, "dash": "dot", "width": 1},
        annotation={"text": tr("This programme")},
        annotation_position="bottom right",
    )
    chart.update_xaxes(tickformat=",").update_yaxes(rangemode="tozero", tickformat=",")
    return chart, curve["budget"] / axis.size

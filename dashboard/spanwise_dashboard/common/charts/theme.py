"""One look for every chart. Sound grades are blue and poor ones orange, a pair that the common
kinds of colour blindness keep apart; within each, darker is further from the boundary."""

from collections.abc import Mapping
from html import escape

import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from plotly.colors import sample_colorscale, unlabel_rgb

from spanwise.language import current_language, tr
from spanwise.scales import Scale

BLUE, ORANGE, GREY = "#1f5c8b", "#d9730d", "#8a95a3"
SERIES = (BLUE, ORANGE, "#009e73", "#cc79a7", "#56b4e9", "#5a6675", "#b8a000", "#7a4b9d")
_BAND = "rgba(31, 92, 139, 0.15)"


def grade_colours(scale: Scale) -> list[str]:
    sound, poor = scale.poor_index, len(scale.grades) - scale.poor_index
    return _ramp("rgb(22,76,122)", "rgb(160,200,226)", sound) + _ramp(
        "rgb(240,160,60)", "rgb(140,40,0)", poor
    )


def _ramp(first: str, last: str, steps: int) -> list[str]:
    return list(sample_colorscale([first, last], [i / max(steps - 1, 1) for i in range(steps)]))


def ink_on(colour: str) -> str:
    red, green, blue = unlabel_rgb(colour)
    return "#10161d" if 0.299 * red + 0.587 * green + 0.114 * blue > 135 else "#ffffff"


def plain(text: str, limit: int = 60) -> str:
    """Plotly reads tags in its labels."""
    return escape(text if len(text) <= limit else f"{text[: limit - 1]}…", quote=False)


def figure(x_title: str, y_title: str, height: int = 340, y_share: bool = False) -> go.Figure:
    chart = go.Figure()
    chart.update_layout(
        height=height,
        margin={"l": 8, "r": 8, "t": 8, "b": 8},
        legend={"orientation": "h", "yanchor": "bottom", "y": 1.02, "x": 0, "traceorder": "normal"},
        colorway=SERIES,
        xaxis_title=plain(x_title),
        yaxis_title=plain(y_title),
    )
    if y_share:
        chart.update_yaxes(tickformat=".0%", range=[-0.02, 1.02])
    return chart


def add_band(chart: go.Figure, x: pd.Index, low: pd.Series, high: pd.Series, name: str) -> None:
    chart.add_scatter(
        x=[*x, *x[::-1]],
        y=[*high, *low[::-1]],
        fill="toself",
        fillcolor=_BAND,
        mode="none",
        name=name,
        hoverinfo="skip",
    )


def add_diagonal(chart: go.Figure, low: float, high: float, name: str) -> None:
    line = {"color": GREY, "dash": "dot", "width": 1}
    chart.add_scatter(x=[low, high], y=[low, high], mode="lines", line=line, name=name)


def grade_mix(shares: pd.DataFrame, scale: Scale, y_title: str) -> go.Figure:
    """Shares by year and grade, stacked with the poor grades at the bottom."""
    chart = figure(tr("Year"), y_title, y_share=True)
    for grade, colour in reversed(list(zip(scale.grades, grade_colours(scale), strict=True))):
        chart.add_scatter(
            x=shares.index,
            y=shares[grade],
            name=plain(grade),
            stackgroup="grades",
            fillcolor=colour,
            line={"width": 0.5, "color": "white"},
            hovertemplate="%{y:.1%}",
        )
    return chart.update_layout(
        hovermode="x unified", legend_traceorder="reversed", legend_title=tr("Grade")
    )


def show(chart: go.Figure, alt: str) -> None:
    if current_language() == "ja":  # where Plotly would write 20k
        plain_axes = {"selector": lambda axis: axis.type != "log" and not axis.exponentformat}
        chart.update_xaxes(exponentformat="none", **plain_axes)
        chart.update_yaxes(exponentformat="none", **plain_axes)
    st.plotly_chart(chart, config={"displayModeBar": False}, alt=alt, key=alt)


def side_by_side(charts: Mapping[str, go.Figure]) -> None:
    """Each under its title."""
    for column, (title, chart) in zip(st.columns(len(charts)), charts.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            show(chart, title)

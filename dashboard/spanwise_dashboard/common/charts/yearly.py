"""What the charts of money and condition by year have in common."""

import pandas as pd
import plotly.graph_objects as go

from spanwise.language import current_language, tr
from spanwise.reports.text.programme_summary import MILLION, currency_name, millions
from spanwise.wording import JAPANESE_SIZES, capitalised, money
from spanwise.workflows.terms.assumptions import WORK_TYPES, Settings
from spanwise_dashboard.common.charts.theme import BLUE, GREY, ORANGE, figure, plain

HEIGHT = 360
_WORK_COLOURS = dict(zip(WORK_TYPES, ("#8fb8d8", BLUE, ORANGE, "#a33400"), strict=True))
_UNSPENT = "#d9dfe7"


def by_year(y_title: str, years: pd.Index) -> go.Figure:
    chart = figure("", y_title, HEIGHT)
    step = 10 if len(years) > 30 else 1 + len(years) // 8
    chart.update_xaxes(tickformat="d", dtick=step).update_yaxes(rangemode="tozero", tickformat=",")
    # Below, so that charts side by side start level however long their legends are.
    legend = {"yanchor": "top", "y": -0.15}
    return chart.update_layout(hovermode="x unified", hoverlabel_namelength=-1, legend=legend)


def add_shares(chart: go.Figure, name: str, shares: pd.Series, line: dict[str, str]) -> None:
    chart.add_scatter(
        x=shares.index, y=shares, name=name, mode="lines", line=line, hovertemplate="%{y:.1%}"
    )
    chart.update_yaxes(tickformat=".1~%")


def stacked_spending(parts: pd.DataFrame, title: str, axis: "MoneyAxis") -> go.Figure:
    """`parts` are under their titles. A work type has the same colour wherever it is drawn."""
    colours = {capitalised(tr(name)): colour for name, colour in _WORK_COLOURS.items()}
    colours[tr("Unspent")] = _UNSPENT
    chart = by_year(axis.title(title), parts.index)
    for name, own in parts.items():
        chart.add_bar(name=name, marker_color=colours.get(name, GREY), **axis.points(own))
    return chart.update_layout(barmode="stack", showlegend=True)


class MoneyAxis:
    """In millions; or in Japanese, in the 万, 億 or 兆 that suits the `largest` amount."""

    def __init__(self, settings: Settings, largest: float) -> None:
        self._currency, self.size, self._unit = settings.currency, MILLION, millions(settings)
        if current_language() == "ja":
            self.size = max([1e4, *(size for size in JAPANESE_SIZES if size <= largest)])
            self._unit = JAPANESE_SIZES[self.size] + currency_name(settings)

    def title(self, what: str) -> str:
        return tr("{what} ({unit})", what=what, unit=self._unit)

    def points(self, values: pd.Series) -> dict[str, object]:
        return {
            "x": values.index,
            "y": values / self.size,
            "hovertext": [plain(money(value, self._currency)) for value in values],
            "hovertemplate": "%{hovertext}",
        }

"""What makes up a bridge's score."""

import pandas as pd
import plotly.graph_objects as go

from spanwise.language import tr
from spanwise.reports.text.risks import Part, score_parts
from spanwise.results.ranking import Ranking
from spanwise.wording import money
from spanwise.workflows.terms.priorities import ASSUMED, SCREENING
from spanwise_dashboard.common.charts.theme import SERIES, figure, plain

_HATCHING = {ASSUMED: "/", SCREENING: "."}


def _score_chart(height: int) -> go.Figure:
    chart = figure(tr("Loss avoided ÷ cost"), "", height)
    return chart.update_xaxes(exponentformat="none")


def _marker(part: Part) -> dict[str, object]:
    colour = SERIES[part.number % len(SERIES)]
    pattern = {"shape": _HATCHING.get(part.basis, ""), "fgcolor": "white", "bgcolor": colour}
    return {"color": colour, "pattern": pattern | {"size": 5, "solidity": 0.3}}


def _figures(part: Part, ranking: Ranking) -> list[str]:
    texts = (
        tr(
            "{score:,.2f}, from a loss of {loss}",
            score=score,
            loss=money(loss, ranking.settings.currency),
        )
        for score, loss in zip(part.score, part.loss, strict=True)
    )
    return list(map(plain, texts))


def top_scores(ranking: Ranking, rows: pd.DataFrame, graded: bool = False) -> go.Figure:
    """With `graded`, each label has what orders the safety tier: the grade, and any closure."""
    chart = _score_chart(150 + 24 * len(rows))
    labels = [
        plain(f"{rank}. {name}", 30)
        for rank, name in zip(rows["rank"], rows["name"].fillna(rows["bridge_id"]), strict=True)
    ]
    if graded:
        closed = [f" · {tr('closed')}" * ("closed" in flags.split("; ")) for flags in rows["flags"]]
        grades = rows["lowest_rating"].fillna("–").map(plain)
        labels = [f"{a} · <b>{b}</b>{c}" for a, b, c in zip(labels, grades, closed, strict=True)]
    start = pd.Series(0.0, rows.index)  # Plotly's own stacking changes the order of bars with gaps
    for part in score_parts(ranking, rows):
        chart.add_bar(
            base=start,
            x=part.score.where(part.score > 0),
            y=labels,
            orientation="h",
            name=part.label,
            marker=_marker(part),
            hovertext=_figures(part, ranking),
            hoverinfo="y+text+name",
        )
        start = start + part.score.fillna(0)
    legend = {"y": 0, "yref": "container", "x": 0, "xref": "container"}
    chart.update_layout(barmode="overlay", showlegend=True, hoverlabel_namelength=-1)
    chart.update_layout(legend=legend)
    return chart.update_yaxes(
        autorange="reversed", type="category", categoryorder="array", categoryarray=labels
    )


def bridge_score(ranking: Ranking, row: pd.Series) -> go.Figure:
    parts = score_parts(ranking, pd.DataFrame([row]))
    chart = _score_chart(90 + 32 * len(parts))
    for part in parts:
        chart.add_bar(
            y=[part.label],
            x=part.score,
            marker=_marker(part),
            texttemplate="%{x:,.2f}",
            textposition="outside",
            cliponaxis=False,
            orientation="h",
            hovertext=_figures(part, ranking),
            hoverinfo="text",
        )
    chart.update_layout(showlegend=False, barmode="stack", margin_r=48)
    return chart.update_yaxes(autorange="reversed")

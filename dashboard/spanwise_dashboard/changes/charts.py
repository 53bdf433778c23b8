"""The largest moves, each as an arrow from the old rank to the new."""

import pandas as pd
import plotly.graph_objects as go

from spanwise.language import tr
from spanwise_dashboard.common.charts.theme import BLUE, ORANGE, figure, plain

_CHARTED = 6  # each way


def moves(table: pd.DataFrame) -> go.Figure | None:
    rows = table.dropna(subset=["rank_before", "rank"])
    gain = rows["rank_before"] - rows["rank"]
    rows = pd.concat([rows[gain > 0].head(_CHARTED), rows[gain < 0].head(_CHARTED)])
    if rows.empty:
        return None
    chart, named = figure(tr("Rank"), "", 110 + 26 * len(rows)), set()
    for place, row in enumerate(rows.itertuples()):
        rose = row.rank < row.rank_before
        chart.add_scatter(
            x=[row.rank_before, row.rank],
            y=[place, place],
            name=tr("More urgent") if rose else tr("Less urgent"),
            legendgroup=str(rose),
            showlegend=rose not in named,
            line={"color": ORANGE if rose else BLUE, "width": 2},
            marker={
                "symbol": ["circle", "triangle-left" if rose else "triangle-right"],
                "size": [6, 13],
            },
            hovertemplate="%{x:,}<extra></extra>",
        )
        named.add(rose)
    names = [plain(name, 34) for name in rows["name"].fillna(rows["bridge_id"])]
    chart.update_yaxes(
        tickvals=list(range(len(rows))), ticktext=names, autorange="reversed", zeroline=False
    )
    return chart.update_xaxes(type="log", dtick=1, tickformat=",").update_layout(showlegend=True)

"""Draws the What changed page, from top to bottom."""

import pandas as pd
import streamlit as st

from spanwise.language import tr
from spanwise.reports.readable import with_readable
from spanwise.reports.tables import Sheet
from spanwise.reports.text import changes as words
from spanwise.workflows.desk.changes import changes, starting_points
from spanwise.workflows.terms.priorities import SAFETY
from spanwise_dashboard.changes import charts
from spanwise_dashboard.common import scope, session
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.chips import bridge_link, tier_chip
from spanwise_dashboard.common.downloads import download_buttons
from spanwise_dashboard.common.filters import page_of
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.text import figures, lead, markup, table

PURPOSE = tr("Which bridges have moved in the list since last year, or since an import, and why.")

snapshot = session.filled_snapshot(tr("What changed"), PURPOSE)
st.title(tr("What changed"))
if not (points := starting_points(snapshot)):
    lead(PURPOSE)
    st.info(
        tr("There is no earlier list to compare with yet. Import another round of inspections.")
    )
    st.stop()
answer, bar = st.empty(), st.container(horizontal=True, vertical_alignment="bottom")
since = bar.selectbox(
    tr("Compare today's list with"),
    points,
    format_func=points.__getitem__,
    width=480,
    **held(f"since {next(iter(points))}"),
)
if not session.wanted(tr("Compare the lists"), snapshot.totals.bridges):
    with answer:
        lead(PURPOSE)
    st.stop()
with session.working(tr("Comparing the lists")) as progress:
    moved = changes(
        snapshot.path,
        since[0],
        since_import=since[1],
        horizon=session.horizon(),
        where=scope.chosen(),
        progress=progress,
    )
with answer:
    lead(words.headline(moved, words.period_of(*since)))
if moved.empty:
    st.stop()
with bar:
    st.space("stretch")
    download_buttons(
        tr("Download"),
        f"{'simulated-' * snapshot.totals.simulated}changes",
        lambda: with_readable(Sheet(tr("What changed"), moved), snapshot.settings),
    )
if chart := charts.moves(moved):
    st.subheader(tr("The largest moves"))
    theme.show(chart, tr("The largest moves"))
kinds = {
    "up": (tr("More urgent"), moved["rank"] < moved["rank_before"]),
    "down": (tr("Less urgent"), moved["rank"] > moved["rank_before"]),
    "safety": (
        tr("New to the safety tier"),
        (moved["tier"] == SAFETY) & (moved["tier_before"] != SAFETY),
    ),
    "new": (tr("New to the list"), moved["rank_before"].isna()),
}
only = st.pills(
    tr("Show only"),
    [kind for kind, (_, holds) in kinds.items() if holds.any()],
    format_func=lambda kind: kinds[kind][0],
    **held("changes shown"),
)
listed, place = moved[kinds[only][1].fillna(False)] if only else moved, st.container()
rows = listed.iloc[page_of(len(listed), "page", (since, len(listed)))]
each = list(rows.itertuples())


def tiers(before: str, now: str) -> str:
    chips = [tier_chip(tier) for tier in dict.fromkeys((before, now)) if pd.notna(tier)]
    return markup(chips[0], *[markup("→ ", chip) for chip in chips[1:]])


with place:
    table(
        {
            tr("Rank"): figures(rows["rank"].astype(float), ",.0f"),
            tr("Bridge"): [bridge_link(row) for row in each],
            tr("Rank before"): figures(rows["rank_before"].astype(float), ",.0f"),
            tr("Tier"): [tiers(row.tier_before, row.tier) for row in each],
            tr("Why"): rows["cause"],
        },
        [tr("Rank"), tr("Rank before")],
        tr("What changed"),
        stacked=True,
    )
st.caption(
    tr(
        "Bridges whose own record changed come first, and then the largest moves. The earlier list "
        "is worked out again from what was known then, with today's settings and prices."
    )
)

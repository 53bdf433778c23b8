"""Draws the Data quality page, from top to bottom."""

import streamlit as st

from spanwise.language import tr
from spanwise.wording import counted
from spanwise.workflows.data.quality import quality_of
from spanwise_dashboard.common import session
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.chips import bridge_link, tier_chip
from spanwise_dashboard.common.downloads import download_buttons
from spanwise_dashboard.common.filters import page_of
from spanwise_dashboard.common.text import figures, lead, table, tag
from spanwise_dashboard.data_quality.charts import failed_checks

snapshot = session.filled_snapshot(
    tr("Data quality"),
    tr(
        "Overdue inspections, impossible years, unexplained improvements and missing values appear "
        "here, each with its bridges and what it does to the ranking."
    ),
)
st.title(tr("Data quality"))
priorities = session.priorities(snapshot)
with session.working(tr("Checking the records")):
    quality = quality_of(snapshot, priorities)
lead(quality.headline)

if failed := {check.name: check for check in quality.checks if len(check.bridges)}:
    theme.show(failed_checks(quality), tr("Bridges that fail each check"))
    st.subheader(tr("What it does to the ranking"))
    table(
        {
            tr("Fault"): [tag("b", check.title) for check in failed.values()],
            tr("Bridges"): [f"{len(check.bridges):,}" for check in failed.values()],
            tr("Effect on the ranking"): [check.effect for check in failed.values()],
        },
        [tr("Bridges")],
        name=tr("What it does to the ranking"),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader(tr("The bridges concerned"), width="stretch")
        download_buttons(
            tr("Download"), f"{'simulated-' * quality.simulated}data-quality", quality.sheets
        )
    titles = {
        name: tr(
            "{text} ({note})", text=check.title, note=counted(len(check.bridges), "{n} bridges")
        )
        for name, check in failed.items()
    }
    name = st.selectbox(tr("Fault"), titles, format_func=titles.__getitem__, key="fault", width=480)
    place, found = st.container(), failed[name].bridges
    rows = found.iloc[page_of(len(found), "fault_page", name)]
    with place:
        table(
            {
                tr("Rank"): figures(rows["rank"], ","),
                tr("Bridge"): [bridge_link(row) for row in rows.itertuples()],
                tr("Tier"): [tier_chip(tier) for tier in rows["tier"]],
                tr("Finding"): rows["finding"],
            },
            [tr("Rank")],
            name=tr("The bridges concerned"),
        )
st.caption(
    tr(
        "Retired bridges are not checked. Values that could not be read at all were left empty on "
        "import, and are listed on the Import page. To correct a record, open its bridge."
    )
)

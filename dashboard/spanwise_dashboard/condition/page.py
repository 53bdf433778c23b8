"""Draws the Condition page, from top to bottom."""

import streamlit as st

from spanwise.language import tr
from spanwise.reports.readable import with_readable
from spanwise.reports.text import condition as words
from spanwise.wording import sentences
from spanwise.workflows.forecasts.condition import condition_of
from spanwise_dashboard.common import session
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.downloads import download_buttons
from spanwise_dashboard.common.text import lead, literal, table
from spanwise_dashboard.condition import charts

snapshot = session.filled_snapshot(
    tr("Condition"),
    tr("The shares of good, fair and poor bridges appear here, with their forecast."),
)
st.title(tr("Condition"))
priorities = session.priorities(snapshot)
condition = condition_of(snapshot, priorities)
lead(words.headline(condition))
if not condition.bridges:
    st.stop()

theme.show(charts.today(condition), tr("Good, fair and poor at the last inspection"))
with st.container(horizontal=True, vertical_alignment="bottom"):
    st.subheader(tr("Share poor, if nothing is done"), width="stretch")
    stem = f"{'simulated-' * condition.simulated}condition-{priorities.about.as_of}"
    download_buttons(
        tr("Download"), stem, lambda: with_readable(words.sheet(condition), snapshot.settings)
    )
for column, (by, title) in zip(st.columns(2, gap="large"), words.MEASURES.items(), strict=True):
    with column:
        theme.show(charts.poor_by_year(condition, by), tr(title))
shares = words.columns(condition, snapshot.settings.shown_units)
table(shares, list(shares)[2:], tr("Condition"))
forecast = tr(
    "The forecast ages each rating forward from its inspection, so its first year is already worse "
    "than what was last seen. It takes the parts to decay independently, and leaves out all work."
)
bands = tr(
    "Bands are 90% intervals. They allow for the model being wrong, by as much as it was on other "
    "owners' records."
)
st.caption(literal(sentences(words.definition(condition), forecast, bands)))

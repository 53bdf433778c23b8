"""Draws the Life cycle page, from top to bottom."""

import streamlit as st

from spanwise.language import tr
from spanwise.reports.readable import with_readable
from spanwise.reports.report import cost_basis
from spanwise.reports.text import lifecycle as words
from spanwise.reports.text.programme_summary import poor_title
from spanwise.workflows.terms.budgets import MEASURES
from spanwise_dashboard.common import session
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.chips import bridge_link, grade_chip
from spanwise_dashboard.common.downloads import download_buttons
from spanwise_dashboard.common.filters import page_of
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.text import lead, literal, table
from spanwise_dashboard.lifecycle import charts, comparison

PURPOSE = tr(
    "Does prevention pay? Compare it with repairing when poor and replacing when urgent, on a "
    "budget and with no limit."
)

snapshot = session.filled_snapshot(tr("Life cycle"), PURPOSE)
st.title(tr("Life cycle"))
priorities = session.priorities(snapshot)
ranking, answer_place = priorities.about, st.empty()
comparison.request_form(priorities)
with st.container():
    both = comparison.comparisons(snapshot, priorities)
if both is None:
    with answer_place:
        lead(PURPOSE)
    st.stop()

with answer_place.container():
    for each in both:
        lead(words.headline(each))
limited, unlimited = both
views = {
    "budget": tr("On {amount} a year", amount=limited.amount(limited.budget or 0)),
    "no-limit": tr("With no limit"),
}
with st.container(horizontal=True, vertical_alignment="bottom"):
    view = st.segmented_control(
        tr("Money"),
        list(views),
        default="budget",
        format_func=lambda name: literal(views[name]),
        required=True,
        label_visibility="collapsed",
        **held("life cycle view"),
    )
    found = limited if view == "budget" else unlimited
    st.space("stretch")
    stem = f"{'simulated-' * ranking.simulated}lifecycle-{view}-{ranking.as_of}"
    download_buttons(
        tr("Yearly table"), stem, lambda: with_readable(words.sheet(found), snapshot.settings)
    )

columns = words.columns(found)
table(columns, list(columns)[1:], tr("Policies compared"))
st.subheader(tr("Yearly cost by work type"))
theme.side_by_side({words.title(name): charts.spending(found, name) for name in found.policies})
st.subheader(tr("Condition and risk"))
rated = [by for by in MEASURES if found.table[f"poor_by_{by}"].notna().any()]
theme.side_by_side(
    {poor_title(by): charts.poor_share(found, by) for by in rated}
    | {tr("Expected loss in each year"): charts.risk(found)}
)
st.caption("\n".join(f"- {literal(note)}" for note in [*words.notes(found), cost_basis(ranking)]))

if len(found.removals):
    st.subheader(tr("Candidates for removal"))
    st.caption(tr("The closed bridges, and the little used that are poor."))
    count = len(found.removals)
    rows = found.removals.iloc[page_of(count, "removal_page", count)]
    prices = words.removal_columns(rows, ranking.settings.currency)
    about = {
        tr("Bridge"): [bridge_link(row) for row in rows.itertuples()],
        tr("Lowest rating"): [grade_chip(grade, ranking.scale) for grade in rows["lowest_rating"]],
    }
    table(about | prices, list(prices)[2:-1], tr("Candidates for removal"))
    st.caption(words.removal_note())

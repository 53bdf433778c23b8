"""Draws the Bridge page, from top to bottom."""

import pandas as pd
import streamlit as st

from spanwise.language import tr
from spanwise.wording import money, percent, sentences
from spanwise.workflows.plan.bridge import bridge_record, listed_id
from spanwise.workflows.plan.overview import Selection
from spanwise.workflows.plan.scenarios import current_holds
from spanwise.workflows.terms.priorities import RETIRED, TIERS, shown_action, shown_labels
from spanwise_dashboard import navigation
from spanwise_dashboard.bridge import charts, tables
from spanwise_dashboard.bridge.commitment import commitment_form
from spanwise_dashboard.bridge.elements import elements_section
from spanwise_dashboard.bridge.entering import entry_forms
from spanwise_dashboard.bridge.entries import entries_section
from spanwise_dashboard.bridge.whole_life import life_section
from spanwise_dashboard.common import session, sign_in
from spanwise_dashboard.common.charts import risk, theme
from spanwise_dashboard.common.chips import flag_chips, hold_chip, rank_range, tier_chip
from spanwise_dashboard.common.decisions import labels_of
from spanwise_dashboard.common.filters import resume_filters
from spanwise_dashboard.common.text import cards, lead, markup, quiet, tag

MOST_CHOICES = 5000
ANALYSES = {
    "reliability": (tr("Work out its reliability"), "calculate"),
    "girder_surrogate": (tr("Assess its corroded girders"), "functions"),
    "pier_fragility": (tr("Find its pier's fragility"), "foundation"),
    "residual_seismic": (tr("Check it after an earthquake"), "earthquake"),
}

snapshot = session.filled_snapshot(
    tr("Bridge"), tr("Each bridge's history, forecast and rank appear here.")
)
priorities = session.priorities(snapshot)
asked = st.query_params.get("id", priorities.by_id.index[priorities.order.rows[0]])
if priorities.about.scope and priorities.place(asked) is None:
    st.warning(tr("This bridge is outside the scope, so its rank is among all the bridges."))
    priorities = session.priorities(snapshot, scoped=False)
resume_filters()
ranking = priorities.about
currency, end_year = ranking.settings.currency, ranking.as_of + ranking.horizon


def go_to_choice() -> None:
    st.query_params["id"], st.session_state["choice"] = st.session_state["choice"], None


title_place, finder = st.columns([2, 1])
search = finder.text_input(tr("Search by name or id")) if len(priorities) > MOST_CHOICES else ""
places = Selection(search, TIERS).positions(priorities) if search else range(len(priorities))
listed = priorities.rows(places[:MOST_CHOICES], "name").reset_index()
choices = dict(zip(listed["bridge_id"], labels_of(listed), strict=True))
finder.selectbox(
    tr("Find a bridge"),
    choices,
    index=None,
    format_func=choices.__getitem__,
    placeholder=tr("Find another bridge"),
    label_visibility="collapsed",
    key="choice",
    on_change=go_to_choice,
)
bridge_id = st.query_params["id"] = listed_id(priorities, asked)  # it stays, if its rank does not
with session.working(tr("Forecasting this bridge")):
    record = snapshot.derive(
        ("bridge", bridge_id, *priorities.key),
        lambda: bridge_record(snapshot, priorities, bridge_id),
    )
row = record.row
title_place.html(
    markup(
        tag("h1", bridge_id if pd.isna(row["name"]) else row["name"], class_="sw-title"),
        quiet(tables.description(record, ranking.settings.shown_units)),
        tag(
            "div",
            tier_chip(row["tier"]),
            flag_chips(row["flags"]),
            hold_chip(current_holds(snapshot.path), bridge_id),
        ),
    )
)
lead(row["reason"])
if sign_in.may_edit():
    entry_forms(row)

if pd.notna(row["score"]):
    worst_first = row["worst_first_rank"]
    span = rank_range(row)
    place = tr("95% range {ranks}", ranks=span) if span else tr("of {n:,}", n=len(priorities))
    cards(
        [
            (tr("Rank"), f"{row['rank']:,}", place),
            (
                tr("Under worst-first"),
                "–" if pd.isna(worst_first) else f"{worst_first:,.0f}",
                tr("by lowest rating alone"),
            ),
            (
                tr("Score"),
                f"{row['score']:,.2f}",
                tr("the return on replacing it"),
            ),
            (
                tr("Poor by {year}", year=end_year),
                percent(row["p_poor_bridge"]),
                tr("any part, if nothing is done"),
            ),
            (
                tr("Project"),
                money(row["cost"], currency),
                shown_action(row["action"]),
            ),
        ]
    )
    st.subheader(tr("Why this rank"))
    left, right = st.columns(2, gap="large")
    with left:
        theme.show(risk.bridge_score(ranking, row), tr("What makes up its score"))
    with right:
        tables.options_table(record, currency)
    assumed = tr(", ").join(shown_labels(row["assumed"]))
    st.caption(
        sentences(
            tr(
                "The bars add up to the score. Each option is credited with the risks that it "
                "removes, less what its closures cost road users."
            ),
            tr("Each is done once, now, and judged up to {year}.", year=end_year),
            tr("Assumed for this bridge: {inputs}.", inputs=assumed) if assumed else "",
        )
    )
    life_section(snapshot, priorities, bridge_id)

if record.tracks:
    st.subheader(tr("History and forecast"))
    tables.tracks_table(record, ranking)
    labels = [track.label for track in record.tracks]
    label = (
        st.selectbox(tr("Show the forecast of"), labels, width=320)
        if len(labels) > 1
        else labels[0]
    )
    track = record.tracks[labels.index(label)]
    figures = {}
    if any((each.history["grade"] >= 0).any() for each in record.tracks):
        figures[tr("Ratings at each inspection")] = charts.rating_history(
            record.tracks, ranking.scale
        )
    if track.forecast["p_poor"].min() < 1:
        figures[tr("Chance of being poor")] = charts.chance_of_poor(track, end_year)

        figures[tr("Chance of each grade")] = theme.grade_mix(
            track.grades, ranking.scale, tr("Chance of each grade")
        )
    if track.forecast["count"].notna().any():
        figures[tr("Damage counted and expected")] = charts.damage_forecast(track)
    for column, (alt, figure) in zip(st.columns(2, gap="large") * 2, figures.items(), strict=False):
        with column:
            theme.show(figure, alt)
    st.caption(
        tr(
            "Forecasts assume that nothing more is done, and leave out the temporary effect of a "
            "repair. Years until poor is when poor becomes more likely than not."
        )
    )

elements_section(snapshot, ranking, bridge_id)
st.subheader(tr("Assessments"))
tables.assessments_table(record)
tables.screening_table(row)
with st.container(horizontal=True):
    for page, (label, icon) in ANALYSES.items():
        st.page_link(
            navigation.script(page),
            label=label,
            icon=f":material/{icon}:",
            query_params={"bridge": bridge_id},
        )
st.subheader(tr("Records"))
tables.records_tables(record, ranking)
if row["tier"] != RETIRED:
    st.subheader(tr("Commitment"))
    commitment_form(row, ranking)
entries_section(bridge_id)

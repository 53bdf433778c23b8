"""What the Priorities page says before its list."""

import numpy as np
import pandas as pd
import streamlit as st

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.results.ranking import Ranking
from spanwise.results.shares import Condition
from spanwise.wording import counted, money, sentences
from spanwise.workflows.plan.overview import Overview
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.terms.assumptions import has_preset_price
from spanwise.workflows.terms.priorities import POOR, RANKED, SAFETY
from spanwise_dashboard.common.charts import risk, theme
from spanwise_dashboard.common.text import cards

_CHARTED = 12


def headline(ranked: Priorities, facts: Overview) -> str:
    if not facts.scored:
        return tr("No bridge in service has a rating or an assessment yet, so none has a score.")
    ranking, first = ranked.about, ranked.rows([0], "name").reset_index().iloc[0]
    name = first["bridge_id"] if pd.isna(first["name"]) else first["name"]
    start = tr("The top priority is {name}.", name=name)
    years = counted(ranking.horizon, "{n} years")
    if not facts.safety:
        total = tr(
            "No bridge is in the safety tier, and work would pay for itself within {years} on "
            "{bridges}.",
            years=years,
            bridges=counted(facts.worthwhile, "{n} bridges"),
        )
    else:
        total = tr(
            "Safety calls for action on {bridges}, and work would pay for itself within {years} on "
            "{more:,} more.",
            bridges=counted(facts.safety, "{n} bridges"),
            years=years,
            more=facts.worthwhile,
        )
    return sentences(start, total)


def headline_figures(ranking: Ranking, facts: Overview, condition: Condition) -> None:
    def cost(amount: float) -> str:
        return tr("about {cost}", cost=money(amount, ranking.settings.currency)) if amount else "–"

    known = tr("{n:,} assessed", n=facts.assessed)
    if facts.screened:
        known = tr(
            "{n:,} assessed, {screened:,} screened", n=facts.assessed, screened=facts.screened
        )
    figures = [
        (tr("Bridges in service"), facts.bridges, known),
        (tr("Safety tier"), facts.safety, cost(facts.safety_cost)),
        (tr("Work that pays"), facts.worthwhile, cost(facts.worthwhile_cost)),
    ]
    if condition.bridges:
        by = tr(
            translatable("decks alone")
            if condition.decks_alone
            else translatable("by the lowest part")
        )
        end = condition.forecast["poor_by_count"].tail(1) * condition.bridges
        figures += [
            (tr("Rated poor"), condition.counts[POOR], by),
            (
                tr("Poor by {year}", year=end.index[0]),
                end.item(),
                tr("expected, if nothing is done"),
            ),
        ]
    cards([(label, f"{value:,.0f}", note) for label, value, note in figures])


def top_charts(ranked: Priorities, positions: np.ndarray) -> None:
    """The safety tier has an order of its own, and so a chart of its own."""
    ranking, listed = ranked.about, ranked.order.rows[positions]
    groups = {
        tr("Safety tier: open before closed, then by lowest grade, then by score"): SAFETY,
        tr("Ranked tier: by score"): RANKED,
    }
    tops = {
        title: ranked.rows(
            positions[ranked.merits.of_tier(tier)[listed]][:_CHARTED], *ranked.by_id, "rank"
        ).reset_index()
        for title, tier in groups.items()
    }
    if not (tops := {title: rows for title, rows in tops.items() if len(rows)}):
        return
    st.subheader(tr("Why the top bridges are in this order"))
    for column, (title, rows) in zip(st.columns(len(tops), gap="large"), tops.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            theme.show(risk.top_scores(ranking, rows, rows["tier"].iloc[0] == SAFETY), title)


def caveats(ranking: Ranking, facts: Overview) -> list[str]:
    """What a planner should know before quoting the list."""
    notes, settings = [], ranking.settings

    def note(bridges: int, template: str, **places: object) -> None:
        if bridges:
            notes.append(template.format(bridges=counted(bridges, "{n} bridges"), **places))

    if has_preset_price(settings):
        notes.append(
            tr(
                "Costs are the preset's, from {cost} for a new bridge. Enter your own under "
                "Treatments.",
                cost=settings.price_by_area(settings.replacement_per_m2),
            )
        )
    note(
        facts.safety_closed,
        tr("Closed, in the safety tier: {bridges}. They come last, with no first call on money."),
    )
    note(
        facts.overdue,
        tr(
            "Overdue for inspection: {bridges}. The newest record is from {newest}, and every "
            "rating is aged forward to {year}."
        ),
        newest=facts.newest_inspection,
        year=ranking.as_of,
    )
    note(
        facts.records_stopped,
        tr(
            "Records stopped long before the rest: {bridges}. They are listed as unconfirmed, and "
            "get no money until they are inspected."
        ),
    )
    note(
        facts.without_traffic,
        tr(
            "No traffic figure: {bridges}. Their traffic is assumed from the road's class and "
            "width, or else from the bridge's size."
        ),
    )
    note(
        facts.bridges - facts.assessed,
        tr(
            "No structural or seismic assessment: {bridges}. They take the assumed risks in "
            "Settings, unless a hazard curve screens them. Not assessed does not mean safe."
        ),
    )
    note(
        facts.screened,
        tr(
            "Seismic risk by screening: {bridges}, of which {assumed:,} lack something that sets "
            "their class. Screening judges a class of bridges: confirm it with a study before "
            "designing a retrofit."
        ),
        assumed=facts.class_assumed,
    )
    return [*notes, *ranking.warnings]

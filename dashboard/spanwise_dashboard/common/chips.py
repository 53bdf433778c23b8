"""Small coloured labels for tiers, grades and flags, and the link to a bridge."""

from collections.abc import Collection
from typing import Any

import pandas as pd

from spanwise.language import tr
from spanwise.scales import Scale
from spanwise.workflows.terms.priorities import COMMITTED, JOINT, SAFETY, shown_labels
from spanwise_dashboard.common import session
from spanwise_dashboard.common.charts.theme import BLUE, grade_colours, ink_on
from spanwise_dashboard.common.text import Html, markup, quiet, tag

TIER_COLOURS = {SAFETY: "#a33400", COMMITTED: BLUE}


def tier_chip(tier: str) -> Html:
    colour = TIER_COLOURS.get(tier)
    style = f"background:{colour};color:#fff;font-weight:600" if colour else ""
    return tag("span", tr(tier), class_="sw-chip", style=style)


def grade_chip(grade: str | None, scale: Scale) -> Html:
    if not isinstance(grade, str):
        return markup("–")
    colour = grade_colours(scale)[int(scale.position(grade))]
    return tag(
        "span",
        grade,
        class_="sw-chip sw-grade",
        style=f"background:{colour};color:{ink_on(colour)}",
    )


def flag_chips(flags: str, but: Collection[str] = ()) -> Html:
    own = "; ".join(flag for flag in flags.split("; ") if flag not in but)
    return markup(*(tag("span", flag, class_="sw-chip") for flag in shown_labels(own)))


def project(action: str) -> Html:
    """A line for each treatment."""
    lines = [("+ " if i else "") + tr(name) for i, name in enumerate(action.split(JOINT))]
    return markup(*(tag("div", line, class_="sw-treatment") for line in lines))


def hold_chip(holds: pd.DataFrame, bridge_id: str) -> Html:
    """`holds` are from `current_holds`."""
    if bridge_id not in holds.index:
        return markup()
    year, reason = holds.loc[bridge_id, ["until_year", "reason"]]
    text = tr("excluded") if pd.isna(year) else tr("deferred to {year:.0f}", year=year)
    return tag("span", text, class_="sw-chip sw-held", title=reason)


def bridge_link(row: Any) -> Html:
    """`row` has `bridge_id` and `name`, and may have `region`."""
    named, url = pd.notna(row.name), session.bridge_url(row.bridge_id)
    link = tag("a", row.name if named else row.bridge_id, href=url)
    details = (row.bridge_id if named else None, getattr(row, "region", None))
    where = " · ".join(str(text) for text in details if pd.notna(text))
    return tag("div", link, quiet(where), style="min-width:11rem")


def rank_range(row: Any) -> str:
    return f"{row.rank_low:.0f}–{row.rank_high:.0f}" if row.rank_low < row.rank_high else ""

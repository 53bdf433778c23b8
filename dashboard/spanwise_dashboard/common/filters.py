"""The filters that the list and the map share, and paging."""

import math

import streamlit as st

from spanwise.language import tr
from spanwise.workflows.plan.overview import Selection, filter_choices
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.snapshot import Snapshot
from spanwise_dashboard.common import memory, session

_PAGE_ROWS = 25


def filters(snapshot: Snapshot, ranked: Priorities) -> Selection:
    """Kept in the address, for Back and a refresh."""
    offered = snapshot.derive(("filters", *ranked.key), lambda: filter_choices(ranked))
    search, *others = st.container(key="filters").columns([3, 2, 2, 2, 2])
    options = {
        "tier": (tr("Tier"), {tier: tr(tier) for tier in offered.tiers}),
        "region": (tr("Region"), {name: name for name in offered.regions}),
        "rating": (tr("Lowest rating"), {grade: grade for grade in ranked.about.scale.grades}),
        "flag": (tr("Flag"), {flag: tr(flag) for flag in offered.flags}),
    }
    selection = Selection(
        search.text_input(tr("Search"), placeholder=tr("Name or id"), key="search", **session.KEPT),
        *(
            column.multiselect(
                label,
                names,
                format_func=names.__getitem__,
                key=key,
                placeholder=tr("Any"),
                **session.KEPT,
            )
            for column, (key, (label, names)) in zip(others, options.items(), strict=True)
        ),
    )
    memory.remember("filters", {key: st.session_state[key] for key in ("search", *options)})
    return selection


def resume_filters() -> None:
    """For a session that starts with a click on a bridge, and may go back by the menu."""
    for key, value in memory.recall("filters", {}).items():
        st.session_state.setdefault(key, value)


def page_of(rows: int, key: str, contents: object) -> slice:
    """Draws the page buttons. When `contents` changes, the list starts again on its first page."""
    if st.session_state.get(f"{key} of", contents) != contents:
        st.session_state[key] = 1
    st.session_state[f"{key} of"] = contents
    pages = math.ceil(rows / _PAGE_ROWS)
    page = st.pagination(pages, key=key, **session.KEPT) if pages > 1 else 1
    return slice((page - 1) * _PAGE_ROWS, page * _PAGE_ROWS)

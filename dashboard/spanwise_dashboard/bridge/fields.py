"""A widget for each value of a record, in the units that the store shows."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from spanwise.language import tr
from spanwise.reports.text.entries import METRIC_UNITS, TITLES, status_text
from spanwise.wording import capitalised
from spanwise.workflows.forecasts.fitting import norms_of
from spanwise.workflows.snapshot import Snapshot
from spanwise.workflows.terms.files import TABLES
from spanwise_dashboard.common.memory import held

_ACROSS = 4


def fields(
    snapshot: Snapshot, names: Sequence[str], start: Mapping[str, Any], form: str
) -> dict[str, Any]:
    """What they hold now. One that was not touched gives back exactly what it started with."""
    columns = [c for _ in range(0, len(names), _ACROSS) for c in st.columns(_ACROSS)]
    values = {}
    for column, name in zip(columns, names, strict=False):
        with column:
            values[name] = _field(snapshot, name, start.get(name), held(f"{form} {name}"))
    return values


def _field(snapshot: Snapshot, name: str, value: Any, state: dict[str, Any]) -> Any:
    column, scale = TABLES["inspections"].column(name), snapshot.scale
    title = capitalised(tr(norms_of(snapshot)["subject"])) if name == "rating" else tr(TITLES[name])
    graded = column.kind == "grade"
    if (graded and not scale.bands) or column.choices:
        offered = scale.grades if graded else column.choices
        options = list(dict.fromkeys(["", *offered, value or ""]))
        return (
            st.selectbox(
                title,
                options,
                options.index(value or ""),
                lambda option: (status_text(option) if name == "status" else option) or "–",
                **state,
            )
            or None
        )
    if column.kind not in ("number", "whole", "year"):
        return st.text_input(title, value or "", **state).strip() or None
    factor = 1.0
    if name in METRIC_UNITS:
        unit, factor = snapshot.settings.shown_units.converted(METRIC_UNITS[name])
        title = tr("{what} ({unit})", what=title, unit=unit)
    shown = value if value is None or factor == 1 else float(f"{value * factor:.6g}")
    if shown is not None:  # given this way, and not as its default, the box can be emptied
        st.session_state.setdefault(state["key"], shown)
    typed = st.number_input(title, value=None, step=1.0, format="%.10g", **state)
    return value if typed == shown else None if typed is None else typed / factor

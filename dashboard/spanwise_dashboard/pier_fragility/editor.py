"""Choosing and editing a pier and its hazard curve."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import streamlit as st

from spanwise.language import current_language, tr
from spanwise.notes import translatable
from spanwise.workflows.snapshot import Snapshot
from spanwise.workflows.studies.fragility import pier_data
from spanwise.workflows.studies.fragility_evidence import saved_piers
from spanwise.workflows.terms.files import SourceFile
from spanwise.workflows.terms.limit_states import NATIVE
from spanwise.workflows.terms.piers import GROUNDS, Hazard, Portal, build_pier
from spanwise_dashboard.common import memory
from spanwise_dashboard.common.studies.problem_tables import CONSTANT, ProblemTables
from spanwise_dashboard.common.studies.variable_columns import variable_columns
from spanwise_dashboard.common.text import literal
from spanwise_dashboard.pier_fragility.tables import pier_tables
from spanwise_data.pier_examples import example_pier

EXAMPLES = {
    "portal": translatable("Steel portal pier, with all the paper's variables (case 2)"),
    "portal-case1": translatable(
        "Steel portal pier, with weight, steel and foundation only (case 1)"
    ),
    "concrete-column": translatable("Your own expression: a concrete column"),
}
_EARTHQUAKES = {
    "type II": translatable("Level 2, type II (inland)"),
    "type I": translatable("Level 2, type I (plate boundary)"),
    "level 1": translatable("Level 1"),
}
_FRAME = {
    "height_m": translatable("Height to the beam's axis (m)"),
    "span_m": translatable("Between the columns' axes (m)"),
    "weight_kn": translatable("Weight carried (kN)"),
    "yield_mpa": translatable("Nominal yield stress (MPa)"),
}
_PARTS = {
    "column": {
        "width_m": translatable("Column width (m)"),
        "depth_m": translatable("Column depth, in the plane (m)"),
        "thickness_mm": translatable("Column plate (mm)"),
    },
    "beam": {
        "width_m": translatable("Beam width (m)"),
        "depth_m": translatable("Beam depth (m)"),
        "thickness_mm": translatable("Beam plate (mm)"),
    },
    "foundation": {
        "sway_kn_m": translatable("Sway spring (kN/m)"),
        "rocking_knm_rad": translatable("Rocking spring (kN·m/rad)"),
        "coupling_kn_rad": translatable("Coupling spring (kN/rad)"),
    },
}


def choose_pier(snapshot: Snapshot) -> tuple[dict[str, Any], Hazard | None, str]:
    """The starting point, the hazard that was saved with it, and a key that changes with it."""
    starts: dict[str, tuple[dict[str, Any], Hazard | None]] = {
        name: (example_pier(name), None) for name in EXAMPLES
    }
    labels = {name: tr(label) for name, label in EXAMPLES.items()}
    for bridge_id, saved in saved_piers(snapshot).items():
        key = f"saved {bridge_id}"
        starts[key], labels[key] = saved, tr("Saved for {name}", name=bridge_id)
    left, right = st.columns(2)
    choice = left.selectbox(
        tr("Start from"),
        starts,
        format_func=labels.__getitem__,
        **memory.held("pier choice"),
    )
    if upload := right.file_uploader(tr("Or load a pier file (JSON)"), key="pier file"):
        return pier_data(SourceFile(upload.name, upload.getvalue())), None, upload.file_id
    return *starts[choice], choice


def edit_pier(start: dict[str, Any], key: str) -> tuple[dict[str, Any], ProblemTables]:
    """The pier with its edited numbers, and the edited tables that are still to be put into it."""
    state, widgets = st.session_state, f"{key} {current_language()}"
    if f"pier name {widgets}" not in state:  # another pier, page or language drops the widgets
        state["pier start"] = memory.recall("pier run", {}).get(key, start)
    start = state["pier start"]
    pier = build_pier(start)
    name, age, life = st.columns([2, 1, 1])
    data = start | {
        "name": name.text_input(tr("Name"), pier.problem.name, key=f"pier name {widgets}"),
        "age_years": age.number_input(
            tr("Age today, t (years)"),
            0.0,
            1000.0,
            pier.age_years,
            1.0,
            "%g",
            placeholder=tr("No deterioration"),
            disabled=pier.portal is not None and pier.age_years is None,
            key=f"pier age {widgets}",
        ),
        "service_years": life.number_input(
            tr("Years still to serve"), 1, 200, pier.service_years, key=f"pier life {widgets}"
        ),
    }
    if pier.portal:
        data["frame"] = _edit_frame(pier.portal, widgets)
    return data, _edit_variables(pier_tables(start), pier.portal is not None, widgets)


def _edit_frame(portal: Portal, key: str) -> dict[str, Any]:
    frame = asdict(portal)

    def numbers(
        part: str, labels: Mapping[str, str], values: Mapping[str, float]
    ) -> dict[str, Any]:
        return {
            name: cell.number_input(
                tr(label), value=values.get(name), format="%g", key=f"{part} {name} {key}"
            )
            for cell, (name, label) in zip(st.columns(4), labels.items(), strict=False)
        }

    frame |= numbers("frame", _FRAME, frame)
    for part, labels in _PARTS.items():
        edited = numbers(part, labels, frame[part] or {})
        frame[part] = edited if any(value is not None for value in edited.values()) else None
    earthquakes = {name: tr(label) for name, label in _EARTHQUAKES.items()}
    ground, earthquake, strain, amplification = st.columns(4)
    return frame | {
        "ground": ground.selectbox(
            tr("Ground type"), GROUNDS, GROUNDS.index(portal.ground), key=f"ground {key}"
        ),
        "earthquake": earthquake.selectbox(
            tr("Shape of the spectrum"),
            earthquakes,
            list(earthquakes).index(portal.earthquake),
            earthquakes.__getitem__,
            key=f"earthquake {key}",
        ),
        "ultimate_strain_ratio": strain.number_input(
            tr("Ultimate over yield strain"),
            value=portal.ultimate_strain_ratio,
            format="%g",
            key=f"strain {key}",
        ),
        "amplification": amplification.number_input(
            tr("Plateau over ground acceleration"),
            value=portal.amplification,
            format="%g",
            key=f"amplification {key}",
        ),
    }


def _edit_variables(tables: ProblemTables, is_frame: bool, key: str) -> ProblemTables:
    if is_frame:
        st.caption(
            tr(
                "Leave the springs empty for a fixed base. Each variable below is a ratio to the "
                "value above, but for corrosion. They start from the paper's."
            )
        )
    variables = st.data_editor(
        tables.variables,
        num_rows="fixed" if is_frame else "dynamic",
        column_order=("description", "distribution", "mean", "std", "lower") if is_frame else None,
        disabled=["description"] if is_frame else False,
        hide_index=True,
        height="content",
        placeholder="",
        column_config=variable_columns(NATIVE if is_frame else (*NATIVE, CONSTANT)),
        key=f"pier variables {key}",
        alt=tr("Variables and constants"),
    )
    if is_frame:
        return replace(tables, variables=variables)
    formulas = st.text_area(
        tr("Limit intensity (gal)"),
        tables.formulas,
        height="content",
        key=f"pier formulas {key}",
        help=literal(
            tr(
                "The shaking at which the pier just reaches its limit. Lines such as a = b * c "
                "define names, the last line is the intensity, and t is the age."
            )
        ),
    )
    return replace(tables, variables=variables, formulas=formulas)

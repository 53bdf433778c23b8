"""Draws the Settings page, from top to bottom."""

from itertools import groupby

import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.units import UNITS
from spanwise.wording import counted, listed, sentences
from spanwise.workflows.data.deciding import change_settings
from spanwise.workflows.terms.assumptions import PRESETS, SCALE_SETTINGS, SPECS, TITLES, source_of
from spanwise_dashboard.common import memory, session
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.text import lead, literal
from spanwise_dashboard.settings.hazard_curves import hazard_section

PRESET_NAMES = {name: tr(title) for name, title in TITLES.items()}

store, snapshot = session.store(), session.snapshot()
settings, scale = snapshot.settings, snapshot.scale
own, form = snapshot.chosen.keys() - {"preset", "units"}, memory.form("settings")


def field(name: str) -> float | str:
    """Keyed by the saved value, so that a new preset or another user's change shows."""
    spec, value = SPECS[name], getattr(settings, name)
    unit, factor = settings.shown_units.converted(spec.unit)
    unit = unit.replace("¤", settings.currency)
    label = tr("{text} ({note})", text=tr(spec.label), note=unit) if unit else tr(spec.label)
    badge = tr("yours")
    label = literal(label) + f" :blue-badge[{badge}]" * (name in own)
    state = held(f"{form} {name} {value} {settings.units}")
    if name == "units":
        return st.radio(
            label, UNITS, list(UNITS).index(value), lambda own: tr(UNITS[own].title), **state
        )
    if isinstance(value, str):
        return st.text_input(label, value, max_chars=8, **state)
    stored, value = value, value if factor == 1 else float(f"{value * factor:.4g}")
    step = 10.0 ** (len(f"{value:.0f}") - 2) if value >= 1 else 0.01 if value >= 0.01 else 0.0001
    step = 1.0 if name in ("retire_before", "seismic_design_year") else step
    step = 0.005 if name == "inflation" else step
    typed = st.number_input(label, value=value, step=step, format="%.10g", **state)
    return stored if typed == value else typed / factor


def scale_fields() -> dict[str, str | None]:
    about = {"name": scale.name, "scale": scale.description}
    st.caption(literal(tr("This store is on the scale {name}: {scale}.", **about)))
    grades, rule, changes = scale.grades[1:], snapshot.panel_rule, {}
    for column, name, now in zip(
        st.columns(2), ("poor_from", "urgent_from"), (scale.poor, scale.urgent), strict=True
    ):
        state = held(f"{form} {name} {now}")
        if (
            grade := column.selectbox(tr(SPECS[name].label), grades, grades.index(now), **state)
        ) != now:
            changes[name] = grade
    left, right = st.columns(2)
    before = (", ".join(rule.panel_grades), rule.text)
    after = (
        left.text_input(
            tr(SPECS["panel_grades"].label), before[0], **held(f"{form} grades {before}")
        ),
        right.text_input(tr(SPECS["panel_rule"].label), before[1], **held(f"{form} rule {before}")),
    )
    st.caption(
        tr(
            "For panel tables only. Each step is a span rating, a share and a panel grade: a span "
            "takes the worst rating for which that share of its panels is at that grade or worse. "
            "Empty both boxes for the default."
        )
    )
    if after != before:
        changes["panel_grades"], changes["panel_rule"] = after
    return {name: value or None for name, value in changes.items()}


st.title(tr("Settings"))
basis = tr(
    translatable("The ranking rests on the {preset} preset and {values} of your own.")
    if own
    else translatable("The ranking rests on the {preset} preset."),
    preset=PRESET_NAMES[settings.preset],
    values=counted(len(own), "{n} values"),
)
advice = tr(
    "A value with no source under it is our assumption. Enter your own figures, costs first."
)
lead(sentences(basis, advice))
with st.container(horizontal=True, vertical_alignment="bottom"):
    preset = st.selectbox(
        tr("Preset"),
        PRESETS,
        list(PRESETS).index(settings.preset),
        PRESET_NAMES.__getitem__,
        width=240,
    )
    if st.button(
        tr("Reset to this preset"), help=tr("Replaces your own costs, floors and assumptions.")
    ):
        change_settings(store, {"preset": preset})
        memory.emptied("settings")
        session.done(
            tr("The settings are those of the {preset} preset.", preset=PRESET_NAMES[preset])
        )

with st.container(border=True):
    changes: dict[str, float | str | None] = {}
    groups = {group: list(names) for group, names in groupby(SPECS, lambda name: SPECS[name].group)}
    for tab, names in zip(st.tabs(list(map(tr, groups))), groups.values(), strict=True):
        with tab:
            if names[0] not in SCALE_SETTINGS:
                for column, name in zip(st.columns(2) * len(names), names, strict=False):
                    with column:
                        changes[name] = field(name)
                        if name not in own and (source := source_of(settings.preset, name)):
                            st.caption(literal(source))
            elif snapshot.totals.scale:
                changes |= scale_fields()
            else:
                st.write(tr("The scale is set by the first ratings that you import."))
    edited = {name: value for name, value in changes.items() if value != getattr(settings, name)}
    if edited:  # perhaps on another tab, or on an earlier visit
        labels = listed([tr(SPECS[name].label) for name in edited])
        st.caption(literal(tr("Not saved yet: {names}.", names=labels)))
    if st.button(tr("Save settings"), type="primary"):
        try:
            change_settings(store, edited)
        except SpanwiseError as error:
            st.error(literal(str(error)))
        else:
            memory.emptied("settings")
            session.done(tr("Settings saved. The ranking now uses them."))
hazard_section(snapshot)
st.caption(literal(tr("Store: {path}", path=store)))

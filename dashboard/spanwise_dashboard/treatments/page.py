"""Draws the Treatments page, from top to bottom."""

from typing import Any

import pandas as pd
import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.reports.assumptions import RISK_TITLES, TREATMENT_TITLES
from spanwise.reports.tables import Sheet
from spanwise.wording import counted
from spanwise.workflows.data import treatments
from spanwise.workflows.terms.assumptions import (
    BRIDGE,
    MATERIALS,
    NUMBERS,
    PARTS,
    PRESETS,
    WORK_TYPES,
    items,
    source_of,
)
from spanwise.workflows.terms.files import SourceFile
from spanwise_dashboard.common import session
from spanwise_dashboard.common.downloads import download_buttons
from spanwise_dashboard.common.text import lead, literal

snapshot = session.filled_snapshot(
    tr("Treatments"), tr("The work that can be done to a bridge, and its prices, appear here.")
)
store, settings, current = (
    session.store(),
    snapshot.settings,
    treatments.treatments(session.store()),
)
units = settings.shown_units
LISTS = {"materials": MATERIALS, "removes": list(RISK_TITLES)}
CHOICES = {"part": (*PARTS, BRIDGE), "work_type": WORK_TYPES}


def columns() -> dict[str, Any]:
    config: dict[str, Any] = {}
    for name, title in TREATMENT_TITLES.items():
        if name in CHOICES:
            config[name] = st.column_config.SelectboxColumn(
                tr(title), options=CHOICES[name], format_func=lambda word: tr(str(word))
            )
        elif name in LISTS:
            config[name] = st.column_config.MultiselectColumn(
                tr(title),
                options=LISTS[name],
                format_func=lambda word: tr(RISK_TITLES.get(word, word)),
            )
        elif name == "cost_per_m2" and units.m2 != 1:
            title = tr("Cost per {unit}", unit=units.area_unit)
            config[name] = st.column_config.NumberColumn(title, format="%,.2f")
        elif name in NUMBERS:
            form = "%,.0f" if "cost" in name and settings.replacement_per_m2 > 100 else "localized"
            config[name] = st.column_config.NumberColumn(tr(title), format=form)
        else:
            config[name] = st.column_config.TextColumn(tr(title), pinned=name == "name")
    return config


def for_editing(table: pd.DataFrame) -> pd.DataFrame:
    usual = table["name"].isin(list(snapshot.treatments.usual))
    names = table["name"].mask(usual, table["name"].map(tr))
    lists = {name: table[name].astype(object).map(items) for name in LISTS}
    return table.assign(
        cost_per_m2=table["cost_per_m2"] * units.m2,
        name=names,
        source=table["source"].map(tr),
        **lists,
    )


def as_given(edited: pd.DataFrame) -> pd.DataFrame:
    def joined(cell: object) -> str:
        return "; ".join(cell) if pd.api.types.is_list_like(cell) else ""  # type: ignore[arg-type]

    # A price that was not touched must come back exactly, or it would stop following the settings.
    before, typed = (
        current["cost_per_m2"].reindex(edited.index),
        edited["cost_per_m2"].astype(float),
    )
    price = before.where(typed == before * units.m2, typed / units.m2)
    return edited.assign(cost_per_m2=price, **{name: edited[name].map(joined) for name in LISTS})


st.title(tr("Treatments"))
lead(
    tr(
        "Every project is made of these {treatments}. A new bridge is priced at {cost}.",
        treatments=counted(len(current), "{n} treatments"),
        cost=settings.price_by_area(snapshot.treatments["replacement"].cost_per_m2),
    )
)
if settings.deck_renewal_per_m2 == PRESETS[settings.preset].deck_renewal_per_m2:
    source = source_of(settings.preset, "deck_renewal_per_m2")
    st.caption(literal(tr("The preset's deck renewal: {source}.", source=source)))
with st.form(f"treatments {snapshot.revision}", border=False):
    edited = st.data_editor(
        for_editing(current),
        column_config=columns(),
        num_rows="dynamic",
        hide_index=True,
        height="content",
        placeholder="",
        alt=tr("Treatments"),
    )
    saving = st.form_submit_button(tr("Save the table"), type="primary")
outcome = st.container()
st.caption(
    tr(
        "Edit a cell, or add a row at the foot. A treatment suits the grades from one to the "
        "other, and an empty cell means any. Its effect is the share that it takes off decay while "
        "it slows it, and off the risks that it removes. Closures are for 500 m². A preset price "
        "is an assumed share of replacement, and follows Settings until you change it. For one "
        "bridge's own price, import a table of estimates."
    )
)
st.subheader(tr("As a file"))
with st.container(horizontal=True):
    download_buttons(tr("Download"), "treatments", lambda: [Sheet(tr("Treatments"), current)])
    resetting = st.button(tr("Go back to the usual rows"), disabled=not snapshot.treatments.own)
upload = st.file_uploader(tr("Replace the table with a file"), key=f"table {snapshot.revision}")
loading = upload is not None and st.button(tr("Use this file"), type="primary")

if saving or resetting or loading:
    try:
        if loading and upload:
            treatments.load_treatment_file(store, SourceFile(upload.name, upload.getvalue()))
        else:
            treatments.load_treatments(store, as_given(edited) if saving else None)
    except SpanwiseError as error:
        (st if loading else outcome).error(literal(str(error)), icon=":material/error:")
    else:
        session.done(tr("The treatments are saved. The ranking now uses them."))

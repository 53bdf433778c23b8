"""The records, the model and the choices of the residual seismic page.

Streamlit forgets an upload or a table's edits on a change of page, so they are kept in `Desk`.
"""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import current_language, tr
from spanwise.workflows.studies.seismic_inputs import load_model, load_motion
from spanwise.workflows.terms.files import SourceFile
from spanwise.workflows.terms.isolation import (
    LIMITS,
    PAPER_PRIORS,
    PARAMETERS,
    UNITS,
    USUAL_RANGE,
    Motion,
    build_priors,
    label,
)
from spanwise.workflows.terms.piers import GROUNDS
from spanwise_dashboard.common.charts.theme import show
from spanwise_dashboard.common.jobs import Job
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.text import literal, quiet
from spanwise_dashboard.residual_seismic import charts
from spanwise_data.isolated_bridge import DESIGN


@dataclass
class Desk:
    files: dict[str, list[SourceFile | str]] = field(default_factory=dict)
    start: dict[str, Any] = field(default_factory=lambda: dict(DESIGN))  # what the tables show
    edited: dict[str, Any] | None = None
    edition: int = 0  # changes the widgets' keys, which clears them
    job: Job | None = None
    asked: object = None  # the inputs that the job was started with
    from_example: bool = False  # progress is shown beside the button that was pressed

    def restart(self, model: dict[str, Any]) -> None:
        self.start, self.edited, self.edition = model, None, self.edition + 1


def kept_files(desk: Desk, slot: str, title: str, several: bool = False) -> list[SourceFile | str]:
    key = f"seismic {slot} {desk.edition}"

    def keep() -> None:
        given = st.session_state[key]
        uploads = given if several else [given] if given else []
        desk.files[slot] = [SourceFile(upload.name, upload.getvalue()) for upload in uploads]

    uploaded = st.file_uploader(title, accept_multiple_files=several, key=key, on_change=keep)
    if (files := desk.files.get(slot, [])) and not uploaded:
        with st.container(horizontal=True, vertical_alignment="center"):
            names = ", ".join(file if isinstance(file, str) else file.name for file in files)
            st.caption(literal(tr("Using {names}", names=names)))
            if st.button(tr("Remove"), key=f"remove {slot}", type="tertiary"):
                desk.files[slot] = []
                st.rerun()
    return files


def choose_record(desk: Desk, slot: str, title: str) -> Motion | None:
    """Draws the record, or says what is wrong with its file."""
    files = kept_files(desk, slot, title)
    if not files:
        return None
    options: dict[str, Any] = {"whole": slot == "motion"}
    if isinstance(file := files[0], SourceFile):

        def kept(name: str) -> dict[str, Any]:
            return {"placeholder": tr("From the file"), **held(f"{name} {slot} {file.name}")}

        unit, component, step = st.columns(3)
        options |= {
            "unit": unit.selectbox(tr("Unit"), UNITS, None, **kept("unit")),
            "component": component.text_input(tr("Component"), **kept("part")),
            "step_s": step.number_input(
                tr("Time step (s)"), 0.0001, 0.1, None, 0.001, "%g", **kept("step")
            ),
        }
    try:
        motion, series = _read(files[0], options, current_language())
    except SpanwiseError as error:
        st.error(literal(str(error)), icon=":material/error:")
        return None
    show(charts.record(series), title)
    facts = {"seconds": motion.duration_s, "rate": 1 / motion.step_s, "peak": motion.peak_gal}
    st.html(
        quiet(
            tr("{seconds:.0f} s at {rate:.0f} Hz, peak {peak:,.0f} gal.", **facts),
            " ",
            " ".join(motion.notes),
        )
    )
    return motion


def edit_model(desk: Desk) -> dict[str, Any]:
    """The model file's content, with the parameters to update as its `priors`."""
    if upload := st.file_uploader(
        tr("Load a model file (JSON), or edit the values below"), key=f"model {desk.edition}"
    ):
        try:
            loaded = load_model(SourceFile(upload.name, upload.getvalue()))
            build_priors(loaded.bridge.values, loaded.data.get("priors"))
            desk.restart(dict(loaded.data))
            st.rerun()
        except SpanwiseError as error:
            st.error(literal(str(error)), icon=":material/error:")
    key = f"{desk.edition} {current_language()}"
    if f"parameters {key}" not in st.session_state and desk.edited:
        desk.start = desk.edited
    start = desk.start
    left, right = st.columns([3, 2])
    with left:
        parameters = _editor(_parameter_table(start), f"parameters {key}", tr("Model parameters"))
    with right:
        limits = _editor(_table(LIMITS, start), f"limits {key}", tr("Allowable limits"))
        ground, zone = st.columns(2)
        site = {
            "ground": ground.selectbox(
                tr("Ground type"),
                GROUNDS,
                GROUNDS.index(start.get("ground") or "I"),
                key=f"ground {key}",
            ),
            "zone_factor": zone.number_input(
                tr("Zone factor"),
                0.01,
                None,
                max(float(start.get("zone_factor") or 1), 0.01),
                0.05,
                key=f"zone {key}",
            ),
        }
    values = pd.concat([parameters["value"], limits["value"]]).dropna().to_dict()
    chosen = parameters[parameters["update"]]
    priors = {name: (row["low"], row["high"]) for name, row in chosen.iterrows()}
    others = {name: start[name] for name in ("posterior",) if name in start}
    desk.edited = values | site | {"priors": priors} | others
    if is_example := all(values.get(name, 0) == DESIGN[name] for name in PARAMETERS):
        st.html(quiet(tr("These are the paper's example bridge and an assumed rubber thickness.")))
    return desk.edited | ({"simulated": True} if is_example or start.get("simulated") else {})


@st.cache_resource(max_entries=8, show_spinner=False)
def _read(
    source: SourceFile | str, options: dict[str, Any], language: str
) -> tuple[Motion, pd.Series]:
    motion = load_motion(source, **options)
    return motion, charts.drawn(motion)


def _table(names: dict[str, tuple[str, str]], model: dict[str, Any]) -> pd.DataFrame:
    rows = {
        key: {"name": label(key), "value": model.get(key), "unit": unit}
        for key, (_, unit) in names.items()
    }
    return pd.DataFrame(rows).T.astype({"value": float})


def _parameter_table(model: dict[str, Any]) -> pd.DataFrame:
    priors = model["priors"] if isinstance(model.get("priors"), dict) else PAPER_PRIORS
    ranges = pd.DataFrame([priors.get(key, USUAL_RANGE) for key in PARAMETERS], list(PARAMETERS))
    return _table(PARAMETERS, model).assign(
        update=[key in priors for key in PARAMETERS],
        low=ranges[0].astype(float),
        high=ranges[1].astype(float),
    )


def _editor(table: pd.DataFrame, key: str, alt: str) -> pd.DataFrame:
    number = st.column_config.NumberColumn
    columns = {
        "name": st.column_config.TextColumn(alt, disabled=True),
        "value": number(tr("Value"), format="%.6g"),
        "unit": st.column_config.TextColumn(tr("Unit"), disabled=True),
        "update": st.column_config.CheckboxColumn(tr("Update")),
        "low": number(tr("Prior from ×"), format="%.3g", required=True),
        "high": number(tr("to ×"), format="%.3g", required=True),
    }
    return st.data_editor(
        table,
        hide_index=True,
        height="content",
        placeholder="",
        column_config=columns,
        key=key,
        alt=alt,
    )

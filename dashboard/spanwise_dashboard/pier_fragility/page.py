"""Draws the Pier fragility page, from top to bottom."""

from typing import Any

import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.workflows.data.hazards import example_hazard
from spanwise.workflows.studies.fragility import HazardSource, analyse_fragility
from spanwise.workflows.studies.fragility_evidence import paper_curve
from spanwise.workflows.terms.files import SourceFile
from spanwise_dashboard.common import memory, session
from spanwise_dashboard.common.text import lead, literal
from spanwise_dashboard.pier_fragility import editor, result
from spanwise_dashboard.pier_fragility.tables import edited_pier

snapshot, state = session.snapshot(), memory.values()
st.title(tr("Pier fragility"))
answer = st.container()


def run(key: str, data: dict[str, Any], hazard: HazardSource | None, method: str) -> None:
    with session.working(tr("Simulating the pier")) as progress:
        study = analyse_fragility(data, hazard, method=method, progress=progress)
        state["pier study"] = {key: (study, None if method == "paper" else paper_curve(study))}
        state["pier run"] = {key: data}


st.subheader(tr("The pier and its site"))
start, hazard, key = editor.choose_pier(snapshot)
if not hazard and key in state.get("pier study", {}):
    hazard = state["pier study"][key][0].hazard  # an upload does not outlive a change of page
with st.form("pier"):
    data, tables = editor.edit_pier(start, key)
    left, right = st.columns(2)
    upload = left.file_uploader(
        tr("Hazard curve (CSV, TSV, XLSX or JSON)"),
        key="pier hazard",
        help=literal(
            tr(
                "The columns intensity_gal and annual_exceedance, or the USGS table in g with a "
                "row for each period."
            )
        ),
    )
    if hazard:
        left.caption(literal(tr("Without a file, this is used: {name}.", name=hazard.name)))
    methods = {
        "best": tr("Subset simulation"),
        "paper": tr("The paper's sampler"),
        "monte-carlo": tr("30,000 plain samples"),
    }
    method = right.selectbox(tr("Method"), methods, 0, methods.__getitem__, key="pier method")
    if st.form_submit_button(tr("Run"), type="primary", icon=":material/play_arrow:"):
        try:
            site = SourceFile(upload.name, upload.getvalue()) if upload else hazard
            run(key, edited_pier(data, tables), site, method)
            st.caption(state["pier study"][key][0].verdict)
        except SpanwiseError as error:
            state.pop("pier study", None)
            st.error(literal(str(error)), icon=":material/error:")

with answer:
    if found := state.get("pier study", {}).get(key):
        result.show_answer(*found)
        result.save_form(found[0], snapshot)
        result.show_ageing(found[0])
        result.show_evidence(found[0])
    else:
        lead(
            tr(
                "How likely is an earthquake to take a pier to its limit? Bring a steel portal "
                "pier's dimensions, or your own expression for the shaking that it can take, and "
                "the site's hazard curve."
            )
        )
        if key in editor.EXAMPLES and st.button(
            tr("Run the worked example"), type="primary", icon=":material/science:"
        ):
            run(key, start, example_hazard(), "best")
            st.rerun()

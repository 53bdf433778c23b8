"""Draws the Reliability page, from top to bottom."""

import json

import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import current_language, tr
from spanwise.workflows.studies.reliability import analyse_reliability
from spanwise.workflows.studies.reliability_evidence import compare_solvers
from spanwise.workflows.terms.limit_states import METHODS, SOLVERS
from spanwise_dashboard.common import memory, session
from spanwise_dashboard.common.text import literal, quiet
from spanwise_dashboard.reliability import editor, result

snapshot, state = session.snapshot(), memory.values()
st.title(tr("Reliability"))
start, key = editor.choose_problem(snapshot)
answer = st.container()

st.subheader(tr("The problem"))
data = editor.edit_problem(start, key)
with st.container(horizontal=True, vertical_alignment="bottom"):
    method = st.selectbox(
        tr("Method"),
        METHODS,
        width=180,
        help=tr("auto checks FORM by sampling."),
        **memory.held("reliability method"),
    )
    local = method in ("form", "sorm")
    solver = (
        st.selectbox(tr("Solver"), ["auto", *SOLVERS], width=220, **memory.held("solver"))
        if local
        else "auto"
    )
    pressed = st.button(tr("Run"), type="primary", icon=":material/play_arrow:")
    text = json.dumps(data, indent=2, ensure_ascii=False)
    st.download_button(
        tr("Problem file"), text, "problem.json", on_click="ignore", icon=":material/download:"
    )
feedback = st.container()

subject = (key, current_language())  # a result holds sentences
question = (subject, text, method, solver)
if pressed or state.get("study", [[None]])[0][0] != subject:
    try:
        with feedback, session.working(tr("Analysing")) as progress:
            study = analyse_reliability(data, method, solver, progress=progress)
            state["study"] = question, study, compare_solvers(study.problem)
            if pressed:
                state["problem run"] = {key: data}
    except SpanwiseError as error:
        state["study"] = question, None, str(error)
asked, study, comparison = state["study"]
if asked != question:
    feedback.info(
        tr("The problem or the method has changed. Press Run to bring the result up to date.")
    )
    answer.info(tr("Edited. Press Run, under the problem, for its result."))
elif study is None:
    feedback.error(literal(comparison), icon=":material/error:")
else:
    with answer:
        result.show_answer(study)
        if study.is_example:
            st.html(quiet(tr("These are an example's assumed values, not those of a real bridge.")))
    with feedback:
        st.caption(tr("Result: {verdict}", verdict=study.verdict))
        if study.result.converged:
            result.save_form(study, snapshot)
    result.show_evidence(study, comparison)

with st.expander(tr("Run this problem for many bridges")):
    result.batch_section(data, method, solver)

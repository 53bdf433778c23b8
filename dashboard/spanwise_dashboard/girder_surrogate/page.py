"""Draws the Girder surrogate page, from top to bottom."""

import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.workflows.studies.surrogate import compare_fits, save_surrogate
from spanwise_dashboard.common import memory, session
from spanwise_dashboard.common.studies.saving import save_to_bridge
from spanwise_dashboard.common.text import lead, literal
from spanwise_dashboard.girder_surrogate import inputs, result

snapshot, state = session.snapshot(), memory.values()
st.title(tr("Girder surrogate"))
answer = st.container()

with st.container(border=True):
    sources = {"built-in": tr("Built-in girder model"), "own": tr("Your own FE runs")}
    source = st.segmented_control(
        tr("Where the runs come from"),
        sources,
        default="built-in",
        format_func=sources.__getitem__,
        required=True,
        **memory.held("surrogate source"),
    )
    job = inputs.own_job() if source == "own" else inputs.built_in_job()
    st.button(
        tr("Run"), "surrogate run", type="primary", icon=":material/play_arrow:", disabled=not job
    )
    feedback = st.container()

kept = f"surrogate study {source}"
example = st.session_state.get("surrogate worked example")
if job and (example or st.session_state["surrogate run"]):
    try:
        with answer if example else feedback, session.working(tr("Fitting the surrogate")) as step:
            state[kept] = {"question": job.question, "study": job.run(progress=step)}
    except SpanwiseError as error:
        state.pop(kept, None)
        feedback.error(literal(str(error)), icon=":material/error:")

if kept not in state:
    with answer:
        lead(
            tr(
                "A few dozen runs of an FE model can give a girder's reliability index β, and show "
                "what drives it. Bring the results of your own program, or use the built-in model."
            )
        )
        if source != "own":
            st.button(tr("Run the girder example"), "surrogate worked example", type="primary")
    st.stop()

last = state[kept]
study = last["study"]
with answer:
    if not job or job.question != last["question"]:
        st.info(tr("This is the last result. Press Run for the settings as they are now."))
    result.show_answer(study)
with feedback:
    st.caption(literal(study.verdict))
    if study.beta is not None:
        save_to_bridge(
            snapshot,
            lambda store, bridge_id: save_surrogate(store, bridge_id, study),
            study.is_example,
        )

result.show_terms(study)
result.show_checks(study)
st.subheader(tr("How many runs are enough?"))
comparison = st.container()
with st.expander(tr("The formula, and predictions for other inputs")):
    result.show_formula(study)
with comparison:
    if "comparison" not in last:  # last, so that the rest can be read meanwhile
        with session.working(tr("Comparing the methods")) as step:
            last["comparison"] = compare_fits(study, step)
    result.show_comparison(study, last["comparison"])

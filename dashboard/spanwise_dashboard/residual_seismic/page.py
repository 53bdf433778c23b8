"""Draws the Residual seismic page, from top to bottom."""

from functools import partial

import streamlit as st

from spanwise.language import tr
from spanwise.workflows.studies.seismic_inputs import SIMULATED_RECORD
from spanwise.workflows.studies.seismic_verdict import follow_path, spectra
from spanwise_dashboard.common import jobs, memory, session
from spanwise_dashboard.common.charts.theme import show
from spanwise_dashboard.common.text import lead, literal
from spanwise_dashboard.residual_seismic import charts, inputs, result
from spanwise_data.isolated_bridge import DESIGN, EXAMPLE_MOTION

snapshot = session.snapshot()
desk: inputs.Desk = memory.values().setdefault("seismic desk", inputs.Desk())
st.title(tr("Residual seismic"))
answer = st.container()
if example := st.button(tr("Run the worked example"), icon=":material/science:"):
    desk.files = {"motion": [EXAMPLE_MOTION], "record": [SIMULATED_RECORD]}
    desk.restart(dict(DESIGN))

st.subheader(tr("1. Records"))
left, right = st.columns(2)
with left:
    motion = inputs.choose_record(
        desk, "motion", tr("Ground motion (AT2, JMA, K-NET, V2 or a table)")
    )
with right:
    record = inputs.choose_record(desk, "record", tr("The deck's recorded acceleration"))
spectrum = st.container()

st.subheader(tr("2. The bridge as designed"))
model = inputs.edit_model(desk)
if motion:
    with spectrum:
        table = spectra(motion, model["ground"])
        show(charts.spectrum(table, motion.name, model["ground"]), tr("Response spectrum"))

st.subheader(tr("3. Update and assess"))
left, right = st.columns(2)
with left:
    motions = inputs.kept_files(
        desk, "motions", tr("Motions to scale up (default: three synthetic ones)"), several=True
    )
with right:
    hazard = inputs.kept_files(desk, "hazard", tr("Hazard curve, for an annual probability"))
methods = {"best": tr("Exact posterior"), "paper": tr("As published (ABC, BUS, Kriging)")}
demands = {"level2": tr("Japanese Level 2 spectrum"), "motions": tr("The motions as given")}
with st.container(horizontal=True, vertical_alignment="bottom"):
    method, demand = (
        st.selectbox(title, names, format_func=names.__getitem__, width=290, **memory.held(key))
        for title, names, key in (
            (tr("Method"), methods, "seismic method"),
            (tr("Design earthquake"), demands, "seismic demand"),
        )
    )
    unread = motion is None or (record is None and bool(desk.files.get("record")))
    pressed = st.button(tr("Run"), type="primary", icon=":material/play_arrow:", disabled=unread)
if motion and not desk.files.get("record"):
    st.caption(tr("With no deck record, the bridge is assessed as it is given."))

recorded = [one and (one.step_s, hash(one.acceleration_m_s2.tobytes())) for one in (motion, record)]
question = (recorded, model, motions, hazard, method, demand)
if (pressed or example) and motion:
    if desk.job:
        desk.job.cancelled = True
    given = (model, motion, record, model["priors"], method, motions, demand)
    desk.job = jobs.Job(partial(follow_path, *given, hazard[0] if hazard else None))
    desk.asked, desk.from_example = question, example

job, feedback = desk.job, st.container()
if job and job.running:
    with answer if desk.from_example else feedback:
        jobs.watch(job)
elif job and job.error:
    feedback.error(literal(job.error), icon=":material/error:")
elif job and job.cancelled:
    feedback.info(tr("Cancelled. Press Run to start again."))
if job and not job.running and job.result:
    with answer:
        if desk.asked != question:
            st.info(
                tr("The inputs have changed since this result. Press Run to bring it up to date.")
            )
        result.show_answer(job.result, snapshot)
    feedback.caption(literal(tr("Result: {verdict}", verdict=job.result.study.verdict)))
    result.show_evidence(job.result, job.seconds)
else:
    with answer:
        lead(
            tr(
                "Bring the ground motion and the deck's recorded acceleration, and learn in "
                "seconds how much seismic capacity an isolated bridge has left."
            )
        )

"""The verdict of the residual seismic page, and the evidence for it."""

import json

import streamlit as st

from spanwise.language import tr
from spanwise.reports.tables import Sheet
from spanwise.workflows.snapshot import Snapshot
from spanwise.workflows.studies.seismic_capacity import save_seismic
from spanwise.workflows.studies.seismic_verdict import Journey, fragility_curves
from spanwise.workflows.terms.isolation import ASSUMED_DISPERSION, PARAMETERS, PARTS, Update, label
from spanwise_dashboard.common.charts.theme import show
from spanwise_dashboard.common.downloads import download_button, download_buttons
from spanwise_dashboard.common.studies.saving import save_to_bridge
from spanwise_dashboard.common.text import lead, literal, quiet, table
from spanwise_dashboard.residual_seismic import charts


def show_answer(journey: Journey, snapshot: Snapshot) -> None:
    study = journey.study
    lead(study.verdict)
    if study.model.data.get("simulated"):
        st.html(
            quiet(
                tr("This rests on the example's assumed or simulated values, not on a real bridge.")
            )
        )
    for warning in study.warnings:
        st.warning(literal(warning), icon=":material/warning:")
    if not study.model.posterior.get("fits", True):
        return
    allowable = (study.design or study.model.bridge).allowable_m
    for column, part, limit in zip(st.columns(2), PARTS, allowable, strict=True):
        with column:
            show(
                charts.ida_curves(journey.curves, part, limit),
                tr("IDA curves of the {part}", part=tr(part)),
            )
    st.caption(
        tr("Peak displacement as each motion is scaled up. A band is the posterior's 95% range.")
    )
    if study.capacity:
        save_to_bridge(
            snapshot,
            lambda store, bridge: save_seismic(store, {bridge: study}),
            bool(study.model.data.get("simulated")),
        )


def show_evidence(journey: Journey, seconds: float) -> None:
    study, updated = journey.study, journey.updated
    if updated:
        _show_update(updated.result, seconds)
        if not updated.result.fits:
            return
    st.subheader(tr("Hysteresis under the recorded motion"))
    for column, part in zip(st.columns(2), PARTS, strict=True):
        with column:
            show(charts.loops(journey.loops, part), tr("Hysteresis of the {part}", part=tr(part)))
    if study.capacity:
        fragility = study.capacity.fragility
        st.subheader(tr("Fragility"))
        show(charts.fragility(fragility_curves(study), fragility.period_s), tr("Fragility"))
        st.caption(
            tr(
                "Lognormal, with a median of {median:,.0f} gal and a dispersion of "
                "{dispersion:.2f}, which includes an assumed {assumed} for the limits and the "
                "model.",
                median=fragility.median_gal,
                dispersion=fragility.dispersion,
                assumed=ASSUMED_DISPERSION,
            )
        )
    with st.container(horizontal=True):
        names = [motion.name for motion in study.motions]
        curves = journey.curves.assign(motion=[names[i] for i in journey.curves["motion"]])
        download_buttons(tr("IDA curves"), "ida-curves", lambda: [Sheet("IDA", curves)])
        content = json.dumps(study.model.data, ensure_ascii=False).encode()
        download_button(tr("Model file"), "isolated-bridge.json", lambda: content)


def _show_update(result: Update, seconds: float) -> None:
    st.subheader(tr("Observed against fitted"))
    show(charts.observed_and_fitted(result), tr("Observed against fitted"))
    st.caption(
        tr(
            "The residual is {noise:.3g} m/s², {share:.1%} of the record. The update ran {runs:,} "
            "histories, and the whole analysis took {seconds:.1f} s.",
            noise=result.noise_m_s2,
            share=result.misfit,
            runs=result.model_runs,
            seconds=seconds,
        )
    )
    if not result.fits:
        return
    st.subheader(tr("Prior against posterior"))
    columns = st.columns(3)
    for i, key in enumerate(result.parameters):
        with columns[i % 3]:
            show(charts.posterior(result, key), tr("Posterior of {name}", name=label(key)))
    st.caption(tr("The dashed line is the prior. Orange marks what the record could not identify."))

    def figure(value: float) -> str:
        return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"

    found = result.parameters.values()
    numbers = {
        tr("As designed"): [figure(one.design) for one in found],
        tr("As it is now"): [figure(one.mean) for one in found],
        tr("95% interval"): [f"{figure(one.low)} – {figure(one.high)}" for one in found],
        tr("× design"): [f"{one.mean / one.design:.3f}" for one in found],
    }
    names = {
        tr("Parameter"): [label(key) for key in result.parameters],
        tr("Unit"): [PARAMETERS[key][1] for key in result.parameters],
    }
    table({**names, **numbers}, list(numbers), tr("Updated parameters"))

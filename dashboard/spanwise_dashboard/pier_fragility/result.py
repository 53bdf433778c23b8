"""The result on the Pier fragility page, and saving it."""

import json

import pandas as pd
import streamlit as st

from spanwise.language import tr
from spanwise.reports.text.fragility import variable_label
from spanwise.wording import sentences
from spanwise.workflows.snapshot import Snapshot
from spanwise.workflows.studies.fragility import needs_hazard, save_fragility
from spanwise.workflows.studies.fragility_evidence import nominal_capacity
from spanwise.workflows.studies.fragility_study import FragilityStudy
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.downloads import download_button, download_buttons
from spanwise_dashboard.common.estimates import cautions
from spanwise_dashboard.common.studies.saving import save_to_bridge
from spanwise_dashboard.common.text import figures, lead, literal, quiet, table
from spanwise_dashboard.pier_fragility import charts


def show_answer(study: FragilityStudy, paper: tuple[pd.Series, int] | None) -> None:
    lead(study.verdict)
    if study.assumptions:
        st.html(quiet(sentences(*study.assumptions)))
    cautions(study.warnings)
    left, right = st.columns([3, 2], gap="large")
    with left:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.subheader(tr("Fragility curve"))
            tail = st.toggle(tr("Show the tail"), True, key="pier tail")
        theme.show(charts.curve(study, paper[0] if paper else None, tail), tr("Fragility curve"))
    with right:
        st.subheader(tr("What makes it weak"))
        theme.show(charts.importance(study), tr("Importance of each variable"))
    notes = [tr("The curve took {n:,} analyses of the pier.", n=study.fragility.calls)]
    if paper:
        notes.append(tr("The paper's sampler took {n:,}, and is rougher.", n=paper[1]))
    if study.annual and study.service_life:
        interval = tr(
            "The 95% sampling interval is {a.low:.2e} to {a.high:.2e} a year, and {b.low:.2e} to "
            "{b.high:.2e} over the years still to serve.",
            a=study.annual,
            b=study.service_life,
        )
        notes.append(interval)
    st.caption(sentences(*notes))


def save_form(study: FragilityStudy, snapshot: Snapshot) -> None:
    if study.hazard is None:
        st.caption(needs_hazard())
    else:
        built = save_to_bridge(
            snapshot, lambda store, to: save_fragility(store, to, study), bool(study.assumptions)
        )
        if study.is_other_age(built):
            st.warning(tr("This bridge was built in {year:.0f}. Check the pier's age.", year=built))
    with st.container(horizontal=True):
        download_buttons(tr("Results"), "pier-fragility", study.sheets)
        text = json.dumps(study.inputs["pier"], indent=2, ensure_ascii=False)
        download_button(tr("Pier file"), "pier.json", text.encode)


def show_ageing(study: FragilityStudy) -> None:
    if study.ageing is None:
        return
    st.subheader(tr("As it ages"))
    left, right = st.columns(2, gap="large") if study.hazard else (st.container(), None)
    with left:
        theme.show(charts.curves_by_age(study), tr("Fragility at each age"))
    if right:
        with right:
            theme.show(charts.risk_by_age(study), tr("Failure probability against age"))
    if (last := study.by_age.iloc[-1])["pf_without_shaking"]:
        st.caption(
            tr(
                "At the age of {age:g}, the figures include a chance of {pf:.1e} that the pier can "
                "no longer stand at all. That comes from the far tail of the deterioration, which "
                "measurements on the pier would narrow.",
                age=last["age_years"],
                pf=last["pf_without_shaking"],
            )
        )


def show_evidence(study: FragilityStudy) -> None:
    capacity = nominal_capacity(study)
    cells = iter(st.columns(2, gap="large"))
    if capacity:
        with next(cells):
            st.subheader(tr("Pushover of the nominal pier"))
            theme.show(charts.pushover(capacity), tr("Pushover of the nominal pier"))
            st.caption(
                tr(
                    "Its period is {c.period_s:.3f} s. The same energy gives an elastic force of "
                    "{c.elastic_force_kn:,.0f} kN, a response of {c.response_gal:,.0f} gal, and so "
                    "{c.limit_gal:,.0f} gal at the ground, before corrosion and the random ratios.",
                    c=capacity,
                )
            )
    if study.hazard:
        with next(cells):
            st.subheader(tr("Hazard curve"))
            theme.show(charts.hazard_curve(study, study.hazard), tr("Hazard curve"))
            st.caption(literal(study.hazard.name))
    with st.expander(tr("The weakest 1% of piers, variable by variable")):
        found = study.importance
        numbers = {
            tr("Mean"): figures(found["mean"], ",.4g"),
            tr("Mean in the weakest 1%"): figures(found["mean_of_weakest"], ",.4g"),
            tr("Share"): figures(found["share"], ".0%"),
        }
        labels = [variable_label(study.pier, name) for name in found["variable"]]
        table({tr("Variable"): labels, **numbers}, list(numbers), tr("What makes it weak"))

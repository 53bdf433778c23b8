"""The result on the Reliability page, saving it, and running it for many bridges."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.reports.tables import Sheet
from spanwise.reports.text.reliability import period_text
from spanwise.wording import counted, sentences
from spanwise.workflows.batches.running import run_parameters
from spanwise.workflows.snapshot import Snapshot
from spanwise.workflows.studies import reliability
from spanwise.workflows.studies.reliability import Study
from spanwise.workflows.studies.reliability_evidence import Comparison, surface
from spanwise.workflows.terms.files import SourceFile
from spanwise_dashboard.common import session
from spanwise_dashboard.common.charts import theme, uncertainty
from spanwise_dashboard.common.downloads import download_buttons
from spanwise_dashboard.common.estimates import cautions
from spanwise_dashboard.common.studies.saving import save_to_bridge
from spanwise_dashboard.common.text import figures, lead, literal, table
from spanwise_dashboard.reliability import charts

_BATCH_COLUMNS = (
    *(
        translatable("bridge_id"),
        translatable("beta"),
        translatable("beta_period_years"),
        translatable("target_beta"),
    ),
    *(translatable("year_below_target"), translatable("method"), translatable("notes")),
)


def show_answer(study: Study) -> None:
    result, problem = study.result, study.problem
    lead(study.verdict)
    cautions(result.warnings + (study.lifetime.warnings if study.lifetime else ()))
    if not result.converged:
        return
    left, right = st.columns(2, gap="large")
    with left:
        theme.show(charts.beta_against_target(study), tr("β against its target"))
    if result.importance:
        with right:
            theme.show(uncertainty.importance(result.importance), tr("Importance of each variable"))
    first_order = (
        ""
        if result.beta_form is None
        else tr("FORM's β is {beta_form:.3f}.", beta_form=result.beta_form)
    )
    probability = tr(
        translatable(
            "The failure probability is {pf:.2e} {period}, by the method {method}, in {calls}."
        )
        if result.pf_low is None
        else translatable(
            "The failure probability is {pf:.2e} {period} (95% interval {low:.2e} to "
            "{high:.2e}), by the method {method}, in {calls}."
        ),
        pf=result.pf,
        period=period_text(problem.period_years),
        low=result.pf_low,
        high=result.pf_high,
        method=result.method,
        calls=counted(result.calls, "{n} calls"),
    )
    st.caption(sentences(*result.steps, first_order, probability))


def show_evidence(study: Study, comparison: Comparison) -> None:
    result, variables = study.result, study.problem.variables
    names = [variable.name for variable in variables]
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader(tr("The paper's solvers, run now"))
        found = comparison.table
        numbers = {
            "β": figures(found["beta"], ".3f").replace("–", tr("not converged")),
            tr("Steps"): found["steps"],
            tr("Calls"): figures(found["calls"], ","),
        }
        table({tr("Solver"): found["solver"], **numbers}, list(numbers), name=tr("Solvers"))
        if not result.design_point:
            return
        st.subheader(tr("Design point"))
        values = {
            tr("Mean"): [f"{variable.mean:,.4g}" for variable in variables],
            tr("At failure"): [f"{result.design_point[name]:,.4g}" for name in names],
        }
        table(
            {tr("Variable"): names, **values, tr("Unit"): [v.unit for v in variables]},
            list(values),
            tr("Design point"),
        )
    if len(names) < 2:
        return
    with right:
        st.subheader(tr("Limit state and search paths"))
        leading = sorted(names, key=lambda name: -result.importance[name])
        across, up = st.columns(2)
        first = across.selectbox(tr("Across"), leading)
        second = up.selectbox(tr("Up"), [name for name in leading if name != first])
        axes = names.index(first), names.index(second)
        theme.show(
            charts.search_paths(study, surface(study, *axes), comparison.paths, axes),
            tr("Limit state and search paths"),
        )
        st.caption(
            tr("The other variables are held at the design point, and the paths are projected.")
        )


def save_form(study: Study, snapshot: Snapshot) -> None:
    built = save_to_bridge(
        snapshot,
        lambda store, to: reliability.save_reliability(store, {to: study}),
        study.is_example,
    )
    if study.problem.deteriorates and abs(study.year - built - study.problem.constants["t"]) > 1:
        st.warning(
            tr(
                "This bridge was built in {built:.0f}. Check the age above before you save.",
                built=built,
            )
        )


def batch_section(data: Mapping[str, Any], method: str, solver: str) -> None:
    st.caption(
        tr(
            "A row for each bridge, with any of the template's columns. An empty cell keeps the "
            "value above, and year_built may stand for age_years."
        )
    )

    def template() -> list[Sheet]:
        row = {"bridge_id": "EXAMPLE-1", **reliability.batch_parameters(data)}
        return [Sheet("Parameters", pd.DataFrame([row]), {"bridge_id": "@"})]

    download_buttons(tr("Template"), "reliability-batch-template", template)
    upload = st.file_uploader(tr("Table of parameters (CSV, TSV or XLSX)"))
    if upload is None:
        return
    question = (upload.file_id, data, method, solver)
    if st.button(tr("Run the batch")):
        with session.working(tr("Running the batch")) as progress:
            file = SourceFile(upload.name, upload.getvalue())
            options = {"method": method, "solver": solver}
            batch = run_parameters(data, file, options, workers=1, progress=progress)
            st.session_state["batch"] = (question, batch)
    asked, batch = st.session_state.get("batch", (None, None))
    if asked != question:
        return
    titles: dict[str, Any] = {name: tr(name) for name in _BATCH_COLUMNS}
    titles["pf"] = st.column_config.NumberColumn(tr("pf"), format="%.2e")
    st.dataframe(
        batch.table.drop(columns="study"),
        column_config=titles,
        hide_index=True,
        placeholder="",
        alt=tr("Result for each bridge"),
    )
    if batch.problems:
        st.warning(
            literal(
                tr(
                    "Not run: {rows}. The notes say why.",
                    rows=counted(len(batch.problems), "{n} rows"),
                )
            )
        )
    download_buttons(
        tr("Results"), "reliability-batch", lambda: [Sheet("Reliability", batch.table)]
    )
    if st.button(tr("Save to {bridges}", bridges=counted(len(batch.results), "{n} bridges"))):
        batch.save(session.store())
        session.done(tr("The batch is saved. The ranking uses it; undo it on the Import page."))

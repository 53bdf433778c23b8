"""Choosing and editing a reliability problem."""

import json
from typing import Any

import streamlit as st

from spanwise.language import current_language, tr
from spanwise.notes import translatable
from spanwise.wording import capitalised
from spanwise.workflows.snapshot import Snapshot
from spanwise.workflows.studies.reliability import checked_problem
from spanwise.workflows.terms.files import SourceFile
from spanwise.workflows.terms.limit_states import build_problem
from spanwise_dashboard.common import memory
from spanwise_dashboard.common.studies.problem_tables import CONSTANT, ProblemTables, problem_tables
from spanwise_dashboard.common.studies.variable_columns import variable_columns
from spanwise_dashboard.common.text import literal
from spanwise_data.examples import EXAMPLES, example_problem

_SYSTEMS = {
    "series": translatable("any one fails (series)"),
    "parallel": translatable("all fail (parallel)"),
}
_DISTRIBUTIONS = (
    *(
        translatable("normal"),
        translatable("lognormal"),
        translatable("gumbel"),
        translatable("weibull"),
        translatable("frechet"),
    ),
    *(translatable("gamma"), translatable("exponential"), translatable("uniform"), CONSTANT),
)


def choose_problem(snapshot: Snapshot) -> tuple[dict[str, Any], str]:
    """The starting point, and a key that changes with it. Edits last until another is chosen."""
    saved = snapshot.lists.assessments.dropna(subset="inputs").tail(200)
    problems = {name: example_problem(name) for name in EXAMPLES}
    labels = {name: capitalised(problem["name"]) for name, problem in problems.items()}
    for row in saved.fillna({"limit_state": tr("unnamed")}).sort_values("import_id").itertuples():
        if (inputs := json.loads(row.inputs)).get("kind") == "reliability":
            name = f"{row.bridge_id}: {row.limit_state}"
            problems[name], labels[name] = inputs["problem"], tr("Saved for {name}", name=name)
    left, right = st.columns(2)
    choice = left.selectbox(
        tr("Start from"),
        problems,
        format_func=labels.__getitem__,
        **memory.held("problem choice"),
    )
    if upload := right.file_uploader(tr("Or load a problem file (JSON)"), key="problem file"):
        return checked_problem(SourceFile(upload.name, upload.getvalue())), upload.file_id
    return problems[choice], choice


def edit_problem(start: dict[str, Any], key: str) -> dict[str, Any]:
    state, language = st.session_state, current_language()
    run = memory.recall("problem run", {}).get(key, start)
    if state.setdefault("problem key", key) != key:
        state["problem key"], state["problem start"] = key, start
    elif f"formulas {key} {language}" not in state:  # a new page or language drops the widgets
        state["problem start"] = run | {"description": start.get("description")}
    start, key = state["problem start"], f"{key} {language}"
    problem, tables = build_problem(start), problem_tables(start)
    if description := start.get("description"):
        st.caption(literal(str(description)))
    systems = {system: tr(text) for system, text in _SYSTEMS.items()}
    variables = st.data_editor(
        tables.variables,
        num_rows="dynamic",
        hide_index=True,
        height="content",
        placeholder="",
        column_config=variable_columns(_DISTRIBUTIONS),
        key=f"variables {key}",
        alt=tr("Variables and constants"),
    )
    formulas = st.text_area(
        tr("Limit state"),
        tables.formulas,
        height="content",
        key=f"formulas {key}",
        help=literal(
            tr(
                "Failure is 0 or less. Lines such as a = b * c define names, and each other line "
                "is a limit state. Use + - * / **, comparisons, sqrt exp log sin cos tan abs min "
                "max where, pi, and t for the age."
            )
        ),
    )
    name, age, period, target = st.columns(4)
    others = {
        "name": name.text_input(tr("Name"), problem.name, key=f"name {key}"),
        "age_years": age.number_input(
            tr("Age today, t (years)"),
            0.0,
            1000.0,
            problem.constants["t"] if problem.deteriorates else None,
            1.0,
            "%g",
            placeholder=tr("No deterioration"),
            key=f"age {key}",
        ),
        "period_years": period.number_input(
            tr("Reference period (years)"),
            0.001,
            1000.0,
            problem.period_years,
            1.0,
            "%g",
            key=f"period {key}",
        ),
        "target_beta": target.number_input(
            tr("Target β for that period"),
            -5.0,
            10.0,
            problem.target_beta,
            0.1,
            key=f"target {key}",
        ),
    }
    with st.expander(tr("Correlations and systems")):
        correlations = st.data_editor(
            tables.correlations,
            num_rows="dynamic",
            hide_index=True,
            column_config={
                "first": tr("first"),
                "second": tr("second"),
                "correlation": tr("correlation"),
            },
            key=f"correlations {key}",
            alt=tr("Pearson correlations between pairs of variables"),
        )
        others["system"] = st.selectbox(
            tr("With several limit states, the bridge fails if"),
            systems,
            list(systems).index(problem.system),
            systems.__getitem__,
            key=f"system {key}",
        )
    return others | ProblemTables(variables, correlations, formulas).as_data()

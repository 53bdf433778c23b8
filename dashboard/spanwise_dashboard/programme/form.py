"""The Programme page's form: a budget, its years and one button, with the rest folded away."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.reports.text.programme_summary import MILLION, millions
from spanwise.workflows.plan.budgeting import usual_budget
from spanwise.workflows.plan.planning_inputs import MAX_YEARS, USUAL_YEARS
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.terms.budgets import AREA, CONDITION, COUNT, GOALS, LOSS, TITLES, Goal
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.programme_request import (
    MOST_MILLIONS,
    Options,
    Request,
    ask_for,
    last_request,
)
from spanwise_dashboard.common.text import literal
from spanwise_dashboard.programme import fund_editor

_WAYS = {
    "equal": translatable("The same budget each year"),
    "each": translatable("A budget for each year"),
    "share": translatable("Find the budget for a condition"),
}
_MEASURES = {COUNT: translatable("By count"), AREA: translatable("By deck area")}
_CARRY_OVER = translatable("Carry unspent money over")
_INSPECTIONS = translatable("Pay for inspections from the budget")
_FUNDS = translatable("Pay from several funds")


def request_form(priorities: Priorities) -> None:
    """Starts from the last request, so that it is there again after a visit to another page."""
    last = last_request() or Request((usual_budget(priorities),) * USUAL_YEARS)
    settings, version = priorities.about.settings, hash(last)
    unit, budget_key = millions(settings), f"budget {version}"
    with st.container(border=True):
        way = _way(last)
        row, below = st.container(horizontal=True, vertical_alignment="bottom"), st.container()
        with st.expander(literal(_options_title(last))):
            options, table = _options(last, way == "share"), None
            if way != "share" and st.toggle(
                tr(_FUNDS),
                bool(last.funds),
                help=tr("A table of funds takes the place of the yearly budget."),
                **held(f"several funds {version}"),
            ):
                typed = st.session_state.get(budget_key, last.budgets[0] / MILLION)
                table = fund_editor.editor(last, typed * MILLION, settings)
        amount, share = last.budgets[0] / MILLION, None
        if way == "share":
            start = 10.0 if last.poor_share is None else 100 * last.poor_share
            label = tr(
                translatable("Deck area poor at the end (%)")
                if options.goal.by == AREA
                else translatable("Bridges poor at the end (%)")
            )
            share = row.number_input(
                label, 0.0, 100.0, start, 0.5, "%.1f", width=240, **held(f"share {version}")
            )
        elif way == "equal" and table is None:
            label = literal(tr("Yearly budget ({unit})", unit=unit))
            amount = row.number_input(
                label,
                0.0,
                MOST_MILLIONS,
                amount,
                1.0,
                width=240,
                **held(budget_key),
            )
        years = row.number_input(
            tr("Programme length (years)"),
            1,
            MAX_YEARS,
            len(last.budgets),
            width=190,
            **held(f"years {version}"),
        )
        budgets = (amount * MILLION,) * years
        if way == "each" and table is None:
            with below:
                budgets = _each_year(last, years, priorities.about.as_of, unit)
        if not row.button(tr("Make the programme"), type="primary", icon=":material/play_arrow:"):
            return
        try:
            funds = () if table is None else fund_editor.funds_in(table, settings)
        except SpanwiseError as error:
            below.warning(literal(str(error)), icon=":material/warning:")
            return
    ask_for(Request(budgets, options, None if share is None else share / 100, funds))
    st.rerun()


def _way(last: Request) -> str:
    before = "equal" if len(set(last.budgets)) == 1 else "each"
    titles = {way: tr(title) for way, title in _WAYS.items()}
    return st.segmented_control(
        tr("Question"),
        list(titles),
        default=before if last.poor_share is None else "share",
        format_func=titles.__getitem__,
        required=True,
        label_visibility="collapsed",
        **held(f"programme way {hash(last)}"),
    )


def _options_title(last: Request) -> str:
    """Names what is in force, since the options themselves are folded away."""
    own = last.options
    named = {
        tr(TITLES[own.goal.name]): own.goal.name != LOSS,
        tr(_MEASURES[AREA]): own.goal.by == AREA,
        tr(_CARRY_OVER): own.carry_over,
        tr(_INSPECTIONS): own.inspections,
        f"{tr('Least return')} {own.min_return:g}": own.min_return != Options().min_return,
        tr(_FUNDS): bool(last.funds),
    }
    return " · ".join([tr("More options"), *(name for name, holds in named.items() if holds)])


def _options(last: Request, for_share: bool) -> Options:
    """A target and a budget each have a usual goal of their own."""
    own, version = last.options, hash(last)
    if for_share != (last.poor_share is not None):
        own = replace(own, goal=Goal(CONDITION if for_share else LOSS, own.goal.by))
    goals = {name: tr(TITLES[name]) for name in GOALS}
    measures = {by: tr(title) for by, title in _MEASURES.items()}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        goal = st.selectbox(
            tr("Goal"),
            GOALS,
            GOALS.index(own.goal.name),
            goals.__getitem__,
            help=tr(
                "Safety and committed work come first under any goal. The least loss is the "
                "lowest whole-life cost to owner and users. The best condition is the fewest poor. "
                "The last is Japan's rule: grades III and IV are dealt with before the next "
                "inspection."
            ),
            width=380,
            **held(f"goal {for_share} {version}"),
        )
        by = st.segmented_control(
            tr("Measure the poor share"),
            list(measures),
            default=own.goal.by,
            format_func=measures.__getitem__,
            required=True,
            **held(f"by {version}"),
        )
        least = st.number_input(
            tr("Least return"),
            0.0,
            1000.0,
            own.min_return,
            0.1,
            help=tr(
                "Work is not considered if what it saves over the bridge's whole life, in losses "
                "and later work, is less than this share of its cost. With 1, it must pay for "
                "itself. Safety and committed work is exempt."
            ),
            width=170,
            **held(f"least {version}"),
        )
    with st.container(horizontal=True, gap="medium"):
        carry_over = st.checkbox(tr(_CARRY_OVER), own.carry_over, **held(f"carry over {version}"))
        inspections = st.checkbox(
            tr(_INSPECTIONS), own.inspections, **held(f"inspections {version}")
        )
    return Options(Goal(goal, by), carry_over, inspections, least)


def _each_year(last: Request, years: int, first_year: int, unit: str) -> tuple[float, ...]:
    amounts = [*last.budgets, *[last.budgets[-1]] * years][:years]
    titles = [str(first_year + year) for year in range(years)]
    st.caption(literal(tr("Yearly budget ({unit})", unit=unit)))
    column = st.column_config.NumberColumn(min_value=0, required=True, format="localized")
    edited = st.data_editor(
        pd.DataFrame([amounts], columns=titles) / MILLION,
        hide_index=True,
        column_config=dict.fromkeys(titles, column),
        key=f"budgets {hash(last)} {years} {first_year}",
        alt=tr("A budget for each year"),
    )
    return tuple(edited.iloc[0].fillna(0) * MILLION)

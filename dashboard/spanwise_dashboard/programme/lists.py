"""The programme's tables: what is funded, what is not, what is late, and each year's sums."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from spanwise.language import tr
from spanwise.reports.text import programme_summary as words
from spanwise.reports.text.programme_notes import MISSED, rule
from spanwise.results.plans import Programme
from spanwise.workflows.plan.overview import Selection
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.terms.budgets import CAUSES
from spanwise_dashboard.common.chips import bridge_link, flag_chips, grade_chip, project, tier_chip
from spanwise_dashboard.common.filters import page_of
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.text import Html, figures, literal, markup, quiet, table, tag

# A filter's choices with their titles, and which rows a choice keeps.
_Filter = tuple[Mapping[Any, str], Callable[[Any], pd.Series]]


def funded_list(programme: Programme, ranked: Priorities) -> None:
    """A row for each project. One that is paid over several years is found under each of them."""
    projects, paid = programme.projects, programme.table

    def paying(column: str) -> _Filter:
        return (
            {value: str(value) for value in sorted(paid[column].unique())},
            lambda value: projects["project"].isin(paid["project"][paid[column] == value]),
        )

    filters = {tr("Year of work"): paying("year")}
    if programme.funds:
        filters[tr("Fund")] = paying("fund")
    if contracts := {n: tr("No. {n}", n=n) for n in sorted(set(projects["contract"]) - {0})}:
        filters[tr("Contract")] = contracts, projects["contract"].eq
    if (rows := _filtered(ranked, projects, "funded", filters)) is None:
        return
    payments = [paid[paid["project"] == number] for number in rows["project"]]
    columns = {tr("Year of work"): [_years(own) for own in payments], **_bridges(programme, rows)}
    reasons = columns.pop(tr("Reason"))
    if programme.funds or any(len(own) > 1 for own in payments):
        columns[tr("Paid")] = [_payments(programme, own) for own in payments]
    if contracts:
        columns[tr("Contract")] = [_contract(programme, row) for row in rows.itertuples()]
    table(columns | {tr("Reason"): reasons}, [tr("Rank")], tr("Funded"))


def unfunded_list(programme: Programme, ranked: Priorities) -> None:
    left = programme.unfunded
    rows = _filtered(ranked, left, "unfunded", {tr("Reason"): _counted(left["cause"], CAUSES)})
    if rows is not None:
        table(_bridges(programme, rows), [tr("Rank")], tr("Not funded"))


def missed_list(programme: Programme, ranked: Priorities) -> None:
    st.caption(literal(rule(programme)))
    missed = programme.deadlines[programme.deadlines["outcome"].isin(MISSED)]
    rows = _filtered(
        ranked, missed, "missed", {tr("How it misses"): _counted(missed["outcome"], MISSED)}
    )
    if rows is None:
        return
    scale = programme.ranking.scale
    columns = {
        tr("Rank"): rows["rank"],
        tr("Bridge"): [bridge_link(row) for row in rows.itertuples()],
        tr("Lowest rating"): [grade_chip(grade, scale) for grade in rows["lowest_rating"]],
        tr("Inspection due"): rows["due"],
        tr("Work finished"): figures(rows["finished"], ".0f"),
        tr("How it misses"): rows["outcome"].map(tr),
    }
    table(columns, [tr("Rank")], tr("Miss their next inspection"))


def years_table(programme: Programme) -> None:
    years, amount = programme.years, programme.amount
    columns = {
        tr("Year of work"): years.index,
        tr("Projects"): figures(years["actions"], ","),
        tr("Budget"): years["budget"].map(amount),
        **{title: own.map(amount) for title, own in words.spending(programme).items()},
        tr("Safety and committed work"): years["first_call"].map(amount),
        tr("Contracts would save"): years["contract_saving"].map(amount),
        tr("Loss avoided"): years["benefit"].map(amount),
    }
    if not years["contract_saving"].any():
        del columns[tr("Contracts would save")]
    if words.condition(programme):
        columns[tr("Poor at the year's end")] = figures(programme.poor["programme"][1:], ".1%")
    table(columns, list(columns)[1:], tr("Year by year"))
    st.caption(
        tr(
            "Safety and committed work is part of the work types. A project is counted in each "
            "year in which it is paid, and its loss avoided in the first."
        )
    )


def _counted(values: pd.Series, order: tuple[str, ...]) -> _Filter:
    counts = values.value_counts()
    return {name: f"{tr(name)} ({counts[name]:,})" for name in order if name in counts}, values.eq


def _filtered(
    ranked: Priorities, rows: pd.DataFrame, name: str, filters: Mapping[str, _Filter]
) -> pd.DataFrame | None:
    """One page of the rows that match."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        search = st.text_input(
            tr("Search"), placeholder=tr("Name or id"), width=220, **held(f"search {name}")
        )
        kept, chosen = pd.Series(True, rows.index), []
        for label, (choices, keeps) in filters.items():
            width = 260 if len(filters) == 1 else 150
            wanted = st.selectbox(
                label,
                list(choices),
                None,
                choices.__getitem__,
                placeholder=tr("Any"),
                width=width,
                **held(f"{name} {label}"),
            )
            chosen.append(wanted)
            if wanted is not None:
                kept &= keeps(wanted)
        if search:
            found = ranked.rows(Selection(search).positions(ranked), "rank")
            kept &= rows["bridge_id"].isin(found.index)
        rows = rows[kept]
        st.space("stretch")
        page = page_of(len(rows), f"{name}_page", (search, chosen, len(rows)))
    if rows.empty:
        st.caption(tr("No bridge is in this list."))
        return None
    return rows.iloc[page]


def _bridges(programme: Programme, rows: pd.DataFrame) -> dict[str, Any]:
    each = list(rows.itertuples())
    work = [
        "–"
        if pd.isna(row.action)
        else markup(project(row.action), quiet(programme.amount(row.cost)))
        for row in each
    ]
    return {
        tr("Rank"): rows["rank"],
        tr("Bridge"): [bridge_link(row) for row in each],
        tr("Tier"): [tier_chip(row.tier) for row in each],
        tr("Lowest rating"): [
            grade_chip(row.lowest_rating, programme.ranking.scale) for row in each
        ],
        tr("Measure"): work,
        tr("Reason"): [markup(row.reason, tag("div", flag_chips(row.flags))) for row in each],
    }


def _years(payments: pd.DataFrame) -> Html:
    first, last = payments["year"].min(), payments["finished"].max()
    return tag("b", first if first == last else f"{first}–{last}", class_="sw-unbroken")


def _payments(programme: Programme, payments: pd.DataFrame) -> Html:
    def line(row: Any) -> Html:
        amount = tag("span", f"{row.year}: {programme.amount(row.cost)}", class_="sw-unbroken")
        return tag("div", amount, quiet(row.fund) if programme.funds else "")

    return markup(*map(line, payments.itertuples()))


def _contract(programme: Programme, row: Any) -> Html:
    """Its largest job leads a contract, and the saving is on the jobs that join it."""
    if not row.contract:
        return markup("–")
    saving = tr("saves {amount}", amount=programme.amount(row.contract_saving))
    note = quiet(saving if row.contract_saving else tr("the largest job"))
    return tag("div", tr("No. {n}", n=row.contract), note, class_="sw-unbroken")

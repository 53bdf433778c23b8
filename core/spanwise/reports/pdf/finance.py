"""The financial plan: each year's money by work type and by fund, and the shared contracts."""

import pandas as pd

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.treatments import WORK_TYPES
from spanwise.reports import finance
from spanwise.reports.pdf import cells
from spanwise.reports.pdf.blocks import Block, cell, heading, paragraph, table, together
from spanwise.results.plans import Programme

_MOST_CONTRACTS = 5


def finance_section(programme: Programme, title: str) -> list[Block]:
    plan = finance.financial_plan(programme)
    total = plan.sum()
    if programme.carry_over:
        total["left"] = plan["left"].iloc[-1]
    titles = {
        **_work_titles(),
        "inspections": tr("Inspection costs"),
        "left": tr(
            translatable("Carried forward") if programme.carry_over else translatable("Unspent")
        ),
    }
    if programme.ranking.settings.inflation:
        titles["budget_today"] = tr("Budget at today's prices")
    return [
        heading(title),
        paragraph(finance.basis(programme)),
        _with_total(programme, tr("Year of work"), plan, total, titles),
        *_funds(programme),
        *_contracts(programme),
    ]


def _work_titles() -> dict[str, str]:
    types = {name: cells.word(name) for name in WORK_TYPES}
    return {"budget": tr("Budget"), **types, "cost": tr("All work")}


def _with_total(
    programme: Programme, first: str, rows: pd.DataFrame, total: pd.Series, titles: dict[str, str]
) -> Block:
    """Without the work types on which nothing is spent."""
    amounts = cells.Amounts(programme.ranking)
    columns = {first: [*map(str, rows.index), tr("Total")]} | {
        amounts.title(title): amounts(pd.Series([*rows[name], total[name]]))
        for name, title in titles.items()
        if name not in WORK_TYPES or total[name]
    }
    shown = {title: [*v[:-1], cell(v[-1], tone="strong")] for title, v in columns.items()}
    return table(shown, list(shown)[1:], dict.fromkeys(shown, 1.0), dense=True)


def _funds(programme: Programme) -> list[Block]:
    blocks = []
    for name, rows in finance.funds(programme).groupby("fund", sort=False):
        own = rows.drop(columns="fund").set_index("year")
        own = own[own.any(axis=1)]
        title = tr("Fund: {name}", name=cells.fund(name))
        listing = _with_total(programme, tr("Year of work"), own, own.sum(), _work_titles())
        blocks.append(together(heading(title, 2), listing))
    if blocks and programme.pays_inspections:
        note = tr("Each year's inspections are paid from its funds in proportion.")
        blocks.append(paragraph(note, "note"))
    return blocks


def _contracts(programme: Programme) -> list[Block]:
    found, settings = finance.contracts(programme), programme.ranking.settings
    if not found["contract_saving"].any():
        return []
    rows, amounts = found.head(_MOST_CONTRACTS), cells.Amounts(programme.ranking)
    text = tr(
        "Projects of one owner, year and work type within {distance} of a larger one can share its "
        "contract. That would save about {amount}, at an assumed {share:.0%} of each project that "
        "joins, and is not taken off any cost here. The contracts that save most are these.",
        distance=settings.shown_units.distance_text(settings.contract_km),
        amount=programme.amount(found["contract_saving"].sum()),
        share=settings.contract_saving,
    )
    columns = {
        tr("Contract no."): rows["contract"],
        tr("Its largest project"): cells.names(rows),
        tr("Year of work"): rows["year"],
        tr("Work type"): rows["work_type"].map(cells.word),
        tr("Number of projects"): rows["projects"],
        amounts.title(tr("Estimated cost")): amounts(rows["cost"]),
        amounts.title(tr("Saving")): amounts(rows["contract_saving"]),
    }
    listing = table(columns, list(columns)[4:], {tr("Its largest project"): 1}, dense=True)
    return [together(heading(tr("Shared contracts"), 2), paragraph(text), listing)]

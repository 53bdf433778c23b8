"""The lists of a programme: the funded projects, and the bridges that get none."""

import pandas as pd

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.presets import in_japan
from spanwise.planning.programme import refusals
from spanwise.reports import finance
from spanwise.reports.pdf import cells
from spanwise.reports.pdf.blocks import Block, Columns, cell, figures, heading, paragraph, table
from spanwise.reports.report import Report
from spanwise.results.plans import Programme
from spanwise.wording import counted, sentences

_THE_REST = translatable("The workbook has all, and so has the report with the full list.")
MOST_LISTED = 100_000  # bridges, in a full list
_USUAL_ROWS, _MOST_IN_JAPAN = 200, 12_000  # there, a published plan must list every bridge
_ROWS_FOR_A_YEAR = 4  # the room that a year's heading and its table's take
_EXPLAINED, _MOST_EXPLAINED = 10, 40


def most_rows(report: Report) -> int | None:
    """In each list. By default, few enough to keep the report within 40 pages."""
    if report.full_list:
        return None
    if in_japan(report.ranking.settings):
        return _MOST_IN_JAPAN
    years = len(report.programme.years) if report.programme else 0
    return _USUAL_ROWS - 2 * max(years - 10, 0)  # each year adds a row to several tables


def funded_section(programme: Programme, most: int | None) -> list[Block]:
    blocks, amounts = [heading(tr("Funded work, by year"))], cells.Amounts(programme.ranking)
    if programme.projects.empty:
        return [*blocks, paragraph(tr("No work is funded."))]
    note = tr(
        "Each project stands once, at its whole cost, under the year in which it is finished. If "
        "it is paid over several years, the financial plan has its share in each. Its saving is "
        "the losses and later work that it avoids over the bridge's life, discounted to {year}. "
        "Its return is that saving over its cost, both as of its own year.",
        year=programme.ranking.as_of,
    )
    blocks.append(paragraph(note, "note"))
    projects = finance.projects(programme)
    cost, benefit = amounts.title(tr("Estimated cost")), amounts.title(tr("Whole-life saving"))
    shown = _first_of_each_year(projects, most)
    if len(shown) < len(projects):
        note = tr(
            "The highest in rank of each year are shown, {shown:,} of {n:,}.",
            shown=len(shown),
            n=len(projects),
        )
        blocks.append(paragraph(sentences(note, tr(_THE_REST)), "note"))
    for year, rows in shown.groupby("year"):
        every = projects.loc[projects["year"] == year, "cost"]
        title = tr(
            "Finished in {year}: {projects}, {amount}",
            year=year,
            projects=counted(len(every), "{n} projects"),
            amount=programme.amount(every.sum()),
        )
        name, names = cells.name_or_region(rows)
        # Each column's cells, its share of the width, and whether it is a number.
        columns = {
            tr("Rank"): (rows["rank"], 0.85, True),
            name: (names, 3.7, False),
            tr("Bridge id"): (rows["bridge_id"], 2.6, False),
            tr("Tier"): (cells.tiers(rows["tier"]), 1.45, False),
            tr("Lowest rating"): (
                cells.grades(rows["lowest_rating"], programme.ranking.scale),
                1.1,
                False,
            ),
            tr("Measure"): (rows["action"].map(cells.word), 3.4, False),
            tr("Paid in"): (cells.years(rows), 1.35, False),
            tr("Paid from"): (rows["funds"].map(cells.fund), 1.8 * bool(programme.funds), False),
            tr("Contract no."): (figures(rows["contract"].replace(0, None), ".0f"), 1.4, True),
            cost: (amounts(rows["cost"]), 1.9, True),
            benefit: (amounts(rows["benefit"]), 1.9, True),
            tr("Return"): (figures(rows["ratio"], ",.2f"), 1.15, True),
        }
        blocks += [heading(title, 2), cells.listing(columns)]
    return blocks


def _first_of_each_year(projects: pd.DataFrame, most: int | None) -> pd.DataFrame:
    """The early years, which are the firmest, get the most room."""
    years = projects["year"].rank(method="dense")
    if most is None or len(projects) + _ROWS_FOR_A_YEAR * years.max() <= most:
        return projects
    room = max(most - _ROWS_FOR_A_YEAR * int(years.max()), int(years.max()))
    turn = (projects.groupby("year")["rank"].rank(method="first") - 1) * years
    return projects[turn.rank(method="first") <= room]


def unfunded_section(programme: Programme) -> list[Block]:
    left, amounts = programme.unfunded, cells.Amounts(programme.ranking)
    if left.empty:
        return []
    counts = left["cause"].value_counts().reindex(refusals.CAUSES).dropna()
    urgent = int(left["called_first"].sum())
    rows = left.head(min(urgent + _EXPLAINED, _MOST_EXPLAINED))
    cost = amounts.title(tr("Estimated cost"))
    causes: Columns = {
        tr("Reason"): [cell(cells.word(cause), tone="strong") for cause in counts.index],
        tr("Meaning"): [tr(refusals.MEANINGS[cause]) for cause in counts.index],
        tr("Number of bridges"): figures(counts, ",.0f"),
    }
    first = {
        tr("Rank"): rows["rank"],
        tr("Bridge"): cells.names(rows),
        tr("Tier"): cells.tiers(rows["tier"]),
        tr("Lowest rating"): cells.grades(rows["lowest_rating"], programme.ranking.scale),
        tr("Measure"): rows["action"].map(cells.word),
        cost: amounts(rows["cost"]),
        tr("Reason"): rows["reason"],
    }
    widths = dict(zip(first, (0.8, 3, 1.5, 1, 2.4, 1.5, 5.5), strict=True))
    return [
        heading(tr("Work that is not funded")),
        table(causes, [tr("Number of bridges")], {tr("Meaning"): 1}),
        heading(tr("The highest in rank among them"), 2),
        table(first, (tr("Rank"), cost), widths, dense=True),
    ]


def cut_short(rows: int, most: int | None) -> list[Block]:
    if most is None or rows <= most:
        return []
    note = tr("The first {shown:,} of {n:,} are shown.", shown=most, n=rows)
    return [paragraph(sentences(note, tr(_THE_REST)), "note")]

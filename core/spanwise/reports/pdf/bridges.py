"""The pages about single bridges: the head of the list, their sheets, and the whole list."""

import pandas as pd

from spanwise.language import tr
from spanwise.planning.actions import shown_action
from spanwise.planning.phrases import shown_labels
from spanwise.reports import finance
from spanwise.reports.pdf import cells, charts
from spanwise.reports.pdf.blocks import (
    Block,
    beside,
    cell,
    figures,
    heading,
    paragraph,
    printable,
    table,
    together,
)
from spanwise.reports.pdf.projects import cut_short, most_rows
from spanwise.reports.report import Profile, Report
from spanwise.reports.text import ranking_checks
from spanwise.reports.text.risks import score_parts
from spanwise.results.plans import Programme
from spanwise.wording import capitalised, counted, listed, percent, sentences

_EXPLAINED = 20
_RATINGS_SHOWN = 8


def priority_section(report: Report) -> list[Block]:
    rows, amounts = report.bridges.head(_EXPLAINED).reset_index(), cells.Amounts(report.ranking)
    if rows.empty:
        return []
    ranges = [
        f"{low:,.0f}–{high:,.0f}" if low < high else ""
        for low, high in zip(rows["rank_low"], rows["rank_high"], strict=True)
    ]
    cost = amounts.title(tr("Estimated cost"))
    columns = {
        tr("Rank"): [cell(str(rank), r) for rank, r in zip(rows["rank"], ranges, strict=True)],
        tr("Bridge"): cells.names(rows),
        tr("Lowest rating"): cells.grades(rows["lowest_rating"], report.ranking.scale),
        tr("Score"): figures(rows["score"], ",.2f"),
        tr("Measure"): rows["action"].map(cells.word),
        cost: amounts(rows["cost"]),
        tr("Return"): figures(rows["action_return"], ",.2f"),
        tr("Reason"): rows["reason"],
    }
    numbers = (tr("Rank"), tr("Score"), cost, tr("Return"))
    widths = dict(zip(columns, (0.9, 2.5, 0.9, 0.9, 1.9, 1.4, 0.9, 5.4), strict=True))
    note = tr(
        "Under each rank is the range that it could take, given ties and the uncertainty of the "
        "forecast. Measures and costs are for work now, and the return counts only the losses "
        "avoided within {years}. The last section lists the bridges.",
        years=counted(report.ranking.horizon, "{n} years"),
    )
    if report.programme:
        note = sentences(
            note, tr("The programme may choose another measure, and counts whole lives.")
        )
    return [
        heading(tr("The highest priorities")),
        table(columns, numbers, widths, dense=True),
        paragraph(note, "note"),
        *_steadiness(report),
    ]


def _steadiness(report: Report) -> list[Block]:
    if (top := report.steadiness()).empty:
        return []
    columns = {
        tr("Rank"): top["rank"],
        tr("Bridge"): top["name"].fillna(top["bridge_id"]).str[:60],
        **ranking_checks.steadiness_columns(top),
    }
    listing = table(columns, [tr("Rank")], {tr("Bridge"): 1}, dense=True)
    title = heading(tr("If the assumed values are wrong"), 2)
    return [together(title, paragraph(ranking_checks.steadiness(top)), listing)]


def sheet_section(report: Report) -> list[Block]:
    sheets = [_sheet(report, profile) for profile in report.profiles]
    return [heading(tr("Bridge sheets"), new_page=True), *sheets] if sheets else []


def list_section(report: Report) -> list[Block]:
    ranking, programme = report.ranking, report.programme
    most, units = most_rows(report), ranking.settings.shown_units
    rows = report.bridges.iloc[:most].reset_index()
    if rows.empty:
        return []
    work = _planned(programme, rows) if programme else _needed(rows)
    rows = rows.loc[work.index]
    amounts, (name, names) = cells.Amounts(ranking), cells.name_or_region(rows)
    poor = tr("Poor by\n{year}", year=ranking.as_of + ranking.horizon)
    columns = {
        tr("Rank"): (rows["rank"], 0.85, True),
        tr("Bridge id"): (rows["bridge_id"], 2.85, False),
        name: (names, 3.7, False),
        tr("Year built"): (figures(rows["year_built"], ".0f"), 1.05, True),
        units.area_title: (
            figures(units.area(rows["area_m2"].mask(rows["area_assumed"])), ",.0f"),
            1.4,
            True,
        ),
        tr("Last seen"): (figures(rows["last_inspected"].dt.year, ".0f"), 1.05, True),
        tr("Lowest rating"): (cells.grades(rows["lowest_rating"], ranking.scale), 1.15, False),
        tr("Next due"): (figures(work["next_inspection"], ".0f"), 1.05, True),
        poor: (rows["p_poor_bridge"].map(percent), 1.55 * (not programme), True),
        tr("Score"): (figures(rows["score"], ",.2f"), 1.05, True),
        tr("Measure"): (work["measure"], 3.2, False),
        tr("Year of work"): (cells.years(work), 1.4, True),
        amounts.title(tr("Estimated cost")): (amounts(work["cost"]), 1.7, True),
    }
    note = tr(
        "A bridge has a row for each of its projects. Where no work is funded, the reason stands "
        "in brackets in place of the measure. Next due is the year of its next inspection; one "
        "that is overdue is taken to have kept its place in the cycle."
    )
    whole = most is None or len(report.bridges) <= most
    title = tr("All bridges, in order of priority") if whole else tr("The head of the list")
    return [
        heading(title, new_page=True),
        *([paragraph(note, "note")] if programme else []),
        *cut_short(len(report.bridges), most),
        cells.listing(columns),
    ]


def _needed(rows: pd.DataFrame) -> pd.DataFrame:
    work = rows[["cost"]].reindex(columns=["cost", "started", "year", "next_inspection"])
    return work.assign(measure=rows["action"].map(cells.word))


def _planned(programme: Programme, rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each project, or for a bridge with none, under the index of its bridge."""
    projects, left = finance.projects(programme), programme.unfunded
    causes = {own: cell(tr("({cause})", cause=tr(own)), tone="quiet") for own in set(left["cause"])}
    both = pd.concat(
        [
            projects.assign(measure=projects["action"].map(cells.word)),
            left[["bridge_id", "next_inspection"]].assign(measure=left["cause"].map(causes.get)),
        ]
    )
    return rows[["bridge_id"]].join(both.set_index("bridge_id"), on="bridge_id")


def _sheet(report: Report, profile: Profile) -> Block:
    row, options = profile.row, profile.options
    name = row.name if pd.isna(row["name"]) else f"{printable(row['name'], 80)} · {row.name}"
    choices = {
        tr("Measure"): options["action"].map(cells.word),
        tr("Estimated cost"): options["cost"].map(report.amount),
        tr("Loss avoided in {years}", years=counted(report.ranking.horizon, "{n} years")): options[
            "loss_avoided"
        ].map(report.amount),
        tr("Return"): figures(options["ratio"], ",.2f"),
    }
    return together(
        heading(tr("No. {rank}: {name}", rank=row["rank"], name=name), 2),
        paragraph(sentences(row["reason"], _outcome(report, row.name))),
        beside(
            _facts(report, profile),
            table(choices, list(choices)[1:], {tr("Measure"): 1}, dense=True),
        ),
        beside(*_sheet_charts(report, profile)),
    )


def _outcome(report: Report, bridge_id: str) -> str:
    if report.programme is None:
        return ""
    funded, unfunded = report.programme.projects, report.programme.unfunded
    if len(work := funded[funded["bridge_id"] == bridge_id]):
        each = [
            tr(
                "The programme finishes {action} in {year}, at {amount}.",
                action=shown_action(row.action),
                year=row.year,
                amount=report.amount(row.cost),
            )
            for row in work.itertuples()
        ]
        return sentences(*each)
    why = unfunded.loc[unfunded["bridge_id"] == bridge_id, "reason"].iloc[0]
    return sentences(tr("The programme does not fund it."), why)


def _facts(report: Report, profile: Profile) -> Block:
    row, grades = profile.row, report.ranking.scale.grades
    rated = profile.history[profile.history["grade"] >= 0]
    rated = rated[(rated["grade"].diff() != 0) | (rated["time"] == rated["time"].max())]
    history = [f"{int(t)}: {grades[g]}" for t, g in zip(rated["time"], rated["grade"], strict=True)]

    def known(column: str, form: str) -> str:
        return "" if pd.isna(row[column]) else format(row[column], form)

    facts = {
        tr("Region"): known("region", ".60"),
        tr("Year built"): known("year_built", ".0f"),
        tr("Deck area"): report.ranking.settings.shown_units.area_text(row["area_m2"]),
        tr("Vehicles a day"): known("traffic", ",.0f"),
        tr("Ratings"): " → ".join(history[-_RATINGS_SHOWN:]),
        tr("Remarks"): capitalised(listed(shown_labels(row["flags"]))),
        tr("Assumed values"): listed(shown_labels(row["assumed"])),
    }
    facts = {item: value for item, value in facts.items() if value}
    columns = {tr("Item"): list(facts), tr("Record"): list(facts.values())}
    return table(columns, wide={tr("Record"): 1}, dense=True)


def _sheet_charts(report: Report, profile: Profile) -> list[Block]:
    row, ranking = profile.row, report.ranking
    blocks = []
    if parts := score_parts(ranking, pd.DataFrame([row])):
        scores = pd.Series({part.label: part.score.item() for part in parts})
        blocks.append(charts.bars(tr("What makes up its score"), scores, "{:,.2f}".format))
    rated = profile.history[profile.history["grade"] >= 0]
    if profile.part and profile.forecast["p_poor"].min() < 1:
        title = tr("Chance of being poor with no work: {part}", part=printable(profile.part, 40))
        middle, low, high = (profile.forecast[f"p_poor{end}"] for end in ("", "_low", "_high"))
        blocks.append(charts.band(title, middle, low, high, tr("95% interval")))
    elif rated["time"].nunique() > 1:
        title = tr("Ratings at each inspection: {part}", part=printable(profile.part, 40))
        blocks.append(charts.ratings(title, rated["time"], rated["grade"], ranking.scale.grades))
    else:
        best = profile.options.head(4)
        returns = best["ratio"].set_axis(best["action"].map(cells.word))
        blocks.append(charts.bars(tr("Return on each measure"), returns, "{:,.2f}".format))
    return blocks

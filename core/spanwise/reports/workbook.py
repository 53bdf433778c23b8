"""A report as a workbook. Its first sheet is also the CSV file."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from spanwise.language import tr
from spanwise.planning.treatments import WORK_TYPES
from spanwise.reports import finance, ranking, working
from spanwise.reports.assumptions import treatments_table
from spanwise.reports.readable import readable
from spanwise.reports.report import Report, cost_basis, data_gaps, findings
from spanwise.reports.tables import Sheet
from spanwise.reports.text import accuracy, condition, lifecycle, programme_notes
from spanwise.reports.text import programme_summary as words
from spanwise.results.plans import Programme

_AMOUNTS = (
    "budget",
    "cost",
    "benefit",
    "first_call",
    "safety_shortfall",
    "cost_per_m2",
    "fixed_cost",
    "cost_per_unit",
    *WORK_TYPES,
    *("inspections", "left", "budget_today", "contract_saving", "project_cost"),
    *("renewal_cost", "removal_cost", "whole_life_kept", "whole_life_removed", "traffic"),
    *("spent", "expected_loss", "whole_life", "simulated_saving", "standard_error"),
)
_SHARES = (
    *("poor_share", "poor_by_count", "poor_by_area", "poor_low", "poor_high"),
    *("good", "poor", "good_nothing", "poor_nothing"),
    *(f"poor_{by}_{course}" for by in ("share", "area") for course in words.COURSES),
)
# Programs may read columns by place, so these stay first and later ones follow them.
_FIRST_OF_YEARS = (
    *("year", "budget", "cost", "first_call", "actions", "benefit"),
    *(
        f"{of}_{c}"
        for of in ("poor_share", "risk")
        for c in ("programme", "worst_first", "nothing")
    ),
)
_FORMATS = {
    **dict.fromkeys((*_AMOUNTS, *(f"risk_{course}" for course in words.COURSES)), "#,##0"),
    **dict.fromkeys(_SHARES, "0.0%"),
    "ratio": "0.00",
}


def funded_sheet(programme: Programme) -> Sheet:
    return _sheet(programme, tr("Programme"), programme.table, ["next_inspection"])


def programme_sheets(programme: Programme) -> list[Sheet]:
    courses = [
        programme.poor_share.add_prefix("poor_share_"),
        programme.risk.add_prefix("risk_"),
        programme.poor_area.add_prefix("poor_area_"),
        programme.poor_range.add_prefix("poor_"),
    ]
    years = pd.concat([programme.years, *courses], axis=1).reset_index()
    later = years.columns.drop(list(_FIRST_OF_YEARS))
    return [
        funded_sheet(programme),
        _sheet(programme, tr("Not funded"), programme.unfunded, ["next_inspection"]),
        _sheet(programme, tr("Year by year"), years, later),
        _sheet(programme, tr("Owner's decisions"), programme.decisions),
    ]


def sheets(report: Report) -> list[Sheet]:
    priorities, *notes = ranking.sheets(report.ranking)
    summary = _summary(report)
    found = programme_sheets(report.programme) if report.programme else []
    scored = report.detail.head(min(report.detail["score"].count(), working.MOST_ROWS))
    worked = working.working_sheet(report.first_bridges(len(scored)), scored)
    found += [priorities, summary, worked]
    if report.programme and len(saved := report.scenarios):
        table = saved.assign(
            budget=saved["budgets"].map(sum),
            years=saved["budgets"].map(len),
            poor_share=saved["poor_share"].str[-1],
            scope=saved["scope"].map("; ".join),
        )
        found.append(Sheet(tr("Scenarios"), table.drop(columns=["budgets", "risk"]), _FORMATS, 1))
    if test := report.ranking.backtest:
        scores = accuracy.rating_scores(test) if test.ratings else accuracy.count_scores(test)
        found.append(Sheet(tr("Forecast accuracy"), scores))
    files = report.imports[["imported_at", "files", "rows_read", "rows_imported"]]
    listed = report.ranking
    prices = treatments_table(listed.treatments, listed.settings, listed.scale)
    checks = [condition.sheet(report.condition), Sheet(tr("Sensitivity"), report.steadiness())]
    checks.append(Sheet(tr("Treatments"), prices, _FORMATS, 1))
    plan = _plan_sheets(report, report.programme) if report.programme else []
    opening = Sheet(
        tr("Overview"), summary.table.set_axis([tr("Summary")], axis=1), for_people=True
    )
    found += [opening, *(_for_people(report.programme) if report.programme else [])]
    return [*found, *map(_with_names, notes), Sheet(tr("Data"), files), *checks, *plan]


def _for_people(programme: Programme) -> list[Sheet]:
    bridge = "rank", "bridge_id", "name", "region", "tier", "lowest_rating", "action", "cost"
    years = finance.financial_plan(programme).assign(
        poor_by_count=programme.poor_share["programme"].shift(-1),
        poor_by_area=programme.poor_area["programme"].shift(-1),
    )
    spending = "budget", *WORK_TYPES, "inspections", "left", "poor_by_count", "poor_by_area"
    tables = {
        tr("Work by year"): (programme.projects, ("year", *bridge, "benefit", "ratio", "reason")),
        tr("Money by year"): (years.reset_index(), ("year", *spending)),
        tr("Left waiting"): (programme.unfunded, (*bridge, "reason", "next_inspection")),
    }
    return [
        readable(name, _sheet(programme, name, table).table, columns, programme.ranking.settings)
        for name, (table, columns) in tables.items()
    ]


def _plan_sheets(report: Report, programme: Programme) -> list[Sheet]:
    """What a published plan rests on. A sheet that would be empty is left out."""
    course = report.nhs_course()
    lives = [found.table.assign(budget=found.budget) for found in report.lifecycles()]
    tables = {
        tr("Project list"): finance.projects(programme),
        tr("Financial plan"): finance.financial_plan(programme).reset_index(),
        tr("Funds"): finance.funds(programme),
        tr("Shared contracts"): finance.contracts(programme),
        tr("Courses compared"): _courses(programme),
        tr("Next inspections"): _next_inspections(report, programme),
        tr("Removal candidates"): programme.removals,
        tr("NHS"): pd.DataFrame() if course is None else course.reset_index(),
        tr("Life cycle"): pd.concat(lives) if lives else pd.DataFrame(),
    }
    return [_sheet(programme, name, table) for name, table in tables.items() if len(table)]


def _courses(programme: Programme) -> pd.DataFrame:
    verdicts = programme.verdicts.items()
    columns = {
        "spent": programme.spent.sum(),
        "whole_life": programme.whole_life,
        "expected_loss": programme.risk[:-1].sum(),
        "poor_by_count": programme.poor_share.iloc[-1],
        "poor_by_area": programme.poor_area.iloc[-1],
        "simulated_saving": pd.Series({rival: own.saving for rival, own in verdicts}),
        "standard_error": pd.Series({rival: own.error for rival, own in verdicts}),
    }
    return pd.DataFrame(columns, pd.Index(words.COURSES, name="course")).reset_index()


def _next_inspections(report: Report, programme: Programme) -> pd.DataFrame:
    """Every bridge in service; and where the rule applies, each poor one's deadline."""
    both = pd.concat([programme.projects, programme.unfunded]).drop_duplicates("bridge_id")
    table = report.bridges[["name", "rank", "lowest_rating", "last_inspected", "overdue"]]
    table = table.join(both.set_index("bridge_id")["next_inspection"])
    if programme_notes.follows_rule(programme):
        table = table.join(
            programme.deadlines.set_index("bridge_id")[["due", "finished", "outcome"]]
        )
    return table.reset_index()


def _sheet(programme: Programme, name: str, table: pd.DataFrame, last: Sequence[str] = ()) -> Sheet:
    table = table[[*table.columns.drop(list(last)), *last]]
    marked = table.assign(data="simulated") if programme.ranking.simulated else table
    return Sheet(name, marked, _FORMATS, frozen_columns=1)


def _with_names(sheet: Sheet) -> Sheet:
    """The settings that the formulas use become named cells."""
    if "setting" not in sheet.table:
        return sheet
    formulas, column = working.REPLACEMENT, sheet.table.columns.get_loc("value")
    names = {
        name: (row, column) for row, name in enumerate(sheet.table["name"]) if name in formulas
    }
    return replace(sheet, names=names)


def _summary(report: Report) -> Sheet:
    lines = [tr(ranking.SIMULATED)] * report.ranking.simulated + findings(report)
    if programme := report.programme:
        lines += [*programme_notes.shortfalls(programme), *programme_notes.remarks(programme)]
        lines += [words.optimality(programme), finance.basis(programme)]
        lines += map(lifecycle.headline, report.lifecycles())
    lines.append(cost_basis(report.ranking))
    lines += [f"{gap} ({count:,})" for gap, count in data_gaps(report).items()]
    lines.append(tr(working.EXPLANATION, sheet=tr("Score working"), n=working.MOST_ROWS))
    return Sheet(tr("Summary"), pd.DataFrame({"summary": lines}))

"""Commands that plan the work, and compare budgets and policies."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import pandas as pd

from spanwise.cli import flags
from spanwise.cli.arguments import Commands
from spanwise.cli.commands.network import network_output
from spanwise.cli.commands.ranking import finished
from spanwise.cli.output import Output, progress
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.reports.tables import Sheet, checked_suffix
from spanwise.reports.text import lifecycle as lives
from spanwise.reports.text import programme_notes
from spanwise.reports.text import programme_summary as words
from spanwise.results.plans import Programme
from spanwise.workflows.plan import budgeting, reporting
from spanwise.workflows.plan.funds import read_funds
from spanwise.workflows.plan.lifecycle import lifecycle as lifecycle_of
from spanwise.workflows.plan.planning_inputs import USUAL_YEARS
from spanwise.workflows.plan.scenarios import compare_scenarios, delete_scenario, save_scenario
from spanwise.workflows.snapshot import open_filled_store

_TERMS = ("goal", "by", "carry_over", "inspections", "horizon", "as_of", "min_return", "where")
_FIGURES = (
    *("benefit", "upper_bound", "worst_first_benefit", "gap", "cost", "present_cost"),
    *("safety_shortfall", "safety_budget"),
)


def add(commands: Commands) -> None:
    sub = commands.add("plan", plan)
    aim = sub.add_mutually_exclusive_group()
    aim.add_argument(
        "--budget", type=float, nargs="+", metavar="X", help="per year: one amount, or one for each"
    )
    aim.add_argument(
        "--poor-share",
        type=float,
        metavar="SHARE",
        help="find the yearly budget that ends with at most this share poor, as in 0.1",
    )
    sub.add_argument(
        "--funds", type=Path, metavar="FILE", help="a table: fund, year, budget, where, work_type"
    )
    flags.decimal(sub)
    _term_flags(sub)
    sub.add_argument("--save", metavar="NAME", help="keep the programme as a scenario")
    flags.period_and_report(sub)

    sub = commands.add("curve", curve)
    sub.add_argument(
        "--budgets", type=float, nargs="+", metavar="X", help="(default: a range for the network)"
    )
    _term_flags(sub)
    flags.period(sub)
    flags.out(sub, required=False)

    sub = commands.add("scenarios", scenarios)
    sub.add_argument("--delete", metavar="NAME")

    sub = commands.add("lifecycle", lifecycle)
    sub.add_argument("--years", type=int, default=50, help="(default: 50)")
    sub.add_argument("--budget", type=float, metavar="X", help="per year (default: no limit)")
    flags.period(sub)
    flags.seed(sub)
    flags.out(sub, required=False)


def _term_flags(sub: ArgumentParser) -> None:
    sub.add_argument("--years", type=int, help="the programme's length (default: 10)")
    sub.add_argument(
        "--goal",
        choices=["loss", "condition", "next-inspection"],
        help="the least loss (default), the fewest poor (default with --poor-share), or poor "
        "bridges dealt with before their next inspection",
    )
    sub.add_argument(
        "--by",
        choices=["count", "area"],
        default="count",
        help="of the poor share (default: count)",
    )
    sub.add_argument("--carry-over", action="store_true", help="keep unspent money for later years")
    sub.add_argument("--inspections", action="store_true", help="pay for them from the budget too")
    sub.add_argument(
        "--min-return",
        type=float,
        default=0.1,
        metavar="SHARE",
        help="leave out work that saves less than this share of its cost (default: 0.1)",
    )


def plan(arguments: Namespace) -> Output:
    if arguments.out:
        checked_suffix(arguments.out, reporting.FORMATS)
    result = _programme(arguments)
    if arguments.save is not None:
        save_scenario(arguments.store, arguments.save, result)
    notes = [*programme_notes.shortfalls(result), *programme_notes.remarks(result)]
    lines = [words.headline(result), words.condition(result), *notes, words.optimality(result)]
    missed = result.deadlines[result.deadlines["outcome"].isin(programme_notes.MISSED)]
    data = {name: getattr(result, name) for name in _FIGURES} | {
        "currency": result.ranking.settings.currency,
        "goal": result.goal.name,
        "by": result.goal.by,
        "funded": result.bridges,
        "projects": len(result.projects),
        "unfunded": result.unfunded["cause"].value_counts().to_dict(),
        "budgets": result.years["budget"].tolist(),
        "yearly": result.yearly(),
        "worst_first_yearly": result.yearly("worst_first"),
        **{
            name: _records(getattr(result, name))
            for name in ("years", "poor_share", "poor_range", "risk")
        },
        "whole_life": result.whole_life.to_dict(),
        "simulated_saving": {name: vars(verdict) for name, verdict in result.verdicts.items()},
        "missed_inspection": missed.to_dict("records") * programme_notes.follows_rule(result),
        "summary": words.headline(result),
        "notes": notes,
    }
    by_year = result.years.loc[:, result.years.any()].to_string(float_format="{:,.0f}".format)
    compared = pd.DataFrame(words.comparison(result)).to_string(index=False)
    text = "\n".join([*filter(None, lines), "", compared, "", by_year])
    return finished(arguments, result, result.ranking, Output(text, data))


def curve(arguments: Namespace) -> Output:
    if arguments.out:
        checked_suffix(arguments.out)
    table = budgeting.budget_curve(
        arguments.store, arguments.budgets, _years(arguments), **_terms(arguments)
    )
    currency = open_filled_store(arguments.store).settings.currency
    text = pd.DataFrame(words.curve_columns(table, currency)).to_string(index=False)
    data = {"curve": table.to_dict("records")}
    return network_output(arguments, [text], data, [Sheet(tr("Outcome by budget"), table)])


def lifecycle(arguments: Namespace) -> Output:
    if arguments.out:
        checked_suffix(arguments.out)
    options = {name: getattr(arguments, name) for name in ("horizon", "as_of", "seed", "where")}
    found = lifecycle_of(
        arguments.store, arguments.years, arguments.budget, progress=progress, **options
    )
    table = pd.DataFrame(lives.columns(found)).to_string(index=False)
    policies = {
        name: vars(outcome) | {"total": outcome.total, "yearly": _records(outcome.yearly)}
        for name, outcome in found.policies.items()
    }
    data = {
        name: getattr(found, name) for name in ("years", "budget", "inspections", "bridges")
    } | {
        "policies": policies,
        "removals": found.removals.to_dict("records"),
        "currency": found.ranking.settings.currency,
        "summary": lives.headline(found),
    }
    lines = [lives.headline(found), "", table, "", *lives.notes(found)]
    return network_output(arguments, lines, data, [lives.sheet(found)], readable=True)


def scenarios(arguments: Namespace) -> Output:
    if arguments.delete is not None:
        delete_scenario(arguments.store, arguments.delete)
    saved = compare_scenarios(arguments.store)
    text = pd.DataFrame(words.scenario_columns(saved)).T.to_string(header=False)
    return Output(
        text if len(saved) else tr("No scenario is saved. Use plan with --save NAME."),
        {"scenarios": saved.to_dict("records")},
    )


def _programme(arguments: Namespace) -> Programme:
    store, funds = arguments.store, arguments.funds
    if arguments.poor_share is not None:
        if funds:
            raise SpanwiseError(tr("--poor-share finds a budget, so it takes no --funds."))
        return budgeting.plan_for_condition(
            store, arguments.poor_share, _years(arguments), **_terms(arguments)
        )
    if funds:
        currency = open_filled_store(store).settings.currency
        funds = read_funds(funds, decimal=arguments.decimal, currency=currency)
    elif arguments.budget is None:
        raise SpanwiseError(tr("Give --budget, --funds or --poor-share."))
    return budgeting.plan(
        store, arguments.budget, arguments.years, funds=funds, **_terms(arguments)
    )


def _years(arguments: Namespace) -> int:
    return USUAL_YEARS if arguments.years is None else arguments.years


def _terms(arguments: Namespace) -> dict[str, Any]:
    given = {name: value for name in _TERMS if (value := getattr(arguments, name)) is not None}
    return given | {"progress": progress}


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    return table.reset_index().to_dict("records")

"""Commands that fit the deck models, forecast, and test the forecast."""

from argparse import Namespace
from dataclasses import asdict

import pandas as pd

from spanwise.cli import flags
from spanwise.cli.arguments import Commands
from spanwise.cli.commands.data import written
from spanwise.cli.output import Output, progress, scoped
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.notes import worded
from spanwise.reports.ranking import SIMULATED
from spanwise.reports.tables import Sheet, checked_suffix, save
from spanwise.reports.text import accuracy, ranking_checks
from spanwise.wording import counted
from spanwise.workflows.forecasts import fit_report, fitting, forecasting
from spanwise.workflows.plan.ranking_checks import backtest_ranking
from spanwise.workflows.snapshot import open_store


def add(commands: Commands) -> None:
    flags.model(commands.add("fit", fit))

    sub = commands.add("forecast", forecast)
    sub.add_argument("--year", type=int, required=True)
    flags.model(sub)
    flags.seed(sub)
    flags.where(sub)
    flags.out(sub)

    sub = commands.add("backtest", backtest)
    sub.add_argument("--cutoff", type=int, help="the last year to fit on")
    sub.add_argument("--ranking", action="store_true", help="test the ranking, not the forecast")
    flags.where(sub)


def fit(arguments: Namespace) -> Output:
    report = fit_report.fit(arguments.store, arguments.model, progress=progress)
    lines = [tr(SIMULATED)] * report.simulated + [tr("Model: {name}", name=tr(report.model))]
    lines += [
        "  " + tr("{spans} by {model}", spans=counted(n, "{n} spans"), model=tr(name))
        for name, n in report.spans_by_model.items()
    ]
    for name, value in report.spearman.items():
        line = tr("Spearman correlation with the {name}: {r:.3f}", name=tr(name), r=value)
        lines.append(
            "  " + (tr("{name} (used)", name=line) if name == report.damage_measure else line)
        )
    for part in report.parts:
        lines.append(
            "\n"
            + tr(
                "{name}: {observations}, log-likelihood {value:,.1f}",
                name=tr(part.name),
                observations=counted(part.observations, "{n} observations"),
                value=part.log_likelihood,
            )
        )
        lines += [
            f"  {e.name:<44}{e.value:>11.4g} ± {e.standard_error:<9.2g} "
            f"t {e.t_value:>6.1f}  {e.unit}"
            for e in part.estimates
        ]
    lines += [tr("Warning: {text}", text=warning) for warning in report.warnings]
    data = asdict(report)
    data["log_likelihood"] = sum(part.log_likelihood for part in report.parts)
    data["estimates"] = [
        {"part": part.name, **asdict(estimate), "t_value": estimate.t_value}
        for part in report.parts
        for estimate in part.estimates
    ]
    for part_data in data["parts"]:
        del part_data["estimates"]
    return Output("\n".join(lines), data)


def forecast(arguments: Namespace) -> Output:
    checked_suffix(arguments.out)
    table = forecasting.forecast(
        arguments.store,
        arguments.year,
        arguments.model,
        seed=arguments.seed,
        where=arguments.where,
        progress=progress,
    )
    save(arguments.out, Sheet("Forecast", table))
    snapshot = open_store(arguments.store)
    model = fitting.named_model(snapshot, arguments.model, arguments.year)
    output = _with_warnings(written(arguments, len(table)), worded(model.warnings))
    return scoped(output, snapshot.scope(arguments.where))


def backtest(arguments: Namespace) -> Output:
    progress(tr("Fitting on the past and testing on what followed"))
    if arguments.ranking:
        return _ranking_backtest(arguments)
    if arguments.where:
        raise SpanwiseError(tr("The forecast is tested on every bridge. --where needs --ranking."))
    test = fitting.backtest(arguments.store, arguments.cutoff)
    snapshot = open_store(arguments.store)
    headline = accuracy.headline(test, fitting.norms_of(snapshot)["subject"])
    ratings, counts = accuracy.rating_scores(test), accuracy.count_scores(test)
    lines = [tr(SIMULATED)] * snapshot.totals.simulated + [headline, accuracy.verdict(test)]
    lines += [
        f"\n{t.to_string(index=False, float_format='%.4g')}" for t in (ratings, counts) if len(t)
    ]
    scores = ratings.to_dict("records")
    for entry, score in zip(scores, test.ratings, strict=True):
        entry["calibration"] = score.calibration.to_dict("records")
    names = ("cutoff", "last_year", "model", "decks", "improved", "newly_poor", "clear_winner")
    data = {name: getattr(test, name) for name in names} | {
        "headline": headline,
        "scores": scores,
        "count_scores": counts.to_dict("records"),
        "simulated": snapshot.totals.simulated,
    }
    return Output("\n".join(lines), data)


def _ranking_backtest(arguments: Namespace) -> Output:
    cutoff = arguments.cutoff or fitting.backtest(arguments.store).cutoff
    test = backtest_ranking(arguments.store, cutoff, where=arguments.where)
    snapshot, table = open_store(arguments.store), pd.DataFrame(ranking_checks.tested_columns(test))
    lines = [*[tr(SIMULATED)] * snapshot.totals.simulated, ranking_checks.tested(test)]
    names = ("cutoff", "last_year", "bridges", "newly_poor", "traffic_assumed")
    data = {name: getattr(test, name) for name in names} | {
        "found": test.found.to_dict("index"),
        "simulated": snapshot.totals.simulated,
    }
    text = "\n".join([*lines, table.to_string(index=False)])
    return scoped(Output(text, data), snapshot.scope(arguments.where))


def _with_warnings(output: Output, warnings: tuple[str, ...]) -> Output:
    lines = [output.text, *(tr("Warning: {text}", text=warning) for warning in warnings)]
    return Output("\n".join(lines), output.data | {"warnings": warnings})

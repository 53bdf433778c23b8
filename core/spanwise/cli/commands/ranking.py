"""Commands that rank the bridges and describe their condition."""

from argparse import Namespace
from typing import Any

import pandas as pd

from spanwise.cli import flags
from spanwise.cli.arguments import Commands
from spanwise.cli.commands.network import network_output
from spanwise.cli.output import Output, progress, scoped
from spanwise.language import tr
from spanwise.planning.condition import Shares
from spanwise.reports.ranking import SIMULATED
from spanwise.reports.tables import Sheet, checked_suffix
from spanwise.reports.text import condition as shares
from spanwise.reports.text import ranking_checks as checks
from spanwise.results.plans import Programme
from spanwise.results.ranking import Ranking
from spanwise.workflows.forecasts.condition import condition as condition_of
from spanwise.workflows.plan import ranking, ranking_checks, reporting
from spanwise.workflows.snapshot import open_store

_SHOWN_BRIDGES = 10


def add(commands: Commands) -> None:
    sub = commands.add("rank", rank)
    flags.period_and_report(sub)
    flags.seed(sub)
    sub = commands.add("condition", condition)
    flags.period(sub)
    flags.out(sub, required=False)
    sub = commands.add("sensitivity", sensitivity)
    sub.add_argument("--top", type=int, default=20, metavar="N", help="how many (default: 20)")
    flags.period(sub)
    flags.out(sub, required=False)


def rank(arguments: Namespace) -> Output:
    if arguments.out:
        checked_suffix(arguments.out, reporting.FORMATS)
    result = ranking.rank(
        arguments.store,
        arguments.horizon,
        arguments.as_of,
        seed=arguments.seed,
        where=arguments.where,
        progress=progress,
    )
    table = result.table
    top = table.head(_SHOWN_BRIDGES)
    lines = [f"{row.rank:>3}  {row.bridge_id}  {row.reason}" for row in top.itertuples()]
    data = {
        "bridges": len(table),
        "tiers": table["tier"].value_counts(sort=False).to_dict(),
        "top": top[["rank", "bridge_id", "tier", "score", "action", "reason"]].to_dict("records"),
    }
    return finished(arguments, result, result, Output("\n".join(lines), data))


def condition(arguments: Namespace) -> Output:
    found = condition_of(
        arguments.store,
        arguments.horizon,
        arguments.as_of,
        where=arguments.where,
        progress=progress,
    )
    lines = [shares.headline(found)]
    if found.bridges:
        lines += [
            shares.definition(found),
            pd.DataFrame(
                shares.columns(found, open_store(arguments.store).settings.shown_units)
            ).to_string(index=False),
        ]
    data = _shares(found) | {
        "nhs": found.nhs and _shares(found.nhs),
        "decks_alone": found.decks_alone,
    }
    return network_output(arguments, lines, data, [shares.sheet(found)], readable=True)


def _shares(found: Shares) -> dict[str, Any]:
    names = ("by_area", "by_count", "counts", "bridges", "area_m2")
    forecast = found.forecast.reset_index().to_dict("records")
    return {name: getattr(found, name) for name in names} | {"forecast": forecast}


def sensitivity(arguments: Namespace) -> Output:
    options = {name: getattr(arguments, name) for name in ("horizon", "as_of", "top", "where")}
    top = ranking_checks.sensitivity(arguments.store, progress=progress, **options)
    shown = top[["rank", "bridge_id"]].assign(**checks.steadiness_columns(top))
    lines = [checks.steadiness(top), *[shown.to_string(index=False)] * bool(len(top))]
    data = {"bridges": top.to_dict("records"), "stay": int(top["stays"].sum())}
    return network_output(arguments, lines, data, [Sheet(tr("Sensitivity"), top)])


def finished(
    arguments: Namespace, result: Ranking | Programme, ranked: Ranking, output: Output
) -> Output:
    """Writes the file, and adds what produced the result."""
    lines = [*[tr(SIMULATED)] * ranked.simulated, output.text]
    facts = ("as_of", "horizon", "model", "simulated", "warnings")
    data = output.data | {name: getattr(ranked, name) for name in facts}
    if arguments.out:
        progress(tr("Writing {file}", file=arguments.out))
        reporting.save_report(
            arguments.store,
            result,
            arguments.out,
            title=arguments.title,
            owner=arguments.owner,
            full_list=arguments.full_list,
        )
        lines.append(tr("Wrote {file}.", file=arguments.out))
        data |= {"out": str(arguments.out), "rows": len(result.table)}
    lines += [tr("Warning: {text}", text=warning) for warning in ranked.warnings]
    return scoped(Output("\n".join(lines), data), ranked.scope)

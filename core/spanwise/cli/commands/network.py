"""Commands for screening, what to assess next, the map and data quality."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from spanwise.cli import flags
from spanwise.cli.arguments import Commands
from spanwise.cli.commands.data import written
from spanwise.cli.output import Output, progress, scoped
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.reports.ranking import SIMULATED
from spanwise.reports.readable import with_readable
from spanwise.reports.tables import Sheet, checked_suffix, save
from spanwise.wording import counted, odds
from spanwise.workflows.data import hazards
from spanwise.workflows.data.quality import data_quality
from spanwise.workflows.forecasts import screening
from spanwise.workflows.plan import mapping
from spanwise.workflows.plan.assess_next import assess_next
from spanwise.workflows.snapshot import open_filled_store

_SHOWN = 10


def add(commands: Commands) -> None:
    sub = commands.add("seismic hazard", hazard)
    sub.add_argument("file", nargs="?", type=Path, help="curves of Sa(1.0 s); without it, list")
    site = sub.add_mutually_exclusive_group()
    site.add_argument("--region", help="the curve is for this region")
    site.add_argument("--bridge", metavar="ID", help="the curve is for this bridge")
    site.add_argument("--network", action="store_true", help="for all other bridges (the default)")
    sub.add_argument("--amplification", type=float, metavar="ARV", help="for J-SHIS's curves")
    sub.add_argument(
        "--sa-per-pga",
        type=float,
        metavar="K",
        help="read PGA curves, and take Sa(1.0 s) = K × PGA",
    )
    sub.add_argument("--remove", action="store_true", help="remove the curve named, or else all")
    flags.decimal(sub)

    sub = commands.add("seismic screen", screen)
    flags.where(sub)
    flags.out(sub, required=False)

    sub = commands.add("assess-next", assess)
    sub.add_argument("--top", type=int, default=20, metavar="N", help="how many (default: 20)")
    flags.period(sub)
    flags.out(sub, required=False)

    sub = commands.add("map", geojson)
    sub.add_argument("--scenario", metavar="NAME", help="add the years of this saved programme")
    flags.period(sub)
    flags.out(sub, kinds=".geojson")

    sub = commands.add("quality", quality)
    flags.period(sub)
    flags.out(sub, required=False)


def hazard(arguments: Namespace) -> Output:
    store, site = arguments.store, {"region": arguments.region, "bridge_id": arguments.bridge}
    lines: list[str] = []
    data: dict[str, Any] = {}
    if arguments.remove:
        source = arguments.file.name if arguments.file else None
        removed = hazards.remove_hazards(store, network=arguments.network, source=source, **site)
        lines, data = [tr("Hazard curves removed: {n:,}.", n=removed)], {"removed": removed}
    elif arguments.file:
        done = hazards.attach_hazard(
            store,
            arguments.file,
            sa_per_pga=arguments.sa_per_pga,
            decimal=arguments.decimal,
            amplification=arguments.amplification,
            **site,
        )
        lines = [tr("Hazard curves attached: {n:,}.", n=done.curves)]
        lines += [tr("Warning: {text}", text=text) for text in done.warnings]
        data = {"attached": done.curves, "warnings": done.warnings}
    elif any(site.values()) or arguments.network:
        raise SpanwiseError(tr("Give a file to attach, or --remove."))
    else:
        open_filled_store(store)
    curves = hazards.hazard_curves(store)[["scope", "site", "source"]]
    lines.append(tr("Hazard curves in the store: {n:,}.", n=len(curves)))
    lines += [f"  {c.scope:<8}{c.site}  {c.source}" for c in curves.head(_SHOWN).itertuples()]
    return Output("\n".join(lines), data | {"curves": curves.to_dict("records")})


def screen(arguments: Namespace) -> Output:
    _check(arguments)
    table = screening.screen(arguments.store, where=arguments.where)
    top, screened = table.dropna(subset="hazard").head(_SHOWN), int(table["hazard"].count())
    lines = [
        tr(
            "Screened by Hazus class, not studied: {n:,} of {bridges}. The others have no hazard "
            "curve.",
            n=screened,
            bridges=counted(len(table), "{n} bridges"),
        )
        if screened < len(table)
        else tr(
            "Screened by Hazus class, not studied: {bridges}.",
            bridges=counted(screened, "{n} bridges"),
        )
    ]
    for row in top.itertuples():
        chance = tr("extensive damage or worse: {odds} a year", odds=odds(row.annual_p_extensive))
        lines.append(f"  {row.bridge_id}  {row.hazus_class:<6} {chance}")
    data = {
        "bridges": len(table),
        "screened": screened,
        "classes": table["hazus_class"].value_counts().to_dict(),
        "top": top.to_dict("records"),
    }
    return network_output(arguments, lines, data, [Sheet(tr("Screening"), table)])


def assess(arguments: Namespace) -> Output:
    _check(arguments)
    table = assess_next(
        arguments.store,
        arguments.horizon,
        arguments.as_of,
        top=arguments.top,
        where=arguments.where,
        progress=progress,
    )
    lines = [
        f"{row.bridge_id}  {tr(row.study)}  {row.rank} → {row.rank_if_weak}–{row.rank_if_strong}  "
        f"{row.reason}"
        for row in table.itertuples()
    ] or [tr("No assessment would change the order of the ranked bridges.")]
    data = {"bridges": table.to_dict("records")}
    return network_output(arguments, lines, data, [Sheet(tr("Assess next"), table)], readable=True)


def geojson(arguments: Namespace) -> Output:
    table = mapping.export_map(
        arguments.store,
        arguments.out,
        arguments.horizon,
        arguments.as_of,
        scenario=arguments.scenario,
        where=arguments.where,
        progress=progress,
    )
    saved, unplaced = written(arguments, len(table)), int(table["latitude"].isna().sum())
    lacking = tr("Without a position: {bridges}.", bridges=counted(unplaced, "{n} bridges"))
    text = f"{saved.text}\n{lacking}" if unplaced else saved.text
    scope = open_filled_store(arguments.store).scope(arguments.where)
    return scoped(Output(text, saved.data | {"without_position": unplaced}), scope)


def quality(arguments: Namespace) -> Output:
    _check(arguments)
    found = data_quality(
        arguments.store,
        arguments.horizon,
        arguments.as_of,
        where=arguments.where,
        progress=progress,
    )
    lines = [
        f"{len(check.bridges):>7,}  {check.title}"
        + f"\n{'':9}{check.effect}" * bool(len(check.bridges))
        for check in found.checks
    ]
    checks = [
        entry | {"first": check.bridges.head(_SHOWN).to_dict("records")}
        for entry, check in zip(found.summary.to_dict("records"), found.checks, strict=True)
    ]
    data = {"in_service": found.in_service, "affected": found.affected, "checks": checks}
    return network_output(
        arguments, [found.headline, *lines], data, found.sheets() if arguments.out else []
    )


def _check(arguments: Namespace) -> None:
    if arguments.out:
        checked_suffix(arguments.out)


def network_output(
    arguments: Namespace,
    lines: list[str],
    data: dict[str, Any],
    sheets: Sequence[Sheet],
    readable: bool = False,
) -> Output:
    """Labels simulated data and the scope, and writes the file if one was asked for."""
    snapshot = open_filled_store(arguments.store)
    simulated = snapshot.totals.simulated
    lines, data = [tr(SIMULATED)] * simulated + lines, data | {"simulated": simulated}
    if arguments.out:
        first = with_readable(sheets[0], snapshot.settings) if readable else sheets[:1]
        save(arguments.out, *first, *sheets[1:])
        saved = written(arguments, len(sheets[0].table))
        lines, data = [*lines, saved.text], data | saved.data
    return scoped(Output("\n".join(lines), data), snapshot.scope(arguments.where))

"""Commands that record the owner's decisions."""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from spanwise.cli import flags
from spanwise.cli.arguments import Commands, assignments
from spanwise.cli.commands.data import written
from spanwise.cli.output import Output
from spanwise.language import tr
from spanwise.planning.actions import pinned_work
from spanwise.reports.assumptions import settings_table
from spanwise.reports.tables import Sheet, checked_suffix, save
from spanwise.workflows.data import deciding
from spanwise.workflows.data import treatments as table
from spanwise.workflows.data.scoping import keep_scope
from spanwise.workflows.snapshot import open_store


def add(commands: Commands) -> None:
    sub = commands.add("settings", settings)
    sub.add_argument("changes", nargs="*", metavar="NAME=VALUE", help="no value: the default")
    sub = commands.add("treatments", treatments)
    change = sub.add_mutually_exclusive_group()
    change.add_argument("--load", type=Path, metavar="FILE", help="a table as --out writes it")
    change.add_argument("--reset", action="store_true", help="go back to the usual rows")
    flags.decimal(sub)
    flags.out(sub, required=False)
    flags.where(commands.add("scope", scope), "--clear")
    sub = commands.add("pin", pin)
    sub.add_argument("bridge", nargs="+")
    sub.add_argument("--action", required=True, help="a treatment, or several joined by +")
    sub.add_argument("--reason", required=True)
    sub.add_argument("--year", type=int, help="the year in which the work starts")
    sub.add_argument("--cost", type=float, metavar="X", help="its agreed cost, in all")
    commands.add("unpin", unpin).add_argument("bridge", nargs="+")
    sub = commands.add("defer", defer)
    sub.add_argument("bridge", nargs="+")
    sub.add_argument("--until", type=int, required=True, metavar="YEAR")
    sub.add_argument("--reason", required=True)
    sub = commands.add("exclude", exclude)
    sub.add_argument("bridge", nargs="+")
    sub.add_argument("--reason", required=True)
    sub = commands.add("release", release)
    sub.add_argument("bridge", nargs="+")


def settings(arguments: Namespace) -> Output:
    if changes := assignments(arguments.changes):
        current = deciding.change_settings(arguments.store, changes)
    else:
        current = open_store(arguments.store).settings
    lines = [f"{'preset':<25}{current.preset}"] + [
        f"{row.name:<25}{row.value!s:<10}{row.source:<9}{row.setting}{row.unit and ', '}{row.unit}"
        + f" ({row.reference})" * bool(row.reference)
        for row in settings_table(current).itertuples()
    ]
    return Output("\n".join(lines), asdict(current))


def treatments(arguments: Namespace) -> Output:
    if arguments.out:
        checked_suffix(arguments.out)
    if arguments.load or arguments.reset:
        table.load_treatments(arguments.store, arguments.load, decimal=arguments.decimal)
    rows = table.treatments(arguments.store)
    data = {"treatments": rows.to_dict("records")}
    if arguments.out:
        save(arguments.out, Sheet(tr("Treatments"), rows))
        saved = written(arguments, len(rows))
        return Output(saved.text, data | saved.data)
    return Output(rows.to_string(index=False, float_format="{:,.6g}".format), data)


def scope(arguments: Namespace) -> Output:
    if arguments.where is not None:
        keep_scope(arguments.store, arguments.where)
    usual = open_store(arguments.store).usual_scope
    return Output(usual.sentence or tr("Results cover every bridge."), {"scope": usual.texts})


def pin(arguments: Namespace) -> Output:
    store, terms = arguments.store, {"year": arguments.year, "cost": arguments.cost}
    deciding.pin(store, arguments.bridge, arguments.action, arguments.reason, **terms)
    action = deciding.known_action(store, arguments.action)
    work = pinned_work(action, currency=open_store(store).settings.currency, **terms)
    said = tr("{id} is committed to {action}.", id="{id}", action=work)
    return _decided(arguments, said, action=arguments.action, **terms)


def unpin(arguments: Namespace) -> Output:
    deciding.unpin(arguments.store, arguments.bridge)
    return _decided(arguments, tr("{id} has no commitment."))


def defer(arguments: Namespace) -> Output:
    deciding.defer(arguments.store, arguments.bridge, arguments.until, arguments.reason)
    said = tr("{id} is deferred to {year}.", id="{id}", year=arguments.until)
    return _decided(arguments, said, until=arguments.until)


def exclude(arguments: Namespace) -> Output:
    deciding.exclude(arguments.store, arguments.bridge, arguments.reason)
    return _decided(arguments, tr("{id} is excluded from the programme."))


def release(arguments: Namespace) -> Output:
    deciding.release(arguments.store, arguments.bridge)
    return _decided(arguments, tr("{id} is neither deferred nor excluded."))


def _decided(arguments: Namespace, said: str, **terms: object) -> Output:
    """A line for each bridge. `bridge_id` is the first."""
    text = "\n".join(said.replace("{id}", bridge, 1) for bridge in arguments.bridge)
    return Output(text, {"bridge_id": arguments.bridge[0], "bridge_ids": arguments.bridge, **terms})

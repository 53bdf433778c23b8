"""Commands for the weekly work: entries by hand, what has changed, and networks."""

import datetime as dt
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import pandas as pd

from spanwise.cli import flags
from spanwise.cli.arguments import Commands, assignments
from spanwise.cli.commands.network import network_output
from spanwise.cli.output import Output, progress
from spanwise.language import tr
from spanwise.reports.tables import Sheet, checked_suffix
from spanwise.reports.text import changes as words
from spanwise.workflows.desk import changes as comparing
from spanwise.workflows.desk import entering
from spanwise.workflows.desk import networks as several

_SHOWN_BRIDGES = 15


def add(commands: Commands) -> None:
    sub = _entry(commands.add("correct", correct), "of the inspection (default: the latest)")
    sub.add_argument("values", nargs="+", metavar="COLUMN=VALUE", help="no value empties it")
    _entry(commands.add("strike-out", strike_out), "of the inspection", required=True)
    sub = _entry(commands.add("inspect", inspect), "default: today")
    sub.add_argument("values", nargs="+", metavar="COLUMN=VALUE", help="such as rating=5")
    sub = _entry(commands.add("done", done), "when it was finished (default: today)")
    sub.add_argument("--action", required=True, help="a treatment, or several joined by +")
    sub.add_argument("--cost", type=float, metavar="X", help="what it cost, in all")

    sub = commands.add("note", note)
    sub.add_argument("bridge")
    sub.add_argument("text", nargs="?", default="")
    sub.add_argument("--photograph", type=Path, metavar="FILE", help="JPEG, PNG or WebP")

    sub = commands.add("entries", entries)
    sub.add_argument("bridge", nargs="?", help="default: every bridge")
    sub.add_argument("--undo", type=int, metavar="N", help="take this entry back")

    sub = commands.add("changes", changes)
    since = sub.add_mutually_exclusive_group()
    since.add_argument("--since", type=int, metavar="YEAR", help="default: last year")
    since.add_argument("--since-import", type=int, metavar="N", help="from `spanwise imports`")
    flags.horizon(sub)
    flags.where(sub)
    flags.out(sub, required=False)

    change = commands.add("networks", networks).add_mutually_exclusive_group()
    change.add_argument("--add", metavar="NAME", help="start an empty one")
    change.add_argument("--remove", metavar="NAME", help="take it off the list; its file is kept")


def _entry(sub: ArgumentParser, date: str, required: bool = False) -> ArgumentParser:
    sub.add_argument("bridge")
    sub.add_argument("--date", required=required, help=date)
    sub.add_argument("--span", metavar="ID", help="where the bridge has several")
    sub.add_argument("--note", default="", help="kept with the entry")
    return sub


def correct(given: Namespace) -> Output:
    values = assignments(given.values)
    numbers = entering.correct(given.store, given.bridge, values, date=given.date, **_terms(given))
    return _entered(given, *numbers)


def strike_out(given: Namespace) -> Output:
    return _entered(
        given, entering.strike_out(given.store, given.bridge, given.date, **_terms(given))
    )


def inspect(given: Namespace) -> Output:
    date, values = given.date or dt.date.today(), assignments(given.values)
    return _entered(
        given, entering.enter_inspection(given.store, given.bridge, date, values, **_terms(given))
    )


def done(given: Namespace) -> Output:
    work = given.bridge, given.action, given.date or dt.date.today()
    return _entered(
        given, entering.record_work(given.store, *work, cost=given.cost, **_terms(given))
    )


def note(given: Namespace) -> Output:
    number = entering.add_note(given.store, given.bridge, given.text, photograph=given.photograph)
    return _entered(given, number)


def entries(given: Namespace) -> Output:
    if given.undo is not None:
        entering.undo_entry(given.store, given.undo)
        return Output(tr("The entry is undone."), {"undone": given.undo})
    return _listing(entering.list_entries(given.store, given.bridge))


def changes(given: Namespace) -> Output:
    if given.out:
        checked_suffix(given.out)
    options = {name: getattr(given, name) for name in ("since_import", "horizon", "where")}
    table = comparing.changes(given.store, given.since, progress=progress, **options)
    top = table.head(_SHOWN_BRIDGES)
    ranks = top[["rank_before", "rank"]].astype("str").fillna("–").to_numpy()
    period = words.period_of(given.since or dt.date.today().year - 1, given.since_import)
    lines = [words.headline(table, period)] + [
        f"{old:>6} → {new:<6} {row.bridge_id}  {row.cause}"
        for (old, new), row in zip(ranks, top.itertuples(), strict=True)
    ]
    data = {"moved": len(table), "own_news": int(table["own_news"].sum())}
    data |= {"top": top.to_dict("records")}
    return network_output(given, lines, data, [Sheet(tr("What changed"), table)], readable=True)


def networks(given: Namespace) -> Output:
    lines = []
    if given.add is not None:
        several.add_network(given.store, given.add)
    if given.remove is not None:
        aside = several.remove_network(given.store, given.remove)
        lines.append(tr("Its file is kept as {path}.", path=aside))
    known = {name: str(path) for name, path in several.networks(given.store).items()}
    lines += [f"{name}  --store {path}" for name, path in known.items()]
    return Output("\n".join(lines), {"networks": known})


def _terms(given: Namespace) -> dict[str, Any]:
    return {"span_id": given.span, "note": given.note}


def _entered(given: Namespace, *numbers: int) -> Output:
    table = entering.list_entries(given.store, given.bridge)
    return _listing(table[table["entry_id"].isin(numbers)])


def _listing(table: pd.DataFrame) -> Output:
    lines = [
        f"{row.entry_id:>4}  {row.entered_at:%Y-%m-%d}  {row.who}  {row.bridge_id}: {row.what}"
        for row in table.itertuples()
    ]
    text = "\n".join(lines) or tr("Nothing has been entered by hand.")
    return Output(text, {"entries": table.to_dict("records")})

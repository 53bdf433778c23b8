"""The parser. Only the command that is asked for is loaded, so that it starts quickly."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

from spanwise.cli.index import COMMANDS, GROUPS
from spanwise.errors import SpanwiseError
from spanwise.language import LANGUAGES, tr

if TYPE_CHECKING:
    from spanwise.cli.output import Output

Handler = Callable[[Namespace], "Output"]


class Commands:
    """A parser for each command of the index. It has no flags until its file adds them."""

    def __init__(self, parser: ArgumentParser) -> None:
        groups = {"": parser.add_subparsers(dest="command", metavar="COMMAND", required=True)}
        self._parsers: dict[str, ArgumentParser] = {}
        for name, (_, purpose) in COMMANDS.items():
            group, _, word = name.rpartition(" ")
            if group not in groups:
                parent = groups[""].add_parser(group, help=GROUPS[group], description=GROUPS[group])
                groups[group] = parent.add_subparsers(metavar="COMMAND", required=True)
            self._parsers[name] = groups[group].add_parser(
                word, help=purpose, description=purpose, allow_abbrev=False
            )

    def add(self, name: str, handler: Handler) -> ArgumentParser:
        sub = self._parsers[name]
        sub.set_defaults(handler=handler, json=False)
        sub.add_argument("--store", type=Path, help="the store file (default: in your data folder)")
        sub.add_argument("--lang", choices=LANGUAGES, default="en", help="of sentences and reports")
        if name != "serve":
            sub.add_argument("--json", action="store_true", help="print one JSON object")
        return sub


def build_parser(words: Sequence[str] | None = None) -> ArgumentParser:
    """With the flags of the command that `words` begin with, or else of every command."""
    parser = ArgumentParser(
        prog="spanwise",
        description="Renewal priorities for road bridges. With no command, opens the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"spanwise {version('spanwise')}")
    commands = Commands(parser)
    wanted = COMMANDS.keys() if words is None else {" ".join(words[:n]) for n in (1, 2)}
    for module in {COMMANDS[name][0] for name in wanted if name in COMMANDS}:
        import_module(f"spanwise.cli.commands.{module}").add(commands)
    return parser


def assignments(texts: Sequence[str]) -> dict[str, str | None]:
    """From NAME=VALUE. No value is None."""
    if unsplit := [text for text in texts if "=" not in text]:
        raise SpanwiseError(tr('Give a change as NAME=VALUE, not "{text}".', text=unsplit[0]))
    return {name: value or None for name, value in (text.split("=", 1) for text in texts)}

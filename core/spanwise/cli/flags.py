"""Flags that several commands share."""

from argparse import ArgumentParser
from pathlib import Path


def out(sub: ArgumentParser, required: bool = True, kinds: str = ".csv or .xlsx") -> None:
    sub.add_argument("--out", type=Path, required=required, help=f"a {kinds} file")


def model(sub: ArgumentParser) -> None:
    sub.add_argument("--model", choices=["best", "paper"], default="best")


def seed(sub: ArgumentParser) -> None:
    sub.add_argument("--seed", type=int, default=0, help="for what is random (default: 0)")


def bridge(sub: ArgumentParser) -> None:
    sub.add_argument("--bridge", metavar="ID", help="save the result to this bridge")


def decimal(sub: ArgumentParser) -> None:
    sub.add_argument("--decimal", choices=["point", "comma"], help="to read 1,234 in a table")


def horizon(sub: ArgumentParser) -> None:
    sub.add_argument(
        "--horizon", type=int, default=10, help="years over which losses count (default: 10)"
    )


def period(sub: ArgumentParser) -> None:
    horizon(sub)
    sub.add_argument("--as-of", type=int, metavar="YEAR", help="first year (default: this year)")
    where(sub)


def where(sub: ArgumentParser, all_flag: str = "--all") -> None:
    scope = sub.add_mutually_exclusive_group()
    scope.add_argument(
        "--where",
        action="append",
        metavar="COLUMN=VALUE",
        help="only these bridges: owner, region, nhs=yes or any kept column (repeatable)",
    )
    scope.add_argument(
        all_flag, dest="where", action="store_const", const=[], help="every bridge, with no scope"
    )


def period_and_report(sub: ArgumentParser) -> None:
    period(sub)
    out(sub, required=False, kinds=".csv, .xlsx or .pdf")
    sub.add_argument("--title", default="", help="for the PDF")
    sub.add_argument("--owner", default="", help="the name above that title")
    sub.add_argument(
        "--full-list", action="store_true", help="every bridge and project, in the PDF"
    )

"""Values that are typed in, read by the same rules as a file's cells."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

import pandas as pd

from spanwise.errors import SpanwiseError
from spanwise.inventory.checks.draft import Draft
from spanwise.inventory.checks.problems import AmbiguousError, quoted
from spanwise.inventory.checks.schema import INSPECTIONS
from spanwise.inventory.checks.values import ValueReader
from spanwise.inventory.options import ImportOptions
from spanwise.inventory.parsing.tables import RawTable
from spanwise.language import tr
from spanwise.scales import Scale

LONGEST_TEXT = 200


def read_values(
    values: Mapping[str, Any], scale: Scale | None, titles: Mapping[str, str]
) -> dict[str, Any]:
    """By column of the inspection table: a float, text, or None for an empty one. A date comes as
    ISO text, with its `date_precision`. An error names the column by its title."""
    read: dict[str, Any] = {}
    for name, value in values.items():
        text = "" if value is None or value != value else _as_cell(value)
        cells = pd.DataFrame({name: [text]}, dtype="str")
        draft = Draft(
            RawTable("", cells, [], None), "", INSPECTIONS, cells, {name: name}, cells[[]]
        )
        reader, column = ValueReader(draft, scale, ImportOptions()), INSPECTIONS.column(name)
        try:
            if column.kind == "date":
                found, precision, causes = reader.read_dates(column)
                found, read["date_precision"] = found.dt.strftime("%Y-%m-%d"), precision[0]
            else:
                found, causes = reader.read(column)
        except AmbiguousError:
            causes = [tr("{cell} can be read in two ways. Write it year first.", cell=quoted(text))]
        if len(text) > LONGEST_TEXT:
            causes = [tr("It can have at most {n:,} characters.", n=LONGEST_TEXT)]
        for cause in causes:
            raise SpanwiseError(f"{titles[name]}: {cause}")
        read[name] = plain_value(found[0])
    return read


def plain_value(value: Any) -> Any:
    """A cell of the records, as an entry holds it."""
    if pd.isna(value):
        return None
    if isinstance(value, dt.date):
        return f"{value:%Y-%m-%d}"
    return value if isinstance(value, str) else float(value)


def _as_cell(value: Any) -> str:
    if isinstance(value, dt.date):
        return f"{value:%Y-%m-%d}"
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return text.replace("\0", "").encode(errors="replace").decode()

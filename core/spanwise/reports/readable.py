"""The sheets that a workbook opens on: few columns, under titles, in the reader's words and units.

They come after the sheets for programs, which keep their names and places.
"""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.actions import shown_action
from spanwise.planning.condition import CLASSES
from spanwise.planning.phrases import per_row, shown_labels
from spanwise.planning.settings import Settings
from spanwise.planning.treatments import WORK_TYPES
from spanwise.reports.tables import Sheet
from spanwise.reports.text.condition import MEASURES, NETWORKS
from spanwise.reports.text.programme_summary import currency_name
from spanwise.wording import capitalised

_MONEY, _COUNT, _SHARE, _RATIO = "money", "#,##0", "0.0%", "#,##0.00"
_Words = Callable[[Any], str]


def _labels(labels: str) -> str:
    return tr(", ").join(shown_labels(labels))


# Column -> its title, and its number format or how it is worded.
_COLUMNS: dict[str, tuple[str, str | _Words]] = {
    "rank": (translatable("Rank"), _COUNT),
    "rank_before": (translatable("Rank before"), _COUNT),
    "rank_if_weak": (translatable("If found weak"), _COUNT),
    "rank_if_strong": (translatable("If found strong"), _COUNT),
    "bridge_id": (translatable("Bridge id"), "@"),
    "name": (translatable("Name"), "@"),
    "region": (translatable("Region"), "@"),
    "tier": (translatable("Tier"), tr),
    "tier_before": (translatable("Tier before"), tr),
    "lowest_rating": (translatable("Lowest rating"), "@"),
    "lowest_part": (translatable("Lowest part"), tr),
    "score": (translatable("Score"), _RATIO),
    "action": (translatable("Project"), shown_action),
    "action_return": (translatable("Return"), _RATIO),
    "ratio": (translatable("Return"), _RATIO),
    "cost": (translatable("Estimated cost"), _MONEY),
    "benefit": (translatable("Whole-life saving"), _MONEY),
    "budget": (translatable("Budget"), _MONEY),
    "spent": (translatable("Spent"), _MONEY),
    "left": (translatable("Unspent"), _MONEY),
    "inspections": (translatable("Inspections"), _MONEY),
    "expected_loss": (translatable("Expected loss in each year"), _MONEY),
    **{name: (name, _MONEY) for name in WORK_TYPES},
    "reason": (translatable("Reason"), "@"),
    "cause": (translatable("Reason"), "@"),
    "finding": (translatable("Finding"), "@"),
    "title": (translatable("Fault"), "@"),
    "study": (translatable("Assessment needed"), tr),
    "policy": (translatable("Policy"), tr),
    "flags": (translatable("Remarks"), _labels),
    "assumed": (translatable("Assumed values"), _labels),
    "year": (translatable("Year"), "General"),
    "year_built": (translatable("Year built"), "0"),
    "next_inspection": (translatable("Next due"), "0"),
    "last_inspected": (translatable("Last seen"), "yyyy"),
    "traffic": (translatable("Vehicles a day"), _COUNT),
    "network": (translatable("Network"), lambda name: tr(NETWORKS[name])),
    "poor_by_count": (translatable("Poor, by count"), _SHARE),
    "poor_by_area": (translatable("Poor, by deck area"), _SHARE),
    "by": (translatable("Measured"), lambda by: tr(MEASURES[by])),
    **{name: (name, _SHARE) for name in CLASSES},
    "data": (translatable("Data"), tr),
}


def readable(name: str, table: pd.DataFrame, columns: Sequence[str], settings: Settings) -> Sheet:
    """Those of the `columns` that hold anything. Simulated rows keep their label."""
    shown, formats, units = {}, {}, settings.shown_units
    for column in (*columns, "data"):
        if column not in table or (len(table) and not table[column].count()):
            continue
        cells = table[column]
        if column == "area_m2":
            shown[units.area_title], formats[units.area_title] = units.area(cells), _COUNT
            continue
        title, form = _COLUMNS[column]
        title = capitalised(tr(title))
        if cells.dtype == "str" and column == "year":  # the first may be "inspected"
            form = tr
        if callable(form):
            cells, form = _worded(cells, form), "@"
        elif form == _MONEY:
            title, form = tr("{what} ({unit})", what=title, unit=currency_name(settings)), _COUNT
        shown[title], formats[title] = cells, form
    return Sheet(name, pd.DataFrame(shown), formats, frozen_columns=2, for_people=True)


def with_readable(sheet: Sheet, settings: Settings) -> list[Sheet]:
    """The sheet, and after it the same for people."""
    columns = [name for name in sheet.table if name in _COLUMNS]
    return [sheet, readable(tr("{name}, to read", name=sheet.name), sheet.table, columns, settings)]


def _worded(cells: pd.Series, word: _Words) -> pd.Series:
    return per_row(lambda cell: "" if pd.isna(cell) else word(cell), cells)

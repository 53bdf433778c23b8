"""Turns a draft's text into typed values, column by column."""

import datetime as dt
import math
import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from spanwise.arrays import FloatArray
from spanwise.inventory.checks.draft import Draft
from spanwise.inventory.checks.problems import AmbiguousError, quoted
from spanwise.inventory.checks.schema import Column, fold
from spanwise.inventory.columns.targets import FACTORS
from spanwise.inventory.options import DECIMAL_MARKS, ImportOptions
from spanwise.inventory.parsing import dates, numbers
from spanwise.inventory.parsing.cells import (
    CellError,
    Parsed,
    as_text,
    distinct,
    labels,
    parse_each,
    plain,
)
from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.scales import Scale, unlabelled
from spanwise.wording import listed

NUMERIC = ("year", "whole", "number")
_ROUNDED_ID = re.compile(r"\s*\d[.,]\d+E\+\d+\s*")
_FLOAT_ID = re.compile(r"\s*(\d+)\.0\s*")
_UNITS_IN_CELLS = {"ft": "feet|ft|'", "ft2": "ft2|sq ft|sqft|sf", "miles": "miles|mi"}
# What databases and spreadsheets write where there is no date.
_NO_DATE = re.compile(
    r"\s*([0/.-]+|1899-12-3[01]|12/3[01]/1899|1900[-/]01[-/]0[01]|0?1/0?[01]/1900)([ T].*)?"
)
_NARROW = {code: code - 0xFEE0 for code in range(ord("！"), ord("～") + 1)}


class ValueReader:
    """Reads one draft, settling its decimal mark and date order from the file itself."""

    def __init__(self, draft: Draft, scale: Scale | None, options: ImportOptions) -> None:
        self._draft, self.scale, self._options = draft, scale, options
        self._next_year = dt.date.today().year + 1

    def read(self, column: Column) -> tuple[pd.Series, pd.Series]:
        """Floats or categorical text, and a message for each cell that could not be read."""
        parsed = self._parse(column)
        return parsed.numbers() if column.kind in NUMERIC else parsed.labels(), parsed.causes

    def read_dates(self, column: Column) -> tuple[pd.Series, pd.Series, pd.Series]:
        """The dates, how precise each is, and the messages."""
        parsed = self._parse(column)
        days = np.array([m.date if m else None for m in parsed.values], "datetime64[D]")
        precision = pd.Series([m.precision if m else None for m in parsed.values], dtype="str")
        dated = parsed.spread(pd.Series(days.astype("datetime64[s]")))
        return dated, parsed.spread(labels(precision)), parsed.causes

    def read_extra(self, cells: pd.Series) -> pd.Series:
        """Text as given, but a column of numbers in one spelling, so that it can be a covariate."""
        codes, texts = distinct(cells)
        values = None if texts.str.match(r"\s*0[0-9０-９]").any() else self._quantities(texts)
        if values is None:
            values = [as_text(text) for text in texts.tolist()]
        return pd.Series(labels(pd.Series(values, dtype="str")).array.take(codes), cells.index)

    def _quantities(self, texts: pd.Series) -> list[str | None] | None:
        """None as soon as one cell is no number."""
        mark = self._mark(texts) or "."
        values = numbers.plain_numbers(texts, mark)
        try:
            for i in np.flatnonzero(np.isnan(values)):
                values[i] = numbers.parse_number(texts.iloc[i], mark)
        except CellError:
            return None
        if (np.abs(values) >= 1e15).any():  # a code, too long to be a quantity
            return None
        return [None if math.isnan(value) else f"{value:.15g}" for value in values.tolist()]

    def _factor(self, column: Column) -> float:
        return FACTORS.get(self._draft.units.get(column.name, ""), 1.0)

    def _parse(self, column: Column) -> Parsed:
        cells = self._draft.cells[column.name]
        if (unit := self._draft.units.get(column.name)) in _UNITS_IN_CELLS:
            column = replace(column, units=_UNITS_IN_CELLS[unit])
        try:
            if column.kind not in ("number", "whole"):
                as_given = column.kind in ("id", "text") and not column.choices
                return parse_each(
                    cells, self._parser(column, cells), _plain_texts if as_given else None
                )
            mark = self._mark(distinct(cells)[1], column.units)
            return parse_each(
                cells,
                lambda text: self._number(text, column, mark),
                lambda texts: self._plain_numbers(texts, column, mark),
            )
        except (dates.UndecidedOrderError, numbers.UndecidedMarkError) as error:
            raw, text = self._draft.raw, str(error)
            row, header = raw.place((cells == text).idxmax(), self._draft.sources[column.name])
            if isinstance(error, numbers.UndecidedMarkError):
                raise numbers.undecided_mark(raw.name, row, header, text) from None
            message = tr(
                "{file}, row {row}, {column}: {cell} does not show which part is the day, nor do "
                "the other dates agree on it. Choose the date order.",
                file=raw.name,
                row=row,
                column=header,
                cell=quoted(text),
            )
            raise AmbiguousError(message, "date_order") from None

    def _parser(self, column: Column, cells: pd.Series) -> Callable[[str], object]:
        if column.kind == "date":
            order = self._options.date_order or dates.date_order(distinct(cells)[1].tolist())
            order = order or self._draft.date_order
            return lambda text: self._date(text, column, order)
        if column.kind == "year":
            return lambda text: self._year(text, column)
        if column.kind == "grade":
            return self._grade
        if column.kind == "id":
            return _identifier
        if not column.choices:
            return as_text
        if column.name == "action":
            named = self._options.treatments
            spellings = _spellings(named) | _spellings(column.choices) | {fold(n): n for n in named}
            column = replace(column, choices={**named} or column.choices)
            return lambda text: _project(text, column, spellings)
        spellings = _spellings(column.choices)
        return lambda text: _word(text, column, spellings)

    def _mark(self, texts: pd.Series, units: str = "") -> str | None:
        if self._options.decimal:
            return DECIMAL_MARKS[self._options.decimal]
        return numbers.decimal_mark(texts, units) or self._file_mark

    @cached_property
    def _file_mark(self) -> str | None:
        """From the other number columns. Failing that, only semicolons leave real doubt."""
        draft = self._draft
        columns = [c for c in draft.table.columns if c.kind == "number" and c.name in draft.cells]
        marks = Counter(
            numbers.decimal_mark(distinct(draft.cells[c.name])[1], c.units) for c in columns
        )
        if marks["."] != marks[","]:
            return max(".,", key=marks.__getitem__)
        return None if draft.raw.delimiter == ";" else "."

    def _plain_numbers(self, texts: pd.Series, column: Column, mark: str | None) -> FloatArray:
        """The cells that `_number` would pass as they are."""
        given = numbers.plain_numbers(texts, mark)
        values = given * self._factor(column)
        good = (values >= column.low) & (values <= column.high)
        good &= (values > 0) | (not column.positive)
        good &= (given == np.round(given)) | (column.kind != "whole")
        return np.where(good, values, np.nan)

    def _number(self, text: str, column: Column, mark: str | None) -> float | None:
        value = numbers.parse_number(text, mark, column.units, whole=column.kind == "whole")
        if value is None:
            return None
        value *= self._factor(column)
        if column.positive and value <= 0:
            raise CellError(translatable("{cell} must be greater than 0."))
        if value < column.low:
            raise CellError(
                translatable("{cell} cannot be less than {limit:,.0f}."), limit=column.low
            )
        if value > column.high:
            raise CellError(
                translatable("{cell} cannot be more than {limit:,.0f}."), limit=column.high
            )
        return value

    def _date(
        self, text: str, column: Column, order: dates.DateOrder | None
    ) -> dates.Moment | None:
        moment = None if _NO_DATE.fullmatch(text) else dates.parse_date(text, order)
        if moment and moment.date.year < 1800:
            raise CellError(translatable("{cell} is before 1800. Check the year."))
        if moment and moment.date.year > self._next_year and column.name != "work_date":
            raise CellError(translatable("{cell} is in the future. Check the year."))
        return moment

    def _year(self, text: str, column: Column) -> float | None:
        text = re.sub(r"^([12])[,. ](\d{3})$", r"\1\2", plain(text))
        if column.name != "year_built" and re.fullmatch(r"0+(\.0)?", text):
            return None  # the usual way to write "never"
        try:
            # Only the year is wanted, so either order of day and month will do.
            moment = None if text.isdigit() and len(text) == 5 else dates.parse_date(text, "dmy")
        except CellError:
            moment = None
        if text and (moment is None or moment.date.year > self._next_year + 4):
            raise CellError(translatable("{cell} is not a possible year."))
        return float(moment.date.year) if moment else None

    def _grade(self, text: str) -> str | None:
        scale = self.scale
        if scale is not None and (grade := scale.rating(as_text(text) or "")):
            return grade
        if scale is None or not plain(text) or (scale.name == "nbi" and unlabelled(text) == "N"):
            return None
        grades = scale.description if scale.bands else ", ".join(scale.grades)
        raise CellError(
            translatable("{cell} is not a grade on this scale ({grades})."), grades=grades
        )


def _plain_texts(texts: pd.Series) -> np.ndarray:
    """The cells that need no tidying, at once. None for the others."""
    simple = texts.str.fullmatch(r"[A-Za-z0-9](?:[A-Za-z0-9 _/()-]*[A-Za-z0-9)])?")
    return np.where(simple, texts.to_numpy(object), np.array(None))


def _identifier(text: str) -> str | None:
    """Full-width letters and digits name the same bridge as half-width ones."""
    if _ROUNDED_ID.fullmatch(text):
        message = translatable(
            "{cell} is an id that a spreadsheet has rounded. Save the column as text."
        )
        raise CellError(message)
    narrow = text if text.isascii() else text.translate(_NARROW)
    whole = _FLOAT_ID.fullmatch(narrow)
    return as_text(whole[1] if whole else narrow)


def _spellings(choices: Mapping[str, str]) -> dict[str, str]:
    return {
        fold(word): value
        for value, others in choices.items()
        for word in filter(None, [value, *others.split("|")])
    }


def _project(text: str, column: Column, spellings: dict[str, str]) -> str | None:
    """One treatment, or several as the ranking joins them."""
    names = (_word(part.strip(), column, spellings) for part in re.split("[+＋]", text))
    return " + ".join(filter(None, names)) or None


def _word(text: str, column: Column, spellings: dict[str, str]) -> str | None:
    if known := spellings.get(fold(text.strip().removesuffix(".0"))):
        return known
    if column.kind == "text":
        return as_text(text)
    if plain(text):
        choices = listed(list(column.choices), "or")
        raise CellError(translatable("{cell} is not one of {choices}."), choices=choices)
    return None

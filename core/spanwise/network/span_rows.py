"""Columns of rows that are sorted by span, worked on without copying the rest of their table."""

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.deck.histories import changes, first_of_group
from spanwise.network.records import plain
from spanwise.scales import Scale


def span_numbers(rows: pd.DataFrame) -> IntArray:
    """0 for the rows of the first span, 1 for those of the next, and so on."""
    starts = np.arange(len(rows)) == 0
    for name in ("bridge_id", "span_id"):
        cells = rows[name].array
        starts[1:] |= np.asarray(cells[1:] != cells[:-1])
    return np.cumsum(starts) - 1


def last_rows(span: IntArray, among: BoolArray, spans: int) -> IntArray:
    """For each span, the last of its rows that is `among` those wanted, or -1."""
    last, ends = np.full(spans, -1), np.append(span[1:] != span[:-1], True)[: len(span)]
    if among[rows := np.flatnonzero(ends)].all():  # as in most columns
        last[span[rows]] = rows
        return last
    rows = np.flatnonzero(among)
    rows = rows[np.roll(changes(span[rows]), -1)]
    last[span[rows]] = rows
    return last


def picked(cells: pd.Series, rows: IntArray) -> pd.Series:
    """The cells at these positions, and a gap for -1."""
    return plain(pd.Series(cells.array.take(rows, allow_fill=True)))


def last_given(cells: pd.Series, span: IntArray, spans: int) -> pd.Series:
    return picked(cells, last_rows(span, cells.notna().to_numpy(), spans))


def carried_forward(cells: pd.Series, span: IntArray) -> pd.Series:
    """Each gap filled from the span's earlier rows, and never from its later ones."""
    given = cells.notna().to_numpy()
    if given.all() or not given.any():
        return cells
    return pd.Series(cells.array.take(first_of_group(given | changes(span))))


def positions(grades: pd.Series, scale: Scale) -> FloatArray:
    """On the scale, with 0 the best and NaN for no grade."""
    codes, distinct = pd.factorize(grades)
    return np.array([*map(scale.position, distinct), np.nan], np.float32)[codes]


def decimal_years(dates: pd.Series) -> FloatArray:
    """1 July is exactly mid-year, so that a date given as a year has a whole age."""
    codes, days = pd.factorize(dates)
    years = days.year + (days.month - 1 + (days.day - 1) / 31) / 12
    return np.append(years.to_numpy(float), np.nan)[codes]

"""Finds the header in a grid and lines the rows up under it."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice

import numpy as np
import pandas as pd
import pyarrow as pa

from spanwise.arrays import IntArray
from spanwise.errors import SpanwiseError
from spanwise.inventory.checks.problems import Problem, quoted
from spanwise.inventory.parsing import limits
from spanwise.inventory.parsing.cells import as_text
from spanwise.inventory.parsing.delimited import rows_of
from spanwise.inventory.parsing.grids import TITLE_ROWS, Grid
from spanwise.language import tr
from spanwise.threads import side_by_side

_BLOCK_CELLS, _BLOCK_ROWS = 200_000, 500
_SURELY_HEADERS = 12
_PACKED = pa.dictionary(pa.int32(), pa.string())


@dataclass(frozen=True)
class RawTable:
    """Text cells under the file's own headers, indexed by row number.

    Rows that do not fit under the header are in `problems`, not in `cells`.
    """

    name: str
    cells: pd.DataFrame
    problems: list[Problem]
    delimiter: str | None
    # A row of the wide layout becomes `per_row` of them: the k-th of row r has the index
    # r · per_row + k, and its cell under a header came from the file's `origins[header][k]`.
    per_row: int = 1
    origins: Mapping[str, Sequence[str]] = field(default_factory=dict)
    children: Mapping[str, "RawTable"] = field(default_factory=dict)  # tables that refer to this

    @property
    def rows_read(self) -> int:
        return len(self.cells) + len(self.problems)

    def place(self, index: int, header: str | None) -> tuple[int, str | None]:
        """The row and the header under which the user sees a cell."""
        row, k = divmod(int(index), self.per_row)
        return row, self.origins[header][k] if header and header in self.origins else header

    def contents(self, index: pd.Index) -> list[str]:
        rows = self.cells.iloc[self.cells.index.searchsorted(index)]
        return [" | ".join(row) for row in rows.to_numpy(object).tolist()]


def find_table(grid: Grid, is_known: Callable[[str], bool]) -> RawTable:
    """The header is the early row with the most known names, or else the first full one."""
    raw = find_compact_table(grid, is_known)
    return replace(raw, cells=raw.cells.astype(object))


def find_compact_table(grid: Grid, is_known: Callable[[str], bool]) -> RawTable:
    """As `find_table`, with each column a categorical."""
    top = _header_position(grid.rows, is_known)
    header = [as_text(" ".join(cell.split())) or "" for cell in grid.rows[top]]
    limits.check_shape(grid.name, max(grid.length, len(grid.rows)), len(header))
    cells, problems = _line_up(grid, top, header)
    used = [i for i, title in enumerate(header) if title or _has_text(cells[i])]
    cells = cells[used].set_axis(
        distinct_titles([header[i] or f"column {i + 1}" for i in used]), axis=1
    )
    return RawTable(grid.name, cells, problems, grid.delimiter)


def _header_position(rows: list[list[str]], is_known: Callable[[str], bool]) -> int:
    early = list(islice((i for i, row in enumerate(rows) if "".join(row).strip()), TITLE_ROWS))
    known = {}
    for i in early:
        known[i] = sum(map(is_known, set(rows[i][: limits.COLUMNS])))
        if known[i] >= _SURELY_HEADERS:
            break
    if max(known.values(), default=0) >= 2:
        return max(known, key=known.__getitem__)
    filled = {i: sum(bool(cell.strip()) for cell in rows[i]) for i in early}
    return next((i for i in early if filled[i] >= 0.7 * max(filled.values())), 0)


def _has_text(cells: pd.Series) -> bool:
    return any(text.strip() for text in cells.unique())


def distinct_titles(titles: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    names = []
    for title in titles:
        seen[title] += 1
        names.append(title if seen[title] == 1 else f"{title} ({seen[title]})")
    return names


class _Body:
    """The filled rows under a header, packed a block at a time so that their text can be freed."""

    def __init__(self, titles: list[str], needed: int, number: int) -> None:
        self.number = number  # of the latest row
        self.short: dict[int, int] = {}  # row number -> its cells, for rows that were padded
        self.long: dict[int, list[str]] = {}  # rows that were left out
        self._titles, self._needed, self._width = titles, needed, len(titles)
        self._columns: list[list[pa.Array]] = [[] for _ in titles]
        self._numbers: list[int] = []
        self._cells: list[str] = []
        self._index: list[IntArray] = []

    def add_row(self, row: list[str]) -> None:
        self.number, width = self.number + 1, self._width
        if not (row and (row[0].strip() or "".join(row).strip())) or row == self._titles:
            return
        if len(row) != width:
            if len(row) > width and len(joined := _rejoin_single_quotes(row)) >= width:
                row = joined
            if "".join(row[width:]).strip():
                self.long[self.number] = row
                return
            if len(row) < self._needed:
                self.short[self.number] = len(row)
            row = (row + [""] * (width - len(row)))[:width]
        self._numbers.append(self.number)
        self._cells += row
        if len(self._cells) >= _BLOCK_CELLS and len(self._numbers) >= _BLOCK_ROWS:
            self._pack_rows()

    def add_table(self, table: pa.Table) -> None:
        """Whole, if some column shows that no row is empty or the header again."""
        columns = [column.combine_chunks().dictionary_encode() for column in table.columns]
        fewest_first = sorted(
            zip(columns, self._titles, strict=False), key=lambda p: len(p[0].dictionary)
        )
        if len(columns) != self._width or not any(
            all(text.strip() and text != title for text in column.dictionary.to_pylist())
            for column, title in fewest_first
        ):
            for row in rows_of(table):
                self.add_row(row)
            return
        self._pack_rows()
        self._pack(columns, self.number + 1 + np.arange(len(table)))
        self.number += len(table)

    def frame(self) -> pd.DataFrame:
        self._pack_rows()
        index = np.concatenate([np.arange(0), *self._index])

        def joined(parts: list[pa.Array]) -> pd.Categorical:
            whole = pa.chunked_array(parts, _PACKED).combine_chunks()
            parts.clear()
            texts = pd.Index(pd.array(whole.dictionary, dtype="str"))
            return pd.Categorical.from_codes(whole.indices.to_numpy(), texts, validate=False)

        columns = side_by_side(joined, self._columns, len(index))
        return pd.DataFrame(dict(enumerate(columns)), index, copy=False)

    def _pack_rows(self) -> None:
        if self._numbers:
            cells, width = pa.array(self._cells, pa.string()), self._width
            starts = np.arange(0, len(cells), width)
            columns = [cells.take(starts + i).dictionary_encode() for i in range(width)]
            self._pack(columns, np.array(self._numbers))
            self._numbers, self._cells = [], []

    def _pack(self, columns: list[pa.Array], numbers: IntArray) -> None:
        for parts, column in zip(self._columns, columns, strict=True):
            parts.append(column)
        self._index.append(numbers)


def _line_up(grid: Grid, top: int, header: list[str]) -> tuple[pd.DataFrame, list[Problem]]:
    """Give each filled row the header's width, and take out those that cannot have it."""
    needed = max((i + 1 for i, title in enumerate(header) if title), default=0)
    body = _Body(grid.rows[top], needed, top + 1)
    for part in chain(grid.rows[top + 1 :], grid.more):
        if isinstance(part, list):
            body.add_row(part)
        else:
            body.add_table(part)
    frame, number, short, misfits, width = (
        body.frame(),
        body.number,
        body.short,
        body.long,
        len(header),
    )
    # Some programs leave off empty last cells. A rare short row has more likely lost a cell.
    cut = sum(size > 1 for row, size in short.items() if row != number)
    if short and cut < max(2, (len(frame) + len(misfits)) / 5):
        if number in short and not grid.ends_cleanly:
            raise _truncated(grid.name, number, short[number], needed)
        padded = frame.loc[list(short)].to_numpy(object).tolist()
        misfits |= {n: row[: short[n]] for n, row in zip(short, padded, strict=True)}
        frame = frame[~frame.index.isin(list(short))]
    return frame, [_misfit(grid.name, n, misfits[n], width) for n in sorted(misfits)]


def _truncated(name: str, row: int, cells: int, needed: int) -> SpanwiseError:
    message = tr(
        "{file} is truncated: its last row, row {row}, stops after {cells} of {needed} cells. Copy "
        "or export it again, or delete that row.",
        file=name,
        row=row,
        cells=cells,
        needed=needed,
    )
    return SpanwiseError(message)


def _misfit(name: str, number: int, row: list[str], width: int) -> Problem:
    message = tr(
        "The row has {cells} cells and the header {width}. Look for a missing or extra separator. "
        "It begins {cell}.",
        cells=len(row),
        width=width,
        cell=quoted(row[0]),
    )
    return Problem(name, number, None, message, "row skipped", " | ".join(row))


def _rejoin_single_quotes(row: list[str]) -> list[str]:
    """NBI puts text in single quotes and does not escape those inside, so `csv` cannot help."""
    cells: list[str] = []
    is_open = False
    for cell in row:
        if is_open:
            cells[-1] += f", {cell}"
        else:
            cells.append(cell)
        if "'" in cell:
            text = cells[-1].strip()
            is_open = text.startswith("'") and not text[1:].endswith("'")
    return cells

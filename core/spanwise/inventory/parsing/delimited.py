"""Cuts delimited text into cells.

The `csv` module decides what a file means. A block of lines so regular that no two readers could
differ on it goes to Arrow's reader instead, which is several times faster.
"""

import csv
import sys
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from spanwise.errors import SpanwiseError
from spanwise.inventory.parsing import limits
from spanwise.inventory.parsing.decoding import lines_of
from spanwise.language import tr
from spanwise.threads import side_by_side

_DELIMITERS = ",\t;|"


def choose_delimiter(lines: list[str]) -> str:
    return max(_DELIMITERS, key=lambda candidate: regularity(lines, candidate))


def regularity(lines: list[str], delimiter: str) -> tuple[int, int]:
    """How many of the first rows this delimiter cuts into the same number of cells, and that."""
    widths: Counter[int] = Counter()
    with suppress(csv.Error):  # reported when the rows are read
        for row in islice(filter(None, csv.reader(lines, delimiter=delimiter)), 100):
            widths[len(row)] += len(row) > 1
    return max(((count, width) for width, count in widths.items() if count), default=(0, 0))


def split(
    name: str, first: list[str], blocks: Iterator[str], delimiter: str, width: int
) -> Iterator[list[str] | pa.Table]:
    """The rows of the lines `first` and then of `blocks`. Regular ones of `width` come as a table.

    Strict about quotes, because one left open would swallow the rows after it unnoticed.
    """
    waiting, latest, number = deque(first), "", 1
    early = list(islice(blocks, 2))
    ready = side_by_side(
        lambda block: (block, _regular_rows(block, delimiter, width)),
        chain(early, blocks),
        sys.maxsize if len(early) > 1 else 0,
    )

    def lines() -> Iterator[str]:
        nonlocal latest
        while True:
            while waiting:
                yield (latest := waiting.popleft())
            if (more := next(ready, None)) is None:  # a quoted cell goes on into the next block
                return
            waiting.extend(lines_of(more[0]))

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        while waiting:
            start = reader.line_num
            try:
                yield next(reader)
            except csv.Error as error:
                one_line = reader.line_num == start + 1
                if one_line and len(latest) > limits.CELL_CHARACTERS:
                    raise limits.long_cell(name, number) from None
                if "expected after" not in str(error) or not one_line:
                    raise _open_quote(name, number) from None
                yield next(csv.reader([latest], delimiter=delimiter, skipinitialspace=True))
            number += 1
        if (more := next(ready, None)) is None:
            return
        block, table = more
        if table is None:
            waiting.extend(lines_of(block))
        else:
            yield table
            number += len(table)


def rows_of(table: pa.Table) -> Iterator[list[str]]:
    return map(
        list, zip(*(column.cast(pa.string()).to_pylist() for column in table.columns), strict=True)
    )


def _regular_rows(block: str, delimiter: str, width: int) -> pa.Table | None:
    """None unless every row has `width` cells, and every quote opens or closes a whole cell."""
    if width < 2 or delimiter not in _DELIMITERS or block.startswith("\ufeff"):
        return None
    data = block.encode()
    cell = rf'"(?:(?:[^" ]|"")(?:[^"]|"")*)?"|[^"{delimiter}\r\n]*'
    form = rf"\A(?:(?:{cell})(?:[{delimiter}]|\r?\n))*\z"
    if not (data.endswith(b"\n") and pc.match_substring_regex(data, form).as_py()):
        return None
    names = [str(i) for i in range(width)]
    try:
        table = pa.csv.read_csv(
            pa.BufferReader(data),
            pa.csv.ReadOptions(use_threads=False, block_size=len(data) + 1, column_names=names),
            pa.csv.ParseOptions(
                delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False
            ),
            pa.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    if max(pc.max(pc.binary_length(c)).as_py() for c in table.columns) > limits.CELL_CHARACTERS:
        return None
    trimmed = (pc.ascii_ltrim(column, " ").combine_chunks() for column in table.columns)
    return pa.table([column.dictionary_encode() for column in trimmed], names)


def _open_quote(name: str, row: int) -> SpanwiseError:
    message = tr(
        "{file}, row {row}: a quotation mark opens here and never closes. The file is truncated, "
        "or has a stray quotation mark.",
        file=name,
        row=row,
    )
    return SpanwiseError(message)

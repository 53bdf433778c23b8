"""Tables as CSV and XLSX, in which a user's text stays text."""

import datetime as dt
import io
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.wording import listed

_FORMULA = r"^'*[=+\-@]"
_NUMBER = r"^-[\d.]+(?:e[+-]?\d+)?$"
_XLSX_ROWS = 1_048_575
_WIDEST = 110
TABLES = (".csv", ".xlsx")


@dataclass(frozen=True)
class Sheet:
    name: str
    table: pd.DataFrame
    formats: Mapping[str, str] = field(default_factory=dict)  # Excel number formats, by column
    frozen_columns: int = 0
    # By column, in a workbook: "{a}*2" doubles the row's cell in column a. `table` has the results.
    formulas: Mapping[str, str] = field(default_factory=dict)
    names: Mapping[str, tuple[int, int]] = field(default_factory=dict)  # of cells of `table`
    for_people: bool = False  # a workbook opens on the first such, and writes them last


def csv_bytes(table: pd.DataFrame) -> bytes:
    """UTF-8, with a byte-order mark only where Excel needs one to show the text properly.

    Text that a spreadsheet would run as a formula gets a leading apostrophe, which import removes.
    """
    safe = table.copy()
    for name in table.select_dtypes(include=["object", "str"]):
        safe[name] = _guarded(table[name].astype("str"))
    safe.columns = _guarded(pd.Series(table.columns, dtype="str"))
    text = safe.to_csv(
        index=False, lineterminator="\n", float_format="%.15g", date_format="%Y-%m-%d"
    )
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _guarded(cells: pd.Series) -> pd.Series:
    return cells.mask(cells.str.contains(_FORMULA) & ~cells.str.contains(_NUMBER), "'" + cells)


def xlsx_bytes(*sheets: Sheet) -> bytes:
    from xlsxwriter import Workbook
    from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_rowcol_to_cell

    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#1f5c8b", "font_color": "#ffffff"})
        opening = next((sheet for sheet in sheets if sheet.for_people), None)
        for sheet in sorted(sheets, key=lambda own: own.for_people):
            table = sheet.table
            if len(table) > _XLSX_ROWS:
                raise SpanwiseError(
                    tr("{n:,} rows are too many for Excel. Use a CSV file.", n=len(table))
                )
            page = book.add_worksheet(sheet.name)
            page.freeze_panes(1, sheet.frozen_columns)
            if table.shape[1] > 2 or not sheet.for_people:
                page.autofilter(0, 0, len(table), table.shape[1] - 1)
            if sheet.for_people:
                _for_reading(page, sheet is opening)
            for name, (row, column) in sheet.names.items():
                cell = xl_rowcol_to_cell(row + 1, column, row_abs=True, col_abs=True)
                book.define_name(name, f"={quote_sheetname(sheet.name)}!{cell}")
            places = {name: f"{xl_col_to_name(i)}{{0}}" for i, name in enumerate(table)}
            for column, (name, cells) in enumerate(table.items()):
                dated = pd.api.types.is_datetime64_any_dtype(cells)
                number_format = sheet.formats.get(name, "yyyy-mm-dd" if dated else "General")
                width = _width(name, cells)
                wrap = width == _WIDEST and table.shape[1] <= 2  # a sheet of notes, not a list
                look = {"num_format": number_format, "text_wrap": wrap}
                if sheet.for_people:
                    look |= {"text_wrap": True, "valign": "top"}
                    width = width if wrap else min(width, 70 if width == _WIDEST else 32)
                style = book.add_format(look)
                page.set_column(column, column, width, style)
                page.write_string(0, column, name, heading)
                formula = sheet.formulas.get(name, "").format_map(places)
                for row, (value, empty) in enumerate(
                    zip(cells, cells.isna(), strict=True), start=1
                ):
                    if formula:
                        page.write_formula(row, column, formula.format(row + 1), style, value)
                    elif isinstance(value, str) and value:
                        page.write_string(row, column, value)
                    elif isinstance(value, dt.date) and not empty:
                        page.write_datetime(row, column, value, style)
                    elif not empty:
                        page.write(row, column, value)
    return buffer.getvalue()


def _for_reading(page: Any, opening: bool) -> None:
    """And for printing: across the page, with the headings on each."""
    page.set_tab_color("#1f5c8b")
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.repeat_rows(0)
    if opening:
        page.activate()
        page.set_first_sheet()


def _width(name: str, cells: pd.Series) -> float:
    title = len(name.encode("cp932", "replace")) + 3
    if pd.api.types.is_numeric_dtype(cells):
        return max(title, 15 if cells.astype(float).abs().gt(1e6).any() else 8)
    sizes = [len(str(cell).encode("cp932", "replace")) for cell in cells.head(200)]  # kanji: 2
    return min(max(title, *sizes, 0) + 1, _WIDEST)


def save(path: str | os.PathLike[str], *sheets: Sheet) -> None:
    """As XLSX, or the first sheet as CSV, by the extension."""
    target = Path(path)
    suffix = checked_suffix(target)
    content = xlsx_bytes(*sheets) if suffix == ".xlsx" else csv_bytes(sheets[0].table)
    write_file(target, content)


def write_file(target: Path, content: bytes) -> None:
    """A failure leaves no half file."""
    draft = target.with_name(f".{target.name}.part")
    try:
        try:
            draft.write_bytes(content)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise SpanwiseError(
            tr("{file} cannot be written: {cause}.", file=target, cause=error.strerror)
        ) from None


def checked_suffix(path: Path, allowed: Sequence[str] = TABLES) -> str:
    if path.suffix.lower() not in allowed:
        raise SpanwiseError(
            tr("{file} must end in {endings}.", file=path, endings=listed(allowed, "or"))
        )
    return path.suffix.lower()

"""The paths that only a large file takes, and the limits."""

import io
import zipfile

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spanwise
from benchmarks.simulated_nation import write_inventory
from spanwise import SpanwiseError
from spanwise.inventory.parsing import decoding, delimited, limits, numbers, tables
from spanwise.inventory.parsing.grids import open_grids
from tests.samples import read, workbook

HEADER = "bridge_id,inspection_date,rating\n"
CELLS = [
    "a",
    "7",
    "",
    " ",
    " b ",
    "橋",
    '"c,d"',
    '"e\nf"',
    '"g""h"',
    '""',
    '" i"',
    ' "j"',
    "'k",
    "l'",
]
ODD_CELLS = ['m"n', '"o"p', '"', "\r", "\ufeff", '"\r\n"', "x", "\t"]
cell = st.sampled_from(CELLS * 6 + ODD_CELLS)
row = st.one_of(
    *[st.lists(cell, min_size=3, max_size=3)] * 5, st.lists(cell, max_size=4), st.just([*"xyz"])
)


def lined_up(data):
    try:
        raw = tables.find_table(open_grids("a.csv", data)[0], "xyz".__contains__)
    except SpanwiseError as error:
        return str(error)
    return raw.cells.to_dict("split"), raw.problems


@settings(max_examples=120)
@given(st.lists(row, max_size=12), st.sampled_from(["\n", "\r\n"]), st.integers(1, 40))
def test_blocks_give_exactly_what_the_csv_module_gives_for_the_whole(rows, end, block):
    top = f"x,y,z{end}" + f"1,2,3{end}" * 50
    body = "".join(",".join(cells) + end for cells in rows)
    careful = lined_up((top + body).encode())
    with pytest.MonkeyPatch.context() as patch:
        blocks = decoding._whole_lines
        patch.setattr(decoding, "_BLOCK_BYTES", block)
        patch.setattr(
            decoding,
            "_whole_lines",
            lambda data, encoding: iter([top, *blocks(data[len(top) :], encoding)]),
        )
        assert lined_up((top + body).encode()) == careful


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp932"])
def test_an_inventory_reads_the_same_with_every_quick_path_turned_off(
    tmp_path, monkeypatch, encoding
):
    write_inventory(tmp_path / "a.csv", 600)
    data = (tmp_path / "a.csv").read_text().replace("Creek", "城山川").encode(encoding)
    regular, taken = delimited._regular_rows, []
    with monkeypatch.context() as patch:
        patch.setattr(decoding, "_BLOCK_BYTES", 50_001)
        patch.setattr(delimited, "_regular_rows", lambda *a: taken.append(regular(*a)) or taken[-1])
        quick = read(data)
    assert sum(table is not None for table in taken) > 5
    monkeypatch.setattr(delimited, "_regular_rows", lambda *_: None)
    monkeypatch.setattr(
        numbers,
        "plain_numbers",
        lambda texts, _: pd.Series(float("nan"), texts.index).to_numpy(copy=True),
    )
    careful = read(data)
    pd.testing.assert_frame_equal(quick.rows, careful.rows, check_exact=True)
    pd.testing.assert_frame_equal(quick.extras, careful.extras)
    assert quick.problems == careful.problems != []


def test_a_file_past_the_limit_is_refused_before_it_is_read(store, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 10**6)
    with pytest.raises(SpanwiseError, match="2,001 MB, and the limit is 2,000 MB"):
        spanwise.import_files(store, [tmp_path / "huge.csv"])


def far_cell():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "bridge_id", "stray"
    book.save(buffer)
    return buffer.getvalue()


def stating_a_size_of(size):
    buffer = io.BytesIO(workbook([HEADER.split(","), ["A", 2020, 7]]))
    with zipfile.ZipFile(buffer, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 100_000)
        archive.getinfo("xl/padding.xml").file_size = size
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: HEADER + "\n" * limits.ROWS, "20,000,001 rows"),
        (lambda: HEADER.strip() + ",x" * 5000 + "\nA,2020,7\n", "5,003 columns"),
        (lambda: HEADER + f"A,2020,7\n{'B' * 140_000},2020,7\n", "row 3: a cell is longer"),
        (far_cell, "reaches to cell XFD1048576"),
        (lambda: stating_a_size_of(2_100_000_000), "unpacks to 2,100 MB"),
        (lambda: stating_a_size_of(10), "damaged"),
    ],
)
def test_each_limit_is_named_when_it_is_passed(content, cause):
    with pytest.raises(SpanwiseError, match=cause):
        read(content())

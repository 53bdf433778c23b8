"""Small invented inputs, shared by the tests."""

import io

import numpy as np
import openpyxl
import pandas as pd
from PIL import Image

from spanwise.deck.histories import UNRATED, Histories
from spanwise.inventory.opening import SourceFile
from spanwise.inventory.options import ImportOptions
from spanwise.inventory.reading import read_files
from spanwise_data.decks import simulate_grades

NBI_YEARS = np.array([3.0, 7, 16, 18, 22, 25, 25, 25, 25])


def read(content, name="decks.csv", **options):
    """The one table in a file, checked. Raises what the import would."""
    data = content.encode() if isinstance(content, str) else content
    batch = read_files([SourceFile(name, data)], ImportOptions(**options))
    if batch.errors:
        raise batch.errors[0]
    [table] = batch.tables
    return table


def understood(content, **options):
    """A file's rows and further columns, whatever rows of the file they came from."""
    table = read(content, **options)
    rows = table.rows.join(table.extras).reset_index(drop=True)
    return rows.astype(dict.fromkeys(rows.select_dtypes("category"), "str"))


def workbook(*sheets, merged=()):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(buffer)
    return buffer.getvalue()


def histories(rows, covariates=(), first_grade=1):
    """From simulated rows, without going through a store."""
    size, time = len(rows), rows["inspection_date"].to_numpy(float) + 0.5
    span = pd.factorize(rows["bridge_id"])[0]
    grade = rows["rating"] - first_grade if "rating" in rows else pd.Series(UNRATED, rows.index)

    def column(name, default):
        return rows[name].to_numpy(float) if name in rows else np.full(size, default)

    return Histories(
        span.max() + 1,
        span,
        time,
        grade.to_numpy(int),
        column("damage_count", np.nan),
        column("damage_area_m2", np.nan),
        column("deck_area_m2", 300.0),
        column("year_built", 1980.0) + 0.5,
        np.ones(size, bool),
        np.zeros(size, int),
        np.zeros(size, int),
        np.ones(size, bool),
        rows[list(covariates)].reset_index(drop=True),
    )


def markov_rows(decks, years_in_grade, seed=0, effect=0.0, visits=6):
    """Ratings from 1 (best), at uneven intervals. `salt` multiplies the pace by exp(effect)."""
    rng = np.random.default_rng(seed)
    built = rng.integers(1960, 2000, decks)
    years = 2000 + rng.integers(1, 5, (decks, visits)).cumsum(axis=1)
    salt = rng.integers(0, 2, decks)
    stays = np.outer(np.exp(-effect * (salt - 0.5)), years_in_grade)
    return pd.DataFrame(
        {
            "bridge_id": np.repeat([f"B{i:04d}" for i in range(decks)], visits),
            "inspection_date": years.ravel(),
            "year_built": built.repeat(visits),
            "deck_area_m2": rng.uniform(100, 900, decks).round().repeat(visits),
            "rating": 1 + simulate_grades(stays, years - built[:, None], rng).ravel(),
            "salt": salt.repeat(visits),
        }
    )


def nbi_scale_rows(decks=200, seed=0):
    rows = markov_rows(decks, NBI_YEARS, seed)
    return rows.assign(rating=10 - rows["rating"]).drop(columns="salt")


NBI_HEADER = (
    "STATE_CODE_001,STRUCTURE_NUMBER_008,RECORD_TYPE_005A,FEATURES_DESC_006A,FACILITY_CARRIED_007,"
    "LAT_016,LONG_017,YEAR_BUILT_027,ADT_029,OPEN_CLOSED_POSTED_041,STRUCTURE_LEN_MT_049,"
    "DECK_WIDTH_MT_052,DECK_COND_058,SUPERSTRUCTURE_COND_059,CULVERT_COND_062,DATE_OF_INSPECT_090,"
    "YEAR_RECONSTRUCTED_106,PERCENT_ADT_TRUCK_109,SCOUR_CRITICAL_113\r\n"
)


def nbi_row(number, date="615", deck=7, girders=7, culvert="N", state=24, **other):
    given = {"kind": 1, "over": "CREEK  ", "lat": "39153000", "status": "A", "scour": 8} | other
    return (
        f"{state},{number:>15},{given['kind']},'{given['over']}','MAIN ST ',{given['lat']},"
        f"076300000,1970,2000,{given['status']},20,10.5,{deck},{girders},{culvert},{date},0,10,"
        f"{given['scour']}\r\n"
    )


def nbi_file(*rows):
    return NBI_HEADER + "".join(rows)


HOSTILE_NAMES = [
    "'; DROP TABLE imports; --",
    '#read("/etc/hostname") *a* $x$ ]',
    "=1+1",
    "@SUM(1) {0} %s \\",
    "![x](http://127.0.0.1:9/a.png) **b** :red[c] $d$",
    "<img src=http://127.0.0.1:9/b.png>",
    "http://127.0.0.1:9",
]


def picture(form="JPEG", size=(400, 300), **options):
    Image.radial_gradient("L").resize(size).save(buffer := io.BytesIO(), form, **options)
    return buffer.getvalue()

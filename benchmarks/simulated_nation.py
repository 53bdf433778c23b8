"""A simulated inventory of any size, with 7 or 8 inspections of each bridge."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spanwise_data.decks import simulate_grades

YEARS_IN_GRADE = np.array([3.0, 7, 16, 18, 22, 25, 25, 25, 25])


def write_inventory(path: Path, bridges: int, seed: int = 0) -> int:
    """A CSV of 14 columns on the NBI scale, as an export would be. Returns its number of rows.

    Rows are in order of date, not of bridge. A tenth of the names need quotes, and one row in a
    thousand has a date or an area that cannot be read.
    """
    rng = np.random.default_rng(seed)
    built = rng.integers(1930, 1996, bridges)
    years = 1998 + rng.integers(2, 4, (bridges, 8)).cumsum(axis=1)
    steel = rng.random(bridges) < 0.4
    stays = np.outer(np.where(steel, 0.8, 1.1), YEARS_IN_GRADE)
    rating = 9 - simulate_grades(stays, years - built[:, None], rng)
    bridge, visit = np.nonzero((np.arange(8) < 7) | (np.arange(bridges)[:, None] % 7 == 0))
    day = (years[bridge, visit] - 1970).astype("datetime64[Y]").astype("datetime64[D]")
    day += rng.integers(0, 365, len(day))
    order = np.argsort(day, kind="stable")
    bridge, visit, day = bridge[order], visit[order], day[order]

    def text(*parts: object) -> pa.Array:
        cells = [p if isinstance(p, str) else pa.array(p).cast(pa.string()) for p in parts]
        return pc.binary_join_element_wise(*cells, "")

    def spoiled(cells: pa.Array, mistake: str) -> pa.Array:
        return pc.if_else(rng.random(len(cells)) < 0.0005, mistake, cells)

    number = np.arange(bridges)
    name = text("Route ", number % 900, " over Creek ", number)
    traffic = rng.lognormal(7.5, 1.4, bridges).clip(10, 2e5)
    fixed = {
        "bridge_id": text("SIM-", rng.permutation(bridges) + 1_000_000),
        "name": pc.if_else(number % 10 == 0, text('"', name, ', east"'), name),
        "owner": text("Agency ", number % 12),
        "region": text("Region ", number % 47),
        "year_built": text(built),
        "deck_area_m2": text(rng.lognormal(5.5, 0.9, bridges).round(1)),
        "latitude": text(rng.uniform(30, 48, bridges).round(6)),
        "longitude": text(rng.uniform(-122, -72, bridges).round(6)),
        "heavy_traffic": text((0.1 * traffic).astype(int)),
        "detour_km": text(rng.integers(1, 40, bridges)),
        "material": pa.array(np.where(steel, "steel", "concrete")),
    }
    columns = {name: cells.take(bridge) for name, cells in fixed.items()} | {
        "traffic": text((traffic[bridge] * 1.02**visit).astype(int)),
        "inspection_date": spoiled(text(day), "pending"),
        "rating": text(rating[bridge, visit]),
    }
    columns["deck_area_m2"] = spoiled(columns["deck_area_m2"], "see plans")
    with path.open("w", encoding="utf-8") as file:
        print(",".join(columns), file=file)
        for batch in pa.table(columns).to_batches(100_000):
            print(
                "\n".join(pc.binary_join_element_wise(*batch.columns, ",").to_pylist()), file=file
            )
    return len(bridge)

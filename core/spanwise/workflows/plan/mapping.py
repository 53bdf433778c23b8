"""Where the bridges are: what a map can draw of them, and the ranking as GeoJSON."""

import os
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.atlas import Area
from spanwise.notes import translatable
from spanwise.planning.phrases import first_true
from spanwise.planning.ranking.tiers import (
    COMMITTED,
    NO_DATA,
    RANKED,
    RETIRED,
    SAFETY,
    UNCONFIRMED,
    work_pays,
)
from spanwise.planning.scope import Where
from spanwise.reports.geojson import geojson_bytes
from spanwise.reports.ranking import COLUMNS
from spanwise.reports.tables import checked_suffix, write_file
from spanwise.workflows.plan.overview import Selection
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.ranking import priorities
from spanwise.workflows.plan.scenarios import programme_years
from spanwise.workflows.snapshot import Progress, StorePath, open_filled_store, quietly

PAYS = translatable("ranked, and work pays")
PRIORITIES = (SAFETY, COMMITTED, PAYS, RANKED, UNCONFIRMED, NO_DATA, RETIRED)
MOST_POINTS = 6000
POINTS_AMONG_GROUPS = 1000
_CELLS_ACROSS = 40
_DEGREES = "latitude", "longitude"
_DRAWN = "rank", "bridge_id", "name", "tier", "action", "action_return", "lowest_rating"
_STRAY_SHARE = 0.02  # the most that can be left out of the frame on each side
_LEAST_REACH, _LEAST_MARGIN = 0.2, 0.01  # degrees


@dataclass(frozen=True)
class MapView:
    """Where there are too many to draw, `points` has the first and `groups` counts them all."""

    points: pd.DataFrame  # rows of the ranking, with their position, priority and programme_year
    groups: pd.DataFrame  # latitude, longitude, bridges, safety, and the fields of an Area
    placed: int
    unplaced: int
    safety: int  # of the placed
    hot_spot: tuple[str, int] | None  # the region with most of those, and how many
    frame: Area  # what the map opens on
    beyond: int  # of the placed, the strays outside it


def has_position(table: pd.DataFrame) -> pd.Series:
    """0, 0 is how many inventories write that there is none."""
    latitude, longitude = table["latitude"], table["longitude"]
    return latitude.notna() & longitude.notna() & ((latitude != 0) | (longitude != 0))


def map_view(
    ranked: Priorities,
    selection: Selection,
    area: Area | None = None,
    years: pd.Series | None = None,
) -> MapView:
    """`years` is a programme's year for each funded bridge. Funded bridges are drawn first."""
    chosen = selection.positions(ranked)
    rows = ranked.order.rows[chosen]
    places = pd.DataFrame({name: ranked.by_id[name].to_numpy()[rows] for name in _DEGREES})
    places["safety"] = ranked.merits.of_tier(SAFETY)[rows]
    known = shown = has_position(places)
    if area:
        shown = known & _within(places, area)
    places, chosen, rows = places[shown], chosen[shown], rows[shown]
    crowded = len(places) > MOST_POINTS
    if crowded and years is not None:
        chosen = chosen[np.argsort(~ranked.by_id.index.isin(years.index)[rows], kind="stable")]
    points = _located(ranked, chosen[:POINTS_AMONG_GROUPS] if crowded else chosen, years, _DRAWN)
    tier = points["tier"]
    kinds = {PAYS: work_pays(points)} | {t: tier == t for t in PRIORITIES[:2]}
    points["priority"] = first_true(kinds | {t: tier == t for t in PRIORITIES[3:]}, RANKED)
    unsafe = ranked.by_id["region"].iloc[rows[places["safety"]]]
    by_region, frame = unsafe.value_counts(), frame_of(places)
    return MapView(
        points,
        _groups(places if crowded else places.iloc[:0], frame),
        len(places),
        int((~known).sum()),
        len(unsafe),
        (by_region.index[0], int(by_region.iloc[0])) if len(by_region) > 1 else None,
        frame,
        int((~_within(places, frame)).sum()),
    )


def frame_of(places: pd.DataFrame) -> Area:
    """Around the bridges, less the few that lie far beyond all the rest."""
    degrees = places[list(_DEGREES)].to_numpy()
    if not len(degrees):
        return Area(-60, 75, -180, 180)
    low, high = np.quantile(degrees, [_STRAY_SHARE, 1 - _STRAY_SHARE], axis=0, method="nearest")
    reach = max(0.3 * (high - low).max(), _LEAST_REACH)
    near = degrees[((degrees >= low - reach) & (degrees <= high + reach)).all(axis=1)]
    low, high = near.min(axis=0), near.max(axis=0)
    margin = max(0.04 * (high - low).max(), _LEAST_MARGIN)
    (south, west), (north, east) = (low - margin).tolist(), (high + margin).tolist()
    return Area(south, north, west, east)


def _within(places: pd.DataFrame, area: Area) -> pd.Series:
    across = places["longitude"].between(area.west, area.east)
    return across & places["latitude"].between(area.south, area.north)


def features(ranked: Priorities, selection: Selection, years: pd.Series | None = None) -> bytes:
    """The chosen bridges as GeoJSON, however many they are."""
    return geojson_bytes(_located(ranked, selection.positions(ranked), years))


@public
def export_map(
    store: StorePath,
    path: str | os.PathLike[str],
    horizon: int = 10,
    as_of: int | None = None,
    *,
    scenario: str | None = None,
    where: Where = None,
    progress: Progress = quietly,
) -> pd.DataFrame:
    """Write the ranking as GeoJSON.

    Parameters
    ----------
    path : path
        The file to write.
    scenario : str, optional
        A saved scenario, whose years of work are added.

    Returns
    -------
    DataFrame
        The rows that were written.

    Examples
    --------
    >>> rows = spanwise.export_map("demo.duckdb", "bridges.geojson")
    """
    checked_suffix(Path(path), (".geojson", ".json"))
    snapshot = open_filled_store(store)
    years = None if scenario is None else programme_years(store, scenario)
    ranked = priorities(snapshot, horizon, as_of, 0, progress, where)
    table = _located(ranked, np.arange(len(ranked)), years)
    write_file(Path(path), geojson_bytes(table))
    return table


def _located(
    ranked: Priorities,
    positions: np.ndarray,
    years: pd.Series | None,
    columns: Collection[str] = COLUMNS,
) -> pd.DataFrame:
    table = ranked.rows(positions, *columns, *_DEGREES).set_axis(positions)
    places = table[list(_DEGREES)]
    table[list(places)] = places.where(has_position(places), axis=0).to_numpy()
    if years is not None:
        table["programme_year"] = (
            table["bridge_id"].map(years.groupby(level=0).min()).astype("Int64")
        )
    return table.assign(data="simulated") if ranked.about.simulated else table


def _groups(places: pd.DataFrame, frame: Area) -> pd.DataFrame:
    """By the square of a grid, each at the centre of its bridges."""
    north, east = (places[name].to_numpy() // (frame.across / _CELLS_ACROSS) for name in _DEGREES)
    return (
        places.groupby((north * 1e7 + east).astype(np.int64))
        .agg(
            latitude=("latitude", "mean"),
            longitude=("longitude", "mean"),
            bridges=("safety", "size"),
            safety=("safety", "sum"),
            south=("latitude", "min"),
            north=("latitude", "max"),
            west=("longitude", "min"),
            east=("longitude", "max"),
        )
        .reset_index(drop=True)
    )

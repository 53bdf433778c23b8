import json

import numpy as np
import pandas as pd
import pytest
import shapely

import spanwise
from spanwise import atlas
from spanwise.cli.main import main
from spanwise.workflows.plan import mapping
from spanwise.workflows.plan.overview import Selection
from spanwise.workflows.plan.ranking import priorities
from spanwise.workflows.snapshot import open_store

NAME = 'ｶﾞｰﾄﾞ橋 "1"\u2028</script>'
BRIDGES = pd.DataFrame(
    {
        "bridge_id": ["007", "B", "C", "D", "E"],
        "name": [NAME, "Mill", None, None, None],
        "inspection_date": 2024,
        "rating": [2, 5, 6, 8, 8],
        "latitude": [36.25, 36.26, 40, 0, None],
        "longitude": [137.97, 137.98, 141, 0, None],
    }
)


@pytest.fixture
def ranked(store, load):
    load(BRIDGES, scale="nbi")
    return priorities(open_store(store), 10, None)


def test_geojson_has_longitude_first_and_keeps_bridges_without_a_position(ranked, store, tmp_path):
    path = tmp_path / "bridges.geojson"
    assert main(["map", "--store", str(store), "--out", str(path)]) == 0
    features = json.loads(path.read_bytes(), parse_constant=pytest.fail)["features"]
    assert features[0]["geometry"] == {"type": "Point", "coordinates": [137.97, 36.25]}
    first, row = features[0]["properties"], ranked.ranking.table.iloc[0]
    assert (first["bridge_id"], first["name"], first["beta"]) == ("007", row["name"], None)
    assert first["score"] == pytest.approx(row["score"])
    assert [feature["geometry"] for feature in features[3:]] == [None, None]


def test_the_map_takes_the_lists_filters_and_searches_across_widths(ranked):
    view = mapping.map_view(ranked, Selection())
    assert (view.placed, view.unplaced, view.safety, len(view.groups)) == (3, 2, 1, 0)
    for selection, expected in [
        (Selection("ガード"), ["007"]),
        (Selection("ｍＩＬＬ b"), ["B"]),
        (Selection(ratings=["6", "8"]), ["C"]),
    ]:
        assert mapping.map_view(ranked, selection).points["bridge_id"].tolist() == expected


def test_a_crowded_map_counts_every_bridge_and_a_group_opens_to_its_own(ranked, monkeypatch):
    monkeypatch.setattr(mapping, "MOST_POINTS", 2)
    monkeypatch.setattr(mapping, "POINTS_AMONG_GROUPS", 1)
    view = mapping.map_view(ranked, Selection())
    assert view.points["bridge_id"].tolist() == ["007"]
    assert view.groups["bridges"].tolist() == [2, 1]
    area = mapping.Area(*view.groups.loc[0, ["south", "north", "west", "east"]])
    assert mapping.map_view(ranked, Selection(), area).points["bridge_id"].tolist() == ["007", "B"]
    funded = mapping.map_view(ranked, Selection(), years=pd.Series({"C": 2031})).points
    assert funded[["bridge_id", "programme_year"]].to_numpy().tolist() == [["C", 2031]]


def test_a_few_strays_do_not_widen_the_frame():
    rng = np.random.default_rng(0)
    state = rng.uniform([38, -79.5], [39.7, -75], (500, 2))
    places = np.concatenate([state, [[3.9, -76], [39, -7.6], [39, 76]]])
    frame = mapping.frame_of(pd.DataFrame(places, columns=["latitude", "longitude"]))
    assert 37.7 < frame.south < 38 and 39.7 < frame.north < 40
    assert -79.8 < frame.west < -79.5 and -75 < frame.east < -74.7


@pytest.mark.parametrize(
    ("area", "town", "sea"),
    [
        (atlas.Area(37, 40, -80, -74), (-76.61, 39.33), (-76.2, 38.0)),  # Baltimore, Chesapeake Bay
        (atlas.Area(34, 38, 136, 141), (137.97, 36.24), (139.85, 35.5)),  # 松本, Tokyo Bay
    ],
)
def test_the_coast_has_the_town_on_land_and_the_bay_off_it(area, town, sea):
    points = atlas.outlines(area).land
    rings = np.split(points, np.flatnonzero(np.isnan(points[:, 0])))
    land = [shapely.Polygon(ring[1:]) for ring in rings if len(ring) > 4]
    assert [shapely.contains_xy(land, *place).any() for place in (town, sea)] == [True, False]


def test_a_county_has_its_name_and_its_number_still_finds_it(store, load):
    regions = ["MD county 033", "MD county 510", "LA county 071", "MD county 999", "North"]
    load(BRIDGES.assign(region=regions), scale="nbi")
    assert spanwise.rank(store).table.sort_values("bridge_id")["region"].tolist() == [
        *("Prince George's County, MD", "Baltimore City, MD", "Orleans Parish, LA", *regions[3:])
    ]
    for name in ("MD county 033", "Prince George's County, MD"):
        assert spanwise.rank(store, where=[f"region={name}"]).table["bridge_id"].tolist() == ["007"]

import json
from dataclasses import replace

import pytest

from odmts_core.exports.geojson_file import geojson_bytes
from tests.exports import town


def features(story, kind):
    collection = json.loads(geojson_bytes(story), parse_constant=pytest.fail)
    assert set(collection) == {"type", "features"}, "RFC 7946 has no crs"
    assert collection["type"] == "FeatureCollection"
    assert {feature["type"] for feature in collection["features"]} == {"Feature"}
    return [each for each in collection["features"] if each["properties"]["kind"] == kind]


def test_points_have_longitude_first_and_names_as_typed():
    hubs = {hub["properties"]["stop_id"]: hub for hub in features(town.story(), "hub")}
    assert {hub: each["properties"]["name"] for hub, each in hubs.items()} == town.NAMES
    lon, lat = town.CASE.stops.set_index("stop_id").loc["D", ["lon", "lat"]]
    assert hubs["D"]["geometry"] == {
        "type": "Point",
        "coordinates": pytest.approx([lon, lat], abs=1e-6),
    }
    assert [stop["properties"]["stop_id"] for stop in features(town.story(), "stop")] == ["007"]


def test_legs_and_lines_match_the_run():
    story = town.story()
    place = {
        h["properties"]["stop_id"]: h["geometry"]["coordinates"] for h in features(story, "hub")
    }
    legs = {
        (f["properties"]["origin"], f["properties"]["destination"]): f
        for f in features(story, "leg")
    }
    assert set(legs) == {*town.LEGS, ("D", "E")}
    assert legs["D", "E"]["properties"]["mode"] == "rail"
    assert legs["A", "B"]["geometry"]["coordinates"] == [place["A"], place["B"]]
    assert legs["A", "B"]["properties"]["riders"] == 20
    invested = sum(leg["properties"]["investment"] for leg in legs.values())
    assert invested == pytest.approx(story.design.investment)
    drawn = sorted(line["geometry"]["coordinates"] for line in features(story, "line"))
    assert drawn == sorted([place[hub] for hub in hubs] for hubs in ("ABCA", "CDC"))


def test_a_comparison_names_the_design_of_each_line():
    designs = [line["properties"]["design"] for line in features(town.comparison(), "line")]
    assert designs == ["=A1", "=A1", "<u>Lean</u>"]
    assert len(features(town.comparison(), "hub")) == 5


def test_a_leg_is_cut_at_the_antimeridian():
    stops = town.CASE.stops
    across = replace(town.CASE, stops=stops.assign(lon=(stops["lon"] + 359.95) % 360 - 180))
    geometry = features(town.story(case=across), "leg")[0]["geometry"]
    west, east = geometry["coordinates"]
    assert geometry["type"] == "MultiLineString"
    assert (west[0][0], west[-1], east[0]) == (179.95, [180, 0], [-180, 0])

"""Rail stations and legs from a feed's timetable, for one day and period."""

import datetime
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from odmts_core.importers.choices import Choices, period_text
from odmts_core.importers.gtfs_calendar import Calendar
from odmts_core.importers.gtfs_feed import Feed
from odmts_core.model.errors import InputError
from odmts_core.readers.columns import Columns

# Tram, metro, rail, cable tram, funicular and monorail, then the extended codes for the same.
_RAIL_TYPES = [0, 1, 2, 5, 7, 12, *range(100, 118), *range(400, 406), *range(900, 907), 1400]
_DAY = 86400


@dataclass(frozen=True)
class Timetable:
    day: datetime.date
    stations: pd.DataFrame
    """stop_id, trains (calls in the period), interchange (lines meet or part there)."""
    legs: pd.DataFrame
    """Every pair of stations that one train joins, since a through rider waits only once."""


def read_timetable(feed: Feed, station_of: dict[str, str], choices: Choices) -> Timetable | None:
    """None if the feed has no rail, or lacks the tables to tell."""
    routes = feed.columns("routes", "route_id route_type")
    rail = (
        routes.text("route_id")[np.isin(routes.numbers("route_type"), _RAIL_TYPES)]
        if routes
        else []
    )
    if routes and not len(rail):
        feed.report.notice(f"{feed.label} has no rail routes, so it gives only stops.")
        return None
    trips = feed.frame("trips", "route_id service_id trip_id") if routes else None
    calls = None
    if trips is not None:
        trips = trips[trips["route_id"].isin(rail)].drop_duplicates("trip_id")
        calls = _calls(feed, trips, station_of)
    if trips is None or calls is None or calls.empty:
        feed.report.notice(
            f"{feed.label} has no rail timetable (routes.txt, trips.txt and stop_times.txt), so it "
            "gives only stops."
        )
        return None
    calendar = Calendar(feed, trips)
    day = choices.day or calendar.usual_day()
    when = f"{day:%A} {day}, {period_text(choices.period)}"
    if calendar.span is None:
        when = period_text(choices.period)
        feed.report.notice(f"{feed.label} has no calendar, so every trip was taken to run.")
    calls = calls.merge(_runs(feed, calls, trips, calendar, day))
    leaves = calls["departure"] + calls["shift"]
    calls["in_period"] = (leaves >= choices.period[0]) & (leaves < choices.period[1])
    legs = _legs(calls, (choices.period[1] - choices.period[0]) / 60)
    if legs.empty:
        span = " Its timetable runs from {} to {}.".format(*calendar.span) if calendar.span else ""
        raise InputError(
            f"{feed.label} has no trains on {when}.{span} Choose another day or period."
        )
    feed.report.notice(f"{feed.label}: rail times and headways are those of {when}.")
    return Timetable(day, _stations(calls), legs)


def _calls(feed: Feed, trips: pd.DataFrame, station_of: dict[str, str]) -> pd.DataFrame | None:
    """Each rail trip's stations in order, with times in seconds."""
    columns = feed.columns(
        "stop_times",
        "trip_id stop_id stop_sequence",
        "arrival_time departure_time pickup_type drop_off_type",
    )
    if columns is None:
        return None
    on_rail = columns.text("trip_id").isin(trips["trip_id"])
    columns.table = replace(columns.table, cells=columns.table.cells[on_rail])
    arrival, departure = _clock(columns, "arrival_time"), _clock(columns, "departure_time")
    calls = pd.DataFrame(
        {
            "trip_id": columns.text("trip_id"),
            "stop_id": columns.text("stop_id").map(station_of),
            "order": columns.numbers("stop_sequence"),
            "arrival": arrival.fillna(departure),
            "departure": departure.fillna(arrival),
            "boards": columns.numbers("pickup_type", blank=True) != 1,
            "alights": columns.numbers("drop_off_type", blank=True) != 1,
        }
    )
    feed.report.raise_problems()
    calls = _interpolated(calls.sort_values(["trip_id", "order"]))
    if (lost := calls.isna().any(axis=1)).any():
        feed.report.notice(
            f"{columns.label}: left out {lost.sum():,} call(s) with no time or an unknown stop."
        )
    return calls[~lost]


def _clock(columns: Columns, name: str) -> pd.Series:
    """Seconds from the start of the service day, which may run past 24:00."""
    cells = columns.text(name)
    codes, times = cells.factorize()
    parts = (
        pd.Series(times).str.extract(r"^([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?$").astype(float)
    )
    seconds = pd.Series((parts[0] * 3600 + parts[1] * 60 + parts[2].fillna(0)).to_numpy()[codes])
    seconds = seconds.set_axis(cells.index)
    columns.complain(name, seconds.isna() & (cells != ""), "is not a time. Write it like 25:10:00.")
    return seconds


def _interpolated(calls: pd.DataFrame) -> pd.DataFrame:
    """Space the calls that have no time evenly between those that have."""
    place = pd.Series(np.arange(len(calls), dtype=float), calls.index)
    timed = calls.assign(place=place.where(calls["arrival"].notna())).groupby("trip_id")
    before, after = timed[["place", "departure"]].ffill(), timed[["place", "arrival"]].bfill()
    along = (place - before["place"]) / (after["place"] - before["place"])
    guess = before["departure"] + along * (after["arrival"] - before["departure"])
    return calls.fillna({"arrival": guess, "departure": guess})


def _runs(
    feed: Feed, calls: pd.DataFrame, trips: pd.DataFrame, calendar: Calendar, day: datetime.date
) -> pd.DataFrame:
    """trip_id, shift, run: each train that may be out on `day`, and what to add to its times."""
    shifts = trips[["trip_id", "service_id"]].assign(shift=0.0)
    if columns := feed.columns("frequencies", "trip_id start_time end_time headway_secs"):
        start, end = _clock(columns, "start_time"), _clock(columns, "end_time")
        headway = columns.numbers("headway_secs")
        columns.complain("headway_secs", headway < 1, "is under a second. Correct it.")
        for name in ("start_time", "end_time"):
            columns.complain(name, columns.text(name) == "", "is empty. Fill it in.")
        feed.report.raise_problems()
        first = calls.groupby("trip_id")["departure"].first()
        repeats = [
            (trip, leaves - first[trip])
            for trip, *span in zip(columns.text("trip_id"), start, end, headway, strict=True)
            if trip in first
            for leaves in np.arange(*span)
        ]
        repeated = pd.DataFrame(repeats, columns=["trip_id", "shift"]).astype({"trip_id": "str"})
        once = shifts[~shifts["trip_id"].isin(repeated["trip_id"])]
        shifts = pd.concat([once, repeated.merge(trips[["trip_id", "service_id"]])])
    days = [
        shifts[shifts["service_id"].isin(calendar.services(day + datetime.timedelta(offset)))]
        for offset in (-1, 0, 1)
    ]
    runs = pd.concat(
        each.assign(shift=each["shift"].astype(float) + (offset - 1) * _DAY)
        for offset, each in enumerate(days)
    )
    return runs[["trip_id", "shift"]].assign(run=np.arange(len(runs)))


def _legs(calls: pd.DataFrame, period_minutes: float) -> pd.DataFrame:
    starts = calls.loc[
        calls["in_period"] & calls["boards"], ["run", "stop_id", "order", "departure"]
    ]
    ends = calls.loc[calls["alights"], ["run", "stop_id", "order", "arrival"]]
    rides = starts.merge(ends, on="run", suffixes=("", "_end"))
    rides = rides[
        (rides["order"] < rides["order_end"]) & (rides["stop_id"] != rides["stop_id_end"])
    ]
    rides = rides.rename(columns={"stop_id": "origin", "stop_id_end": "destination"})
    rides["minutes"] = (rides["arrival"] - rides["departure"]).clip(lower=0) / 60
    by_train = rides.groupby(["origin", "destination", "run"])["minutes"].min()
    legs = by_train.groupby(["origin", "destination"]).agg(time_min="median", headway_min="size")
    return legs.assign(headway_min=period_minutes / legs["headway_min"]).round(2).reset_index()


def _stations(calls: pd.DataFrame) -> pd.DataFrame:
    calls = calls.sort_values(["run", "order"])
    steps = calls.assign(next=calls.groupby("run")["stop_id"].shift(-1))
    steps = steps[steps["in_period"] & steps["next"].notna() & (steps["stop_id"] != steps["next"])]
    both_ways = pd.concat(
        [
            steps[["stop_id", "next"]],
            steps[["next", "stop_id"]].set_axis(["stop_id", "next"], axis=1),
        ]
    )
    neighbours = both_ways.groupby("stop_id")["next"].nunique()
    trains = calls.groupby("stop_id")["in_period"].sum().reindex(neighbours.index)
    return pd.DataFrame({"trains": trains, "interchange": neighbours > 2}).reset_index()

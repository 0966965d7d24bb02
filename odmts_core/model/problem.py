"""A case and a scenario turned into the arrays that routing and solving work on."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from odmts_core.model.arrays import TOLERANCE, Bools, Floats, Ints
from odmts_core.model.case import Case
from odmts_core.model.demand import Demand, split_demand
from odmts_core.model.scenario import Scenario
from odmts_core.model.travel import Travel


@dataclass(frozen=True, eq=False)
class Feeders:
    """Shuttle rides between the hubs and one end of every trip.

    Arrays are [place, hub], where the places are the distinct stops at that end.
    """

    place: Ints
    """[trip]: the trip's row in the other arrays."""
    allowed: Bools
    distance: Floats
    seconds: Floats
    rides: Ints
    """0 where the place is the hub itself, else 1."""


@dataclass(frozen=True, eq=False)
class Problem:
    """Everything that does not depend on the design. Distances are in the scenario's unit."""

    case: Case
    scenario: Scenario
    demand: Demand
    trips: pd.DataFrame
    """origin, destination, income_class, existing, latent: the order of every [trip] array."""
    existing: Floats
    latent: Floats
    alpha: Floats
    max_transfers: Floats
    direct_distance: Floats
    direct_seconds: Floats
    direct_allowed: Bools
    car: Floats
    """[trip]: the weighted cost of driving."""
    access: Feeders
    egress: Feeders
    leg_distance: Floats
    """[hub, hub], like the arrays below."""
    leg_seconds: Floats
    """Riding a bus leg, with the wait."""
    leg_investment: Floats
    """Money, unweighted."""
    rail_seconds: Floats
    """Riding a rail leg, with the wait. inf where there is none."""

    @property
    def hubs(self) -> tuple[str, ...]:
        return self.case.hubs

    @property
    def rider_rate(self) -> float:
        """The weighted cost to the rider of a unit of shuttle distance."""
        return self.scenario.weigh((1 - self.scenario.subsidy) * self.scenario.shuttle_cost, 0)

    @property
    def agency_rate(self) -> float:
        """The weighted cost to the agency of a unit of shuttle distance."""
        return self.scenario.weigh(self.scenario.subsidy * self.scenario.shuttle_cost, 0)


def prepare(case: Case, scenario: Scenario, demand: Demand | str = Demand.ALL) -> Problem:
    """Work out all that designs share. Raises `InputError` if the travel table has gaps."""
    demand = Demand(demand)
    trips = split_demand(case, scenario, demand)
    travel = Travel(case, scenario)
    hubs = np.flatnonzero(case.stops["is_hub"])
    origin = case.stop_index.get_indexer(trips["origin"])
    destination = case.stop_index.get_indexer(trips["destination"])
    direct_distance, direct_seconds = travel.between(origin, destination)
    leg_distance, leg_seconds = travel.between(hubs[:, None], hubs[None, :])
    access = _feeders(travel, scenario, origin, hubs, to_hub=True)
    egress = _feeders(travel, scenario, destination, hubs, to_hub=False)
    travel.check_complete()
    classes = trips["income_class"]
    return Problem(
        case=case,
        scenario=scenario,
        demand=demand,
        trips=trips,
        existing=trips["existing"].to_numpy(float),
        latent=trips["latent"].to_numpy(float),
        alpha=classes.map(dict(scenario.alpha)).astype(float).fillna(1.0).to_numpy(),
        max_transfers=(
            classes.map(dict(scenario.max_transfers)).astype(float).fillna(np.inf).to_numpy()
        ),
        direct_distance=direct_distance,
        direct_seconds=direct_seconds,
        direct_allowed=direct_distance <= scenario.shuttle_range + TOLERANCE,
        car=scenario.weigh(scenario.car_cost * direct_distance, direct_seconds),
        access=access,
        egress=egress,
        leg_distance=leg_distance,
        leg_seconds=leg_seconds + scenario.wait_seconds,
        leg_investment=scenario.bus_cost * scenario.departures * leg_distance,
        rail_seconds=_rail_seconds(case),
    )


def _feeders(travel: Travel, scenario: Scenario, ends: Ints, hubs: Ints, to_hub: bool) -> Feeders:
    places, place = np.unique(ends, return_inverse=True)
    stop, hub = places[:, None], hubs[None, :]
    start, end = (stop, hub) if to_hub else (hub, stop)
    distance, seconds = travel.between(start, end, reach=scenario.shuttle_range)
    at_hub = stop == hub
    allowed = np.isfinite(distance) & (distance <= scenario.shuttle_range + TOLERANCE)
    if not scenario.hub_shuttles:
        allowed &= at_hub | ~at_hub.any(axis=1, keepdims=True)
    return Feeders(
        place=place,
        allowed=allowed,
        distance=np.where(allowed, distance, 0.0),
        seconds=np.where(allowed, seconds, 0.0),
        rides=(~at_hub).astype(np.intp),
    )


def _rail_seconds(case: Case) -> Floats:
    seconds = np.full((len(case.hubs), len(case.hubs)), np.inf)
    if case.rail is not None:
        hubs = pd.Index(case.hubs)
        ends = hubs.get_indexer(case.rail["origin"]), hubs.get_indexer(case.rail["destination"])
        ride = case.rail["time_min"] * 60 + case.rail["headway_min"] * 30
        np.minimum.at(seconds, ends, ride.to_numpy(float))
    return seconds

"""The parts of the objective that a cheapest flow gives, or bounds from below."""

from dataclasses import dataclass, replace

import numpy as np

from odmts_core.model.arrays import Floats
from odmts_core.solver.markets import Markets
from odmts_core.solver.riders import Riders


@dataclass(frozen=True, eq=False)
class Commodities:
    """Each adds `weight` times the cost of its cheapest open route, and at most `direct`."""

    access: Floats
    """[commodity, hub], like `egress`."""
    egress: Floats
    direct: Floats
    weight: Floats
    floor: Floats
    """Its cost with every leg open."""
    per_second: float
    constant: float
    """What the markets add besides, their floors included."""


def agency_routes(markets: Markets, riders: Riders) -> Commodities:
    """The agency's cheapest route for each market, which the riders' own choice never undercuts.

    This is exact for a plain market. Existing riders, won drivers and undecided drivers each have
    their own most that a route can add, so a market is up to three commodities.
    """
    scenario = markets.network.problem.scenario
    fare, fallback = scenario.weigh(scenario.fare, 0), markets.fallback_cost
    capped = np.minimum(fallback, scenario.unserved_penalty)
    alike, undecided = capped == fallback, riders.undecided.sum(axis=1)
    weight = np.r_[riders.existing + riders.won * alike, riders.won * ~alike, undecided]
    direct = np.r_[capped, fallback, np.minimum(fallback, riders.driving + fare)]
    market = np.tile(np.arange(len(markets)), 3)
    floor = np.minimum(riders.cheapest[market], direct)
    constant = float((riders.constant - undecided * fare).sum() + weight @ floor)
    varies = (weight > 0) & (floor < direct)
    access, egress = (
        markets.agency_cost(e[market[varies]]) for e in (markets.access, markets.egress)
    )
    return Commodities(
        access, egress, direct[varies], weight[varies], floor[varies], scenario.theta, constant
    )


def split_penalty(markets: Markets, riders: Riders) -> tuple[Markets, Commodities]:
    """Move half of the penalty for having no route out of the markets and into a costless flow.

    The flow's cuts connect the hubs in a few rounds, which routes priced in one by one would take
    hundreds to do. Markets with the same entry and exit hubs share a commodity.
    """
    hubs, half = markets.network.hubs, markets.network.problem.scenario.unserved_penalty / 2
    penalty = half * riders.existing * np.isinf(markets.fallback[:, 0]) * (riders.dearest <= half)
    ends = np.isfinite(np.hstack([markets.access.rank, markets.egress.rank]))[penalty > 0]
    ends, group = np.unique(ends, axis=0, return_inverse=True)
    free, ones = np.where(ends, 0.0, np.inf), np.ones(len(ends))
    weight = np.bincount(group, penalty[penalty > 0], len(ends)).astype(float)
    connections = Commodities(free[:, :hubs], free[:, hubs:], ones, weight, 0 * ones, 0.0, 0.0)
    return replace(markets, fallback_value=markets.fallback_value - penalty), connections

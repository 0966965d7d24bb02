"""Benders optimality cuts: η ≥ u − v·z, from the duals of each market's cheapest flow.

Valid because (u, v) is dual feasible whatever z is, and because the route that riders pick
costs the agency at least as much as the agency's cheapest. Exact for plain markets.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array

from odmts_core.model.arrays import Floats, Ints
from odmts_core.model.routing import blocks
from odmts_core.solver.fast.live_lp import LiveLP, stacked
from odmts_core.solver.flows import Potentials, cheapest_flows, open_arcs
from odmts_core.solver.markets import Markets, scaled
from odmts_core.solver.riders import Riders

_MOST_BUNDLES = 600


class OptimalityCuts:
    """Markets are cut in bundles that use like hubs, with one master variable η for each.

    A market sends up to three commodities, since existing riders, won drivers and undecided
    drivers each have their own most that a route can add.
    """

    def __init__(self, markets: Markets, riders: Riders) -> None:
        self._network = network = markets.network
        scenario = network.problem.scenario
        fare, fallback = scenario.weigh(scenario.fare, 0), markets.fallback_cost
        capped = np.minimum(fallback, scenario.unserved_penalty)
        alike, undecided = capped == fallback, riders.undecided.sum(axis=1)
        weight = np.r_[riders.existing + riders.won * alike, riders.won * ~alike, undecided]
        direct = np.r_[capped, fallback, np.minimum(fallback, riders.driving + fare)]
        access, egress = markets.agency_cost(markets.access), markets.agency_cost(markets.egress)
        market = np.tile(np.arange(len(markets)), 3)
        floor = np.minimum(markets.least(access, scenario.theta, egress)[market], direct)
        self.constant = float((riders.constant - undecided * fare).sum() + weight @ floor)
        varies = (weight > 0) & (floor < direct)
        market = market[varies]
        bundle = _bundles(access[market], egress[market])
        order = np.argsort(bundle, kind="stable")
        keep, market = np.flatnonzero(varies)[order], market[order]
        self._bundle, self._weight = bundle[order], weight[keep]
        self._direct, self._floor = direct[keep], floor[keep]
        self._access, self._egress = access[market], egress[market]
        self.count = int(bundle.max(initial=-1)) + 1
        """The number of η variables. Each is its bundle's cost above the floor."""
        self.rows = np.empty(0, dtype=np.intp)
        self._bus, self._fixed = (scaled(scenario.theta, s) for s in (network.bus, network.fixed))

    def separate(
        self, lp: LiveLP, legs: Floats, possible: Floats, check: Callable[[], None]
    ) -> tuple[Floats, Floats, Floats]:
        """Each bundle's cut at `legs`: its constant, its coefficients, and by how much the
        master's solution breaks it."""
        size = legs.size
        constant, slope = np.zeros(self.count), np.zeros((self.count, size))
        tail, head = np.nonzero(np.isfinite(self._bus))
        arcs = open_arcs(self._bus, self._fixed, legs)
        for rows in blocks(len(self._weight), size // 4):
            check()
            ends = self._access[rows], self._egress[rows]
            duals = cheapest_flows(*ends, self._direct[rows], arcs)
            self._centre(duals, *ends, legs, possible)
            above = np.maximum(duals.sink - self._floor[rows], 0.0)
            # Opening one leg cannot take a trip below its floor, and z is whole.
            tolls = np.minimum(duals.tolls(tail, head, self._bus[tail, head]), above[:, None])
            where = self._bundle[rows], np.arange(len(above))
            add_up = csr_array((self._weight[rows], where), shape=(self.count, len(above)))
            constant += add_up @ above
            slope[:, tail * len(legs) + head] += add_up @ tolls
        eta = lp.values(size + np.arange(self.count))
        return constant, slope, constant - slope @ lp.values(np.arange(size)) - eta

    def add(self, lp: LiveLP, bundles: Ints, constant: Floats, slope: Floats) -> None:
        # HiGHS drops tiny coefficients, so their most is taken off the constant instead.
        slope = slope[bundles]
        tiny = slope < 1e-8
        row, leg = np.nonzero(~tiny)
        entries = stacked(
            (row, leg, slope[row, leg]), (np.arange(len(bundles)), slope.shape[1] + bundles, 1)
        )
        lower = constant[bundles] - (slope * tiny).sum(axis=1)
        self.rows = np.append(self.rows, lp.add_rows(lower, entries))

    def _centre(
        self, duals: Potentials, access: Floats, egress: Floats, legs: Floats, possible: Floats
    ) -> None:
        """Among optimal duals, move each hub's potential to where closed legs are tolled least.

        This is the aim of a Pareto-optimal cut, reached by one sweep of medians.
        """
        at = duals.hub
        used = np.minimum(np.where(legs > 0, self._bus, np.inf), self._fixed)
        cost = np.where(possible > 0, self._bus, np.inf)
        for hub in range(len(legs)):
            into, out = np.isfinite(used[:, hub]), np.isfinite(used[hub])
            here = at[:, hub, None]
            # No toll of a leg in use may grow.
            highest = np.maximum(at[:, into] + used[into, hub], here).min(axis=1, initial=np.inf)
            lowest = np.minimum(at[:, out] - used[hub, out], here).max(axis=1, initial=-np.inf)
            into, out = np.isfinite(cost[:, hub]), np.isfinite(cost[hub])
            kinks = np.hstack([at[:, into] + cost[into, hub], at[:, out] - cost[hub, out]])
            if into.any() and out.any():
                kinks.sort(axis=1)
                middle = (kinks[:, out.sum() - 1] + kinks[:, out.sum()]) / 2
                lowest = np.maximum(lowest, duals.sink - egress[:, hub])
                at[:, hub] = np.clip(middle, lowest, np.minimum(highest, access[:, hub]))


def _bundles(access: Floats, egress: Floats) -> Ints:
    """A bundle for each commodity: its own if they are few, else by its two nearest hubs."""
    if len(access) <= _MOST_BUNDLES:
        return np.arange(len(access))
    pair = access.argmin(axis=1) * access.shape[1] + egress.argmin(axis=1)
    rank = np.unique(pair, return_inverse=True)[1]
    return rank * min(rank.max() + 1, 2 * _MOST_BUNDLES) // (rank.max() + 1)

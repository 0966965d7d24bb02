"""Benders optimality cuts: η ≥ u − v·z, from the duals of each commodity's cheapest flow.

Valid because (u, v) is dual feasible whatever z is.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from odmts_core.model.arrays import Floats, Ints
from odmts_core.model.routing import blocks
from odmts_core.solver.fast.commodities import Commodities
from odmts_core.solver.fast.live_lp import LiveLP, stacked
from odmts_core.solver.flows import Potentials, cheapest_flows, open_arcs
from odmts_core.solver.markets import Network, min_plus, scaled


@dataclass(frozen=True, eq=False)
class BrokenCuts:
    bundle: Ints
    constant: Floats
    slope: Floats
    """[cut, leg]"""
    excess: float
    """By how much the solution breaks them in all."""


class OptimalityCuts:
    """Commodities that use like hubs are cut as a bundle, whose η is its cost above the floor.

    η and the cuts are in multiples of the LP's unit.
    """

    def __init__(
        self, goods: Commodities, network: Network, first_column: int, most_bundles: int
    ) -> None:
        self._goods, self._bundle = goods, _bundles(goods, most_bundles)
        self.columns = first_column + np.arange(self._bundle.max(initial=-1) + 1)
        self._rows = self._idle = np.empty(0, dtype=np.intp)
        self._bus = scaled(goods.per_second, network.bus)
        self._fixed = scaled(goods.per_second, network.fixed)
        riding = scaled(goods.per_second, network.quickest)
        self._reach, self._leave = min_plus(goods.access, riding), min_plus(goods.egress, riding.T)

    def separate(
        self, lp: LiveLP, possible: Floats, tolerance: float, check: Callable[[], None]
    ) -> BrokenCuts:
        """The cuts that the master's solution breaks. Those left out add up to `tolerance`."""
        goods, count, square = self._goods, len(self.columns), self._bus.shape
        legs = lp.values(np.arange(self._bus.size)).clip(0, 1)
        constant, slope = np.zeros(count), np.zeros((count, legs.size))
        tail, head = np.indices(square).reshape(2, -1)
        arcs = open_arcs(self._bus, self._fixed, legs.reshape(square))
        for rows in blocks(len(goods.weight), legs.size // 4):
            check()
            ends = goods.access[rows], goods.egress[rows]
            reach, leave, direct = self._reach[rows], self._leave[rows], goods.direct[rows]
            useful = reach[:, arcs.tail] + arcs.cost + leave[:, arcs.head] < direct[:, None]
            duals = cheapest_flows(*ends, direct, arcs, useful=useful)
            self._centre(duals, *ends, legs.reshape(square), possible.reshape(square))
            above = duals.sink - goods.floor[rows]
            # No leg can save more than the best conceivable route through it does.
            most = (duals.sink[:, None] - reach)[:, tail] - self._bus.ravel() - leave[:, head]
            tolls = np.minimum(duals.tolls(tail, head, self._bus.ravel()), most.clip(0))
            where = self._bundle[rows], np.arange(len(above))
            add_up = csr_array((goods.weight[rows] / lp.unit, where), shape=(count, len(above)))
            constant += add_up @ above
            slope += add_up @ tolls
        excess = constant - slope @ legs - lp.values(self.columns)
        broken = np.flatnonzero(
            excess > tolerance / lp.unit / max(count, 1) + 1e-7 + 1e-10 * constant
        )
        return BrokenCuts(broken, constant[broken], slope[broken], lp.unit * excess[broken].sum())

    def add(self, lp: LiveLP, cuts: BrokenCuts) -> int:
        # HiGHS drops tiny coefficients, so the most they could add comes off the constant.
        tiny, count = cuts.slope < 1e-8, len(cuts.bundle)
        row, leg = np.nonzero(~tiny)
        entries = stacked(
            (row, leg, cuts.slope[row, leg]), (np.arange(count), self.columns[cuts.bundle], 1)
        )
        lower = cuts.constant - (cuts.slope * tiny).sum(axis=1)
        self._rows = np.append(self._rows, lp.add_rows(lower, entries))
        self._idle = np.append(self._idle, np.zeros(count, dtype=np.intp))
        return count

    def grow_older(self, lp: LiveLP) -> None:
        """Count the solves since each cut last mattered."""
        self._idle = np.where(lp.duals(self._rows) > 1e-9, 0, self._idle + 1)

    def discard(self, lp: LiveLP, age: int) -> Ints:
        """Forget the cuts that have long been idle. Returns their rows."""
        stale = (self._idle >= age) & lp.basic(self._rows, self._rows[:0])[0]
        gone, self._rows, self._idle = self._rows[stale], self._rows[~stale], self._idle[~stale]
        return gone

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


def _bundles(goods: Commodities, most: int) -> Ints:
    """A bundle for each commodity: its own if they are few, else by its two nearest hubs."""
    count, hubs = goods.access.shape
    if count <= most:
        return np.arange(count)
    pair = goods.access.argmin(axis=1) * hubs + goods.egress.argmin(axis=1)
    pairs, rank = np.unique(pair, return_inverse=True)
    return rank * min(len(pairs), most) // len(pairs)

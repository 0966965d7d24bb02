"""The best that can still come of a half-built route, at given duals."""

import numpy as np

from odmts_core.model.arrays import Bools, Floats, Ints
from odmts_core.solver.fast.duals import Duals
from odmts_core.solver.fast.routes import ArcTable, matches
from odmts_core.solver.markets import SLACK, Markets, min_plus, scaled
from odmts_core.solver.riders import Riders


class Costs:
    """What the outlook needs that no dual changes. Costs are the agency's a, for one rider."""

    def __init__(self, markets: Markets, riders: Riders, table: ArcTable) -> None:
        network, problem = markets.network, markets.network.problem
        self.riders, self.table, self.scenario = riders, table, problem.scenario
        self.access = markets.agency_cost(markets.access)
        self.egress = markets.agency_cost(markets.egress)
        self.arc = scaled(self.scenario.theta, table.seconds)
        self.to_go = min_plus(self.egress, scaled(self.scenario.theta, network.quickest).T)
        self.sure, self.undecided = riders.existing + riders.won, riders.undecided.sum(axis=1)
        self.can_cap = bool((riders.dearest > self.scenario.unserved_penalty).any())
        by_rank = self.scenario.choice == "cost" and network.per_second == self.scenario.theta
        patient = by_rank & (problem.max_transfers[markets.trips] >= network.hubs)
        limit = np.where(patient, riders.limit, -np.inf)
        self.all_won = np.where(riders.undecided > 0, limit, np.inf).min(axis=1)
        """[market]: up to this rank, every route wins every undecided driver."""

    def priced_to_go(self, tolls: Floats, usable: Bools, weight: Floats) -> Floats:
        """[market, hub]: the least tolls plus `weight` · cost from a hub to the destination."""
        table = self.table
        to_go = np.ascontiguousarray(scaled(weight[:, None], self.egress).T)
        arcs = [row[row != table.none] for row in table.outgoing(usable)]
        steps = [tolls[:, row].T + self.arc[row, None] * weight for row in arcs]
        for _ in range(table.hubs):
            last = to_go.copy()
            for hub, (row, step) in enumerate(zip(arcs, steps, strict=True)):
                onward = (step + to_go[table.head[row]]).min(axis=0, initial=np.inf)
                np.minimum(to_go[hub], onward, out=to_go[hub])
            if np.array_equal(last, to_go):
                break
        return to_go.T

    def claims(self, duals: Duals, usable: Bools) -> Floats:
        """[market, leg]: further tolls that would stop the routes of sure riders from paying.

        They come from hub potentials: what must still be paid from each hub onwards. Legs with no
        reduced cost to spare pass the debt on to the next hub.
        """
        table, weight, legs = self.table, self.sure[:, None], np.arange(self.table.legs)
        worth = (duals.to_beat - self.riders.constant)[:, None].clip(0)
        to_go = self.priced_to_go(duals.tolls, usable, self.sure)
        owed = (worth - scaled(weight, self.access)).clip(0)
        deficit = (owed - to_go).max(axis=1, keepdims=True).clip(0)
        step = duals.tolls[:, legs] + scaled(weight, self.arc[None, legs])
        for leg in np.tile(np.flatnonzero(usable & (duals.spare < 1e-6)), 2):
            head = table.head[leg]
            owed[:, head] = np.maximum(owed[:, head], owed[:, table.tail[leg]] - step[:, leg])
        at = np.minimum(np.maximum(to_go, owed), scaled(weight, self.egress).clip(max=worth))
        return (at[:, table.tail[legs]] - at[:, table.head[legs]] - step).clip(0, deficit) * usable


class Outlook:
    def __init__(self, costs: Costs, duals: Duals, usable: Bools) -> None:
        self._costs, self._duals = costs, duals
        self._sure = costs.priced_to_go(duals.tolls, usable, costs.sure)
        self._everyone = costs.priced_to_go(duals.tolls, usable, costs.sure + costs.undecided)
        if costs.can_cap:
            self._tolls_only = costs.priced_to_go(duals.tolls, usable, 0 * costs.sure)

    def least_price(
        self, market: Ints, hub: Ints, cost: Floats, best: Floats, worst: Floats
    ) -> Floats:
        """A bound on value plus further tolls less credits, over all ways to finish each path.

        A path is at `hub`, has cost `cost` so far, and can end ranked between `best` and `worst`.
        Routes that win every driver and those that may not are bounded apart, since the first
        cost more and the second earn fewer credits.
        """
        costs, riders, scenario = self._costs, self._costs.riders, self._costs.scenario
        fare, undecided = scenario.weigh(scenario.fare, 0), costs.undecided[market]
        cheapest = cost + costs.to_go[market, hub]
        sure = costs.sure[market] * cost + self._sure[market, hub]
        everyone = (costs.sure[market] + undecided) * cost + self._everyone[market, hub]
        if costs.can_cap:
            capped = riders.existing[market] * scenario.unserved_penalty
            capped += riders.won[market] * cheapest + self._tolls_only[market, hub]
            sure, everyone = (
                np.minimum(sure, capped),
                np.minimum(everyone, capped + undecided * cheapest),
            )
        limit = costs.all_won[market]
        winning = everyone - undecided * fare - self._most_credit(market, best)
        losing = sure + undecided * np.minimum(cheapest - fare, riders.driving[market])
        losing -= self._most_credit(market, np.maximum(best, limit + SLACK))
        return riders.constant[market] + np.minimum(
            np.where(best <= limit + SLACK, winning, np.inf),
            np.where(worst > limit + 4 * SLACK, losing, np.inf),
        )

    def _most_credit(self, market: Ints, rank: Floats) -> Floats:
        """The most that the cuts can pay a route ranked no better than `rank`."""
        cuts, prices = self._duals.cuts, self._duals.cut_prices
        path, cut = matches(market, cuts.market)
        earned = rank[path] <= cuts.limit[cut, 0] + SLACK / 2
        return np.bincount(path, prices[cut] * earned, len(market)).astype(float)

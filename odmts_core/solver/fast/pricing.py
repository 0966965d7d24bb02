"""Finding the routes that the master lacks, without ever listing them all.

Paths grow a leg at a time, for all markets at once. A path is dropped when a part of itself
beats it in the rider's eyes, or when no way of finishing it can pay at the master's duals. What
a full beam drops still counts in the bound, so the bound holds at any width.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from odmts_core.model.arrays import Bools, Floats, Ints
from odmts_core.solver.fast.consistency_cuts import Cuts
from odmts_core.solver.fast.routes import (
    ArcTable,
    Routes,
    along,
    joined,
    least_in_group,
    matches,
    no_later,
)
from odmts_core.solver.markets import SLACK, Markets, min_plus, scaled
from odmts_core.solver.riders import Riders


@dataclass(frozen=True, eq=False)
class Duals:
    """The master's prices."""

    to_beat: Floats
    """[market]: the price of its best route in the master."""
    tolls: Floats
    """[market, arc]"""
    cuts: Cuts
    cut_prices: Floats


@dataclass(frozen=True, eq=False)
class Offers:
    routes: Routes
    gain: Floats
    """[route]: its reduced cost, below zero."""
    unseen: Floats
    """[market]: no route that was not looked at has a reduced cost below this."""


class Pricing:
    def __init__(self, markets: Markets, riders: Riders, table: ArcTable) -> None:
        self._markets, self._riders, self._table = markets, riders, table
        network = markets.network
        self._scenario = scenario = network.problem.scenario
        self._access = markets.agency_cost(markets.access)
        self._egress = markets.agency_cost(markets.egress)
        self._arc_cost = scaled(scenario.theta, table.seconds)
        self._rank_to_go = min_plus(
            markets.egress.rank, scaled(network.per_second, network.quickest).T
        )
        self._cost_to_go = min_plus(self._egress, scaled(scenario.theta, network.quickest).T)
        self._sure, self._undecided = riders.existing + riders.won, riders.undecided.sum(axis=1)
        self._can_cap = bool((riders.dearest > scenario.unserved_penalty).any())

    def claims(self, duals: Duals, usable: Bools) -> Floats:
        """[market, leg]: further tolls that would stop every route from paying, or nearly."""
        table, riders = self._table, self._riders
        outgoing = table.outgoing(usable)
        credit = np.bincount(duals.cuts.market, duals.cut_prices, len(self._markets))
        worth = duals.to_beat - riders.constant
        to_go = self._to_go(duals.tolls, outgoing, self._sure)
        start = scaled(self._sure[:, None], self._access)
        deficit = (worth - (start + to_go).min(axis=1)).clip(0)
        # potential: what is still to pay from each hub
        need = (worth[:, None] - start).clip(0)
        end = scaled(self._sure[:, None], self._egress)
        at = np.minimum(np.maximum(to_go, need), end).clip(max=worth.clip(0)[:, None])
        legs = np.arange(table.legs)
        step = duals.tolls[:, legs] + scaled(self._sure[:, None], self._arc_cost[None, legs])
        return (at[:, table.tail[legs]] - at[:, table.head[legs]] - step).clip(0, deficit[:, None])

    def search(self, duals: Duals, usable: Bools, width: int, check: Callable[[], None]) -> Offers:
        """Routes of negative reduced cost over the `usable` legs, keeping `width` paths a market."""
        markets, table = self._markets, self._table
        outgoing = table.outgoing(usable)
        timed = self._to_go(duals.tolls, outgoing, self._sure)
        untimed = self._to_go(duals.tolls, outgoing, 0 * self._sure) if self._can_cap else None
        enough = duals.to_beat - 1e-9 * np.maximum(np.abs(duals.to_beat), 10.0)

        market, hub = np.nonzero(np.isfinite(markets.access.rank))
        rank, cost, toll = markets.access.rank[market, hub], self._access[market, hub], 0.0 * hub
        limit = np.minimum(markets.fallback[market, 0] + SLACK, 1e300)
        arcs = np.empty((len(market), 0), dtype=np.intp)
        found, gains = [along(markets, table, market[:0], outgoing[:0])], [np.empty(0)]
        unseen = np.zeros(len(markets))
        while len(market):
            check()
            step, row = outgoing[hub], market[:, None]
            head, further = table.head[step], rank[:, None] + table.rank[step]
            worthwhile = further + self._rank_to_go[row, head] <= limit[:, None]
            worthwhile &= further <= markets.access.rank[row, head] + SLACK
            for earlier in table.tail[arcs].T:
                worthwhile &= head != earlier[:, None]
            parent, slot = np.nonzero(worthwhile)
            arc, market, rank = step[parent, slot], market[parent], further[parent, slot]
            hub, limit = table.head[arc], limit[parent]
            cost, toll = cost[parent] + self._arc_cost[arc], toll[parent] + duals.tolls[market, arc]

            hope = toll + self._least_value(market, hub, cost, timed, untimed)
            hope -= self._most_credit(duals, market, rank + self._rank_to_go[market, hub])
            keep = np.flatnonzero(hope < enough[market])
            arcs = np.column_stack([arcs[parent[keep]], arc[keep]])
            path, cut = duals.cuts.debits(markets, table, market[keep], arcs)
            debit = np.bincount(path, duals.cut_prices[cut], len(keep))
            hope = hope[keep] + debit - enough[market[keep]]
            beam = least_in_group(market[keep], hope, width)
            beam = beam[hope[beam] < 0]
            np.minimum.at(unseen, np.delete(market[keep], beam), np.delete(hope, beam))
            arcs, debit, keep = arcs[beam], debit[beam], keep[beam]
            market, hub, rank, cost, toll, limit = (
                part[keep] for part in (market, hub, rank, cost, toll, limit)
            )

            alighting = rank + markets.egress.rank[market, hub]
            ends = np.flatnonzero(alighting <= limit)
            limit = np.minimum(limit, alighting + SLACK)
            routes = along(markets, table, market[ends], arcs[ends])
            price = routes.value + toll[ends] + debit[ends]
            route, cut = duals.cuts.credits(routes.market, routes.key)
            price -= np.bincount(route, duals.cut_prices[cut], len(routes))
            pays = price < enough[routes.market]
            pays &= no_later(routes.key, markets.fallback[routes.market])
            found.append(routes[pays])
            gains.append((price - duals.to_beat[routes.market])[pays])
        return Offers(joined(found, table), np.concatenate(gains), unseen)

    def _to_go(self, tolls: Floats, outgoing: Ints, weight: Floats) -> Floats:
        """[market, hub]: the least tolls plus weighted cost from a hub to the destination."""
        table = self._table
        to_go = np.ascontiguousarray(scaled(weight[:, None], self._egress).T)
        arcs = [row[row != table.none] for row in outgoing]
        steps = [tolls[:, row].T + self._arc_cost[row, None] * weight for row in arcs]
        for _ in range(table.hubs):
            last = to_go.copy()
            for hub, (row, step) in enumerate(zip(arcs, steps, strict=True)):
                onward = (step + to_go[table.head[row]]).min(axis=0, initial=np.inf)
                np.minimum(to_go[hub], onward, out=to_go[hub])
            if np.array_equal(last, to_go):
                break
        return to_go.T

    def _least_value(
        self, market: Ints, hub: Ints, cost: Floats, timed: Floats, untimed: Floats | None
    ) -> Floats:
        """The least that finishing each path can add in value and further tolls."""
        riders, scenario = self._riders, self._scenario
        cheapest = cost + self._cost_to_go[market, hub]
        value = self._sure[market] * cost + timed[market, hub]
        if untimed is not None:
            capped = riders.existing[market] * scenario.unserved_penalty
            value = np.minimum(value, capped + riders.won[market] * cheapest + untimed[market, hub])
        either = np.minimum(cheapest - scenario.weigh(scenario.fare, 0), riders.driving[market])
        return value + riders.constant[market] + self._undecided[market] * either

    @staticmethod
    def _most_credit(duals: Duals, market: Ints, rank: Floats) -> Floats:
        """The most that the cuts can pay a route ranked no better than `rank`."""
        cuts, prices = duals.cuts, duals.cut_prices
        path, cut = matches(market, cuts.market)
        earned = rank[path] <= cuts.limit[cut, 0] + SLACK / 2
        return np.bincount(path, prices[cut] * earned, len(market))

"""Finding the routes that the master lacks, without ever listing them all.

Paths grow a leg at a time, for all markets at once. A path is dropped when a part of itself
beats it in the rider's eyes, or when no way of finishing it can pay at the master's duals. What
a full beam drops still counts in the bound, so the bound holds at any width.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from odmts_core.model.arrays import Bools, Floats, Ints
from odmts_core.solver.fast.duals import Duals
from odmts_core.solver.fast.outlook import Costs, Outlook
from odmts_core.solver.fast.routes import ArcTable, Routes, along, joined, least_in_group, no_later
from odmts_core.solver.markets import SLACK, Markets, min_plus, scaled
from odmts_core.solver.riders import Riders

NARROW_BEAM = 16
_MOST_STEPS = 2_000_000
"""The most one-leg extensions looked at in one go, which bounds the memory that pricing takes."""


@dataclass(frozen=True, eq=False)
class Offers:
    """What the routes outside the master could do for it."""

    duals: Duals
    """The prices that were used."""
    routes: Routes
    gain: Floats
    """[route]: its reduced cost, below zero."""
    best: Floats
    """[market]: the least of those, or 0."""
    unseen: Floats
    """[market]: no route that the beam dropped has a reduced cost below this."""

    @property
    def shortfall(self) -> float:
        """The most by which all of them could lower the objective."""
        return float(-np.minimum(self.best, self.unseen).sum())


@dataclass(frozen=True, eq=False)
class _Paths:
    """Half-built routes. `rank`, `cost` and `toll` are so far, with the first shuttle."""

    market: Ints
    hub: Ints
    arcs: Ints
    rank: Floats
    cost: Floats
    toll: Floats
    limit: Floats
    """The rank of the best route that its riders would have without going further."""

    def __getitem__(self, rows: Ints) -> Self:
        return type(self)(*(getattr(self, part.name)[rows] for part in fields(self)))


class Pricing:
    def __init__(self, markets: Markets, riders: Riders, table: ArcTable) -> None:
        self._markets, self._table, self._costs = markets, table, Costs(markets, riders, table)
        riding = scaled(markets.network.per_second, markets.network.quickest)
        self._rank_to_go = min_plus(markets.egress.rank, riding.T)

    def offers(
        self, duals: Duals, usable: Bools, tolerance: float, check: Callable[[], None]
    ) -> Offers:
        """Search with a narrow beam, and widen it while the shortfall rests on what it dropped."""
        duals = duals.lending(self._costs.claims(duals, usable))
        outlook, width = Outlook(self._costs, duals, usable), NARROW_BEAM
        while True:
            offers, crowd = self._search(duals, outlook, usable, width, check)
            width *= 8
            shortfall = offers.shortfall
            settled = shortfall <= tolerance or -offers.best.sum() > shortfall / 2
            if settled or 8 * crowd * self._table.hubs > _MOST_STEPS:
                return offers

    def _search(
        self, duals: Duals, outlook: Outlook, usable: Bools, width: int, check: Callable[[], None]
    ) -> tuple[Offers, int]:
        """Also gives the most paths that were held at once."""
        markets, table = self._markets, self._table
        outgoing, paths = table.outgoing(usable), self._starts()
        enough = duals.to_beat - 1e-9 * np.maximum(np.abs(duals.to_beat), 10.0)
        found = [along(markets, table, paths.market[:0], outgoing[:0])]
        gains: list[Floats] = [np.empty(0)]
        best, unseen, crowd = np.zeros(len(markets)), np.zeros(len(markets)), 0
        while len(paths.market):
            check()
            paths = self._extended(paths, outgoing, duals.tolls)
            market, hub = paths.market, paths.hub
            soonest = paths.rank + self._rank_to_go[market, hub]
            hope = outlook.least_price(market, hub, paths.cost, soonest, paths.limit)
            hope += paths.toll - enough[market]
            paths, hope = paths[np.flatnonzero(hope < 0)], hope[hope < 0]
            path, cut = duals.cuts.debits(markets, table, paths.market, paths.arcs)
            debit = np.bincount(path, duals.cut_prices[cut], len(hope))
            hope += debit

            alighting = paths.rank + markets.egress.rank[paths.market, paths.hub]
            ends = np.flatnonzero((alighting <= paths.limit) & (hope < 0))
            routes = along(markets, table, paths.market[ends], paths.arcs[ends])
            route, cut = duals.cuts.credits(routes.market, routes.key)
            price = routes.value + (paths.toll + debit)[ends]
            price -= np.bincount(route, duals.cut_prices[cut], len(routes))
            pays = price < enough[routes.market]
            pays &= no_later(routes.key, markets.fallback[routes.market])
            found.append(routes[pays])
            gains.append((price - duals.to_beat[routes.market])[pays])
            np.minimum.at(best, found[-1].market, gains[-1])

            beam = least_in_group(paths.market, hope, width)
            beam = beam[hope[beam] < 0]
            np.minimum.at(unseen, np.delete(paths.market, beam), np.delete(hope, beam))
            paths = replace(paths, limit=np.minimum(paths.limit, alighting + SLACK))[beam]
            crowd = max(crowd, len(beam))
        return Offers(duals, joined(found, table), np.concatenate(gains), best, unseen), crowd

    def _starts(self) -> _Paths:
        access, fallback = self._markets.access, self._markets.fallback
        market, hub = on = np.nonzero(np.isfinite(access.rank))
        no_arcs, limit = (
            np.empty((len(hub), 0), np.intp),
            fallback[market, 0].clip(max=1e300) + SLACK,
        )
        return _Paths(
            market, hub, no_arcs, access.rank[on], self._costs.access[on], 0.0 * hub, limit
        )

    def _extended(self, paths: _Paths, outgoing: Ints, tolls: Floats) -> _Paths:
        """One more leg, unless riders would sooner get off earlier, or get on after it."""
        table, step, row = self._table, outgoing[paths.hub], paths.market[:, None]
        head, rank = table.head[step], paths.rank[:, None] + table.rank[step]
        worthwhile = rank + self._rank_to_go[row, head] <= paths.limit[:, None]
        worthwhile &= rank <= self._markets.access.rank[row, head] + SLACK
        for visited in table.tail[paths.arcs].T:
            worthwhile &= head != visited[:, None]
        parent, slot = np.nonzero(worthwhile)
        arc, paths = step[parent, slot], paths[parent]
        return replace(
            paths,
            hub=table.head[arc],
            arcs=np.column_stack([paths.arcs, arc]),
            rank=rank[parent, slot],
            cost=paths.cost + self._costs.arc[arc],
            toll=paths.toll + tolls[paths.market, arc],
        )

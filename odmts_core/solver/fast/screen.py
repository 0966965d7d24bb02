"""A quick estimate of many designs at once, to steer the search. It proves nothing.

It rounds ranks to single precision and, in a large case, looks at a sample of the markets. Any
design that looks best is then priced by the evaluator.
"""

import numpy as np

from odmts_core.model.arrays import Bools, Floats
from odmts_core.model.routing import blocks
from odmts_core.solver.markets import SLACK, Markets, scaled
from odmts_core.solver.riders import Riders

_MOST_MARKETS = 2500
_MOST_PAIRS = 63
_FAR = np.float32(1e12)


class Screen:
    """Holds each market's candidate (entry, exit) pairs, best first.

    Markets are sorted by how many they have, so the k-th pairs of all markets are one slice.
    """

    def __init__(self, markets: Markets, riders: Riders, random: np.random.Generator) -> None:
        network = self._network = markets.network
        self._constant = markets.constant
        rows, weight = _sample(markets, riders, random)
        pairs, count = _candidates(markets[rows])
        order = np.argsort(-count, kind="stable")
        markets, pairs, count = markets[rows[order]], pairs[order], count[order]
        self._markets, self._weight = markets, weight[order]
        row = np.arange(len(markets))[:, None]
        on, off = ((row, hub) for hub in np.divmod(pairs, network.hubs))
        access, egress = markets.access, markets.egress

        def with_fallback(part: int, name: str) -> np.ndarray:
            through = getattr(access, name)[on] + getattr(egress, name)[off]
            return np.column_stack([markets.fallback[:, part], through])

        self._rank = np.minimum(with_fallback(0, "rank"), _FAR).astype(np.float32)
        self._seconds, self._rides = with_fallback(1, "seconds"), with_fallback(2, "rides")
        self._distance = with_fallback(3, "distance")
        self._pairs = np.column_stack([np.zeros(len(markets), dtype=np.intp), pairs])
        self._having = [int((count >= k).sum()) for k in range(count.max(initial=0) + 1)]
        self._count_rides = bool(np.isfinite(network.problem.max_transfers).any())
        self.work = int(count.sum()) + 12 * markets.trips.size + network.hubs**3
        """Roughly how many numbers one estimate touches."""

    def estimate(self, designs: Bools) -> Floats:
        """The objective of each design in [design, hub, hub]."""
        network, markets = self._network, self._markets
        seconds, rides = self._paths(designs)
        riding = np.where(seconds < _FAR, np.float32(network.per_second) * seconds, 4 * _FAR)
        # Positive floats sort as their bits do, so the low bits can carry which pair is best.
        low_bits = np.int32(_MOST_PAIRS)
        best = np.repeat(self._rank[:, :1].view(np.int32) & ~low_bits, len(designs), axis=1)
        for k, count in enumerate(self._having[1:], start=1):
            rank = riding[self._pairs[:count, k]]
            rank += self._rank[:count, k, None]
            bits = rank.view(np.int32)
            bits &= ~low_bits
            bits |= np.int32(k)
            np.minimum(best[:count], bits, out=best[:count])
        best &= low_bits
        market, design = np.nonzero(best)
        pick = market * self._pairs.shape[1] + best[market, design]
        path = self._pairs.take(pick) * len(designs) + design
        value = markets.value(
            market,
            self._distance.take(pick),
            self._seconds.take(pick) + seconds.take(path),
            self._rides.take(pick) + rides.take(path),
        )
        change = (value - markets.fallback_value[market]) * self._weight[market]
        return (
            self._constant
            + markets.fallback_value @ self._weight
            + np.bincount(design, change, len(designs))
            + (designs * network.leg_cost).sum(axis=(1, 2))
        )

    def _paths(self, designs: Bools) -> tuple[np.ndarray, np.ndarray]:
        """[pair, design]: seconds and rides between hubs, by Floyd and Warshall's method."""
        network = self._network
        bus = np.where(designs.transpose(1, 2, 0), network.bus[:, :, None], np.inf)
        step = np.minimum(np.minimum(bus, network.fixed[:, :, None]), _FAR)
        seconds = step.astype(np.float32, order="C")
        rides = np.ones(seconds.shape, dtype=np.int16)
        for via in range(network.hubs):
            through = seconds[:, via, None] + seconds[None, via]
            if self._count_rides:
                rides = np.where(through < seconds, rides[:, via, None] + rides[None, via], rides)
            np.minimum(seconds, through, out=seconds)
        return seconds.reshape(-1, len(designs)), rides.reshape(-1, len(designs))


def _sample(
    markets: Markets, riders: Riders, random: np.random.Generator
) -> tuple[np.ndarray, Floats]:
    """Markets drawn by how much is at stake in them, and weights that undo the drawing."""
    if len(markets) <= _MOST_MARKETS:
        return np.arange(len(markets)), np.ones(len(markets))
    people = riders.existing + riders.won + riders.undecided.sum(axis=1)
    stake = np.sqrt(people * np.abs(markets.fallback_value - riders.floor)) + 1e-9
    chance = np.minimum(stake * _MOST_MARKETS / stake.sum(), 1.0)
    rows = np.flatnonzero(random.random(len(markets)) < chance)
    return rows, 1 / chance[rows]


def _candidates(markets: Markets) -> tuple[np.ndarray, np.ndarray]:
    """[market, k]: pairs as entry · hubs + exit, and how many of them can beat the fallback."""
    network = markets.network
    riding = scaled(network.per_second, network.quickest) + np.diag(np.full(network.hubs, np.inf))
    width = min(_MOST_PAIRS, network.hubs**2)
    pairs, count = np.zeros((len(markets), width), np.intp), np.zeros(len(markets), np.intp)
    for rows in blocks(len(markets), network.hubs**2):
        rank = markets.access.rank[rows, :, None] + riding + markets.egress.rank[rows, None, :]
        rank = rank.reshape(len(rank), -1)
        pairs[rows] = rank.argsort(axis=1)[:, :width]
        count[rows] = (rank < markets.fallback[rows, :1] + SLACK).sum(axis=1).clip(max=width)
    return pairs, count

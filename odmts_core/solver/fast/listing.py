"""Which markets the master holds route by route, and which as flows."""

import os
from dataclasses import replace
import numpy as np

from odmts_core.model.arrays import Bools
from odmts_core.solver.markets import SLACK, Markets
from odmts_core.solver.riders import Riders

MOST_LISTED = 6000


def markets_to_list(markets: Markets, riders: Riders) -> Bools:
    """Every market that a flow does not price exactly, and some witnesses.

    A witness is a plain market that must ride the buses. Listing it lets coupling cuts hold its
    route against the others. One for each set of entry and exit hubs does nearly all the good.
    """
    listed = ~riders.plain
    if listed.sum() > MOST_LISTED:
        return np.zeros_like(listed)
    if listed.any():
        stranded = np.isinf(markets.fallback[:, 0]) & (riders.existing > 0)
        able = np.flatnonzero(riders.plain & stranded)
        able = able[np.argsort(-riders.existing[able], kind="stable")]
        ends = np.isfinite(np.hstack([markets.access.rank[able], markets.egress.rank[able]]))
        mode = os.environ.get("MODE", "b")
        if mode != "a":
            ends, first = np.unique(ends, axis=0, return_index=True)
            able = able[first]
        if mode == "c":
            able = able[((ends * 1.0) @ (~ends).T == 0).sum(axis=0) == 1]
        listed[able] = True
    return listed


def without_refused_routes(markets: Markets, riders: Riders) -> Markets:
    """For a market of drivers alone, every route past the last that could win one of them has
    the fallback's value. Moving the fallback up to that place leaves those routes out."""
    network = markets.network
    last = np.where(riders.undecided > 0, riders.limit, -np.inf).max(axis=1)
    if network.problem.scenario.choice == "time":
        shuttles = markets.access.distance.max(axis=1) + markets.egress.distance.max(axis=1)
        last = network.per_second * last.clip(0) + network.per_distance * shuttles
    elif network.per_second != network.problem.scenario.theta:
        return markets  # Routes are ranked by time, and all of them feel free.
    last += 2 * SLACK
    moved = (riders.existing + riders.won == 0) & (last + SLACK < markets.fallback[:, 0])
    key = np.column_stack([last, np.full((len(last), 3), np.inf)])
    return replace(markets, fallback=np.where(moved[:, None], key, markets.fallback))

"""Which markets the master holds route by route, and which as flows."""

import os
import numpy as np

from odmts_core.model.arrays import Bools
from odmts_core.solver.markets import Markets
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

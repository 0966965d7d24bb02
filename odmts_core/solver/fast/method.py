"""The fast method: decide how each market is modelled, then bound and search side by side."""

import os
import numpy as np

from odmts_core.model.arrays import Bools
from odmts_core.solver.fast.master import Master
from odmts_core.solver.fast.search import Search
from odmts_core.solver.fast.tree import branch_and_bound
from odmts_core.solver.markets import Markets
from odmts_core.solver.riders import Riders
from odmts_core.solver.tracker import Tracker

_MOST_LISTED = 6000
_MOST_WITNESSES = int(os.environ.get("WIT", 1000))


def solve_fast(markets: Markets, riders: Riders, tracker: Tracker) -> None:
    tracker.cuts.update(optimality=0, consistency=0, coupling=0)
    with Search(markets, riders, tracker) as search:
        master = Master(markets, riders, _listed(markets, riders), tracker)
        branch_and_bound(markets.network, master, tracker, search.hint)


def _listed(markets: Markets, riders: Riders) -> Bools:
    """The markets that the master holds route by route."""
    listed = ~riders.plain
    if listed.sum() > _MOST_LISTED:
        return np.zeros_like(listed)
    if listed.any() and len(markets) <= _MOST_WITNESSES:
        return np.ones_like(listed)
    return listed

"""The fast method: bound and search side by side."""

from odmts_core.solver.fast.listing import markets_to_list, with_drivers_apart
from odmts_core.solver.fast.master import Master
from odmts_core.solver.fast.search import Search
from odmts_core.solver.fast.tree import branch_and_bound
from odmts_core.solver.markets import Markets
from odmts_core.solver.riders import Riders, classify
from odmts_core.solver.tracker import Tracker


def solve_fast(markets: Markets, riders: Riders, tracker: Tracker) -> None:
    """Run until the tracker stops the solve."""
    tracker.cuts.update(optimality=0, consistency=0, coupling=0)
    with Search(markets, riders, tracker) as search:
        markets = with_drivers_apart(markets, riders)
        riders = classify(markets)
        master = Master(markets, riders, markets_to_list(markets, riders), tracker)
        branch_and_bound(markets.network, master, tracker, search.hint)

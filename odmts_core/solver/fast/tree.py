"""Branch and bound over the legs, lowest bound first."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from odmts_core.model.arrays import Floats
from odmts_core.solver.fast.live_lp import NumericalTrouble
from odmts_core.solver.fast.master import WHOLE, Master, Relaxation
from odmts_core.solver.leader import leg_bounds
from odmts_core.solver.markets import Network
from odmts_core.solver.tracker import Tracker


@dataclass(order=True)
class _Node:
    bound: float
    lower: Floats = field(compare=False)
    upper: Floats = field(compare=False)


def branch_and_bound(
    network: Network, master: Master, tracker: Tracker, hint: Callable[[Floats], None]
) -> None:
    """Raise the tracker's bound until it stops the solve. `hint` hears of each z on the way."""
    waiting = [_Node(-np.inf, *leg_bounds(network))]
    closed = np.inf
    weight = network.leg_cost.ravel() + 1e-9  # A dear leg in doubt moves the bound most.

    def prove(bound: float) -> None:
        rest = waiting[0].bound if waiting else np.inf
        tracker.prove(min(bound, rest, closed, master.set_aside, tracker.best.objective))
        tracker.check()

    def on_round(relaxation: Relaxation) -> None:
        hint(relaxation.legs)
        prove(relaxation.bound)

    while waiting:
        node = heapq.heappop(waiting)
        prove(node.bound)
        try:
            found = master.relax(node.lower, node.upper, node.bound, on_round)
        except NumericalTrouble:  # The parent's bound still holds, and a smaller LP may solve.
            found = Relaxation(node.bound, (node.lower + node.upper) / 2)
        free = node.upper > node.lower
        if found.bound >= tracker.cutoff:
            closed = min(closed, found.bound)
        elif not free.any():
            tracker.offer(node.lower.reshape(network.hubs, -1) > 0.5)
        else:
            doubt = np.minimum(found.legs, 1 - found.legs)
            score = doubt * weight if doubt[free].max() > WHOLE else 1 + found.legs
            leg = np.where(free, score, -1).argmax()
            for value in (1.0, 0.0):
                lower, upper = node.lower.copy(), node.upper.copy()
                lower[leg] = upper[leg] = value
                heapq.heappush(waiting, _Node(found.bound, lower, upper))
    prove(np.inf)

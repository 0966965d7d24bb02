"""The fast method's master, and the loop that tightens it for one part of the search tree."""

import os
from collections.abc import Callable
from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from odmts_core.model.arrays import Bools, Floats
from odmts_core.solver.fast.live_lp import LiveLP
from odmts_core.solver.fast.optimality_cuts import OptimalityCuts
from odmts_core.solver.fast.route_lists import RouteLists
from odmts_core.solver.leader import leg_bounds, leg_constraints
from odmts_core.solver.markets import Markets
from odmts_core.solver.riders import Riders
from odmts_core.solver.tracker import Tracker

WHOLE = 1e-6
_IDLE_SOLVES = int(os.environ.get("AGE", 5))
_STALL = float(os.environ.get("STALL", 0.05))
DEBUG = os.environ.get("DEBUG")


@dataclass(frozen=True, eq=False)
class Relaxation:
    """What the master says about the designs between two sets of leg bounds."""

    bound: float
    legs: Floats
    """Its z, as a flat [hub · hub] vector."""


class Master:
    """Legs z, a variable η for each bundle under optimality cuts, and the listed markets' λ."""

    def __init__(self, markets: Markets, riders: Riders, listed: Bools, tracker: Tracker) -> None:
        self._tracker, network = tracker, markets.network
        self._hubs, self._size = network.hubs, network.hubs**2
        self._flows = OptimalityCuts(markets[~listed], riders[~listed])
        self._constant = markets.constant + self._flows.constant
        lower, upper = leg_bounds(network)
        bundles = self._flows.count
        bounds = [np.r_[lower, np.zeros(bundles)], np.r_[upper, np.full(bundles, np.inf)]]
        variables = cp.Variable(self._size + bundles, bounds=bounds)
        cost = np.r_[network.leg_cost.ravel(), np.ones(bundles)] @ variables
        legs = variables[: self._size]
        self._lp = LiveLP(cp.Problem(cp.Minimize(cost), leg_constraints(network, legs)))
        self._lists = RouteLists(markets[listed], riders[listed], self._lp) if listed.any() else None
        self._flow_age = np.empty(0, dtype=np.intp)
        self._tidy_rows = 0
        self.set_aside = np.inf
        """The least bound of the designs that reduced costs have ruled out."""

    def relax(
        self, lower: Floats, upper: Floats, bound: float, on_round: Callable[[Relaxation], None]
    ) -> Relaxation:
        """Price and cut until the bound passes the cutoff or stalls. Narrows the leg bounds in
        place where reduced costs allow."""
        lp, tracker, lists = self._lp, self._tracker, self._lists
        levels: list[float] = []
        while True:
            lp.set_bounds(lower, upper)
            import time; t0=time.thread_time()
            if not lp.solve(tracker.check):
                return Relaxation(np.inf, lower)
            t1=time.thread_time()
            tracker.iterations += 1
            legs, level = lp.values(np.arange(self._size)).clip(0, 1), lp.objective + self._constant
            whole = bool((np.minimum(legs, 1 - legs) < WHOLE).all())
            if whole:
                tracker.offer(legs.reshape(self._hubs, -1) > 0.5)
            slack = max(tracker.best.objective - tracker.cutoff, 0.0)
            shortfall, routes = (
                lists.price(upper > 0, 0.01 * slack, tracker.check) if lists else (0.0, None)
            )
            t2=time.thread_time()
            bound = max(bound, level - shortfall)
            relaxation = Relaxation(bound, legs)
            on_round(relaxation)
            if bound >= tracker.cutoff:
                return relaxation
            self._fix_by_reduced_cost(level - shortfall, lower, upper)

            room = tracker.cutoff - level
            priced_out = not routes or shortfall < 0.05 * room
            if priced_out:
                levels.append(level)
            if len(levels) > 2 and not whole and priced_out and level - levels[-3] < _STALL * room:
                return relaxation
            added = self._tighten(legs, upper, routes, shortfall < room * float(os.environ.get("CUTAT", 1)) or priced_out, max(0.01 * slack, 1e-8))
            if DEBUG: print(f"{tracker.iterations} {tracker.seconds:.2f} lvl {level:.1f} short {shortfall:.1f} ub {tracker.best.objective:.1f} frac {(np.minimum(legs,1-legs)>WHOLE).sum()} free {(upper>lower).sum()} size {lp.size} add {added} lp {t1-t0:.3f}/{lp._highs.getInfo().simplex_iteration_count} price {t2-t1:.3f} cut {time.thread_time()-t2:.3f}")
            if not added:
                return relaxation

    def _fix_by_reduced_cost(self, bound: float, lower: Floats, upper: Floats) -> None:
        """Moving a leg off its bound adds at least its reduced cost."""
        reduced = self._lp.reduced_costs(np.arange(self._size))
        hopeless = (upper > lower) & (bound + np.abs(reduced) >= self._tracker.cutoff)
        if hopeless.any():
            self.set_aside = min(self.set_aside, bound + np.abs(reduced[hopeless]).min())
            upper[hopeless & (reduced > 0)] = 0
            lower[hopeless & (reduced < 0)] = 1

    def _tighten(self, legs, upper, routes, cut, tolerance) -> int:
        lp, tracker, lists, flows = self._lp, self._tracker, self._lists, self._flows
        square = self._hubs, self._hubs
        constant, slope, excess = flows.separate(
            lp, legs.reshape(square), upper.reshape(square), tracker.check
        )
        broken = np.flatnonzero(excess > tolerance / max(flows.count, 1) + 1e-7)
        if lists and cut:
            forcing, coupling = lists.broken_cuts(legs)
        self._tidy()
        flows.add(lp, broken, constant, slope)
        self._flow_age = np.append(self._flow_age, np.zeros(len(broken), dtype=np.intp))
        tracker.cuts["optimality"] += len(broken)
        added = len(broken)
        if lists:
            added += lists.extend(routes)
            if cut:
                lists.add_forcing(forcing)
                lists.add_coupling(coupling)
                tracker.cuts["consistency"] += len(forcing)
                tracker.cuts["coupling"] += len(coupling)
                added += len(forcing) + len(coupling)
        return added

    def _tidy(self) -> None:
        """Keep the LP small: once it has grown by a share, drop what has long been idle."""
        lp, flows = self._lp, self._flows
        self._flow_age = np.where(lp.duals(flows.rows) > 1e-9, 0, self._flow_age + 1)
        if self._lists:
            self._lists.grow_older()
        if sum(lp.size) < 1.1 * self._tidy_rows + 500:
            return
        stale = (self._flow_age >= _IDLE_SOLVES) & lp.basic(flows.rows, flows.rows[:0])[0]
        rows, columns = self._lists.discard(_IDLE_SOLVES) if self._lists else (flows.rows[:0],) * 2
        lp.remove(np.r_[rows, flows.rows[stale]], columns)
        flows.rows, self._flow_age = flows.rows[~stale], self._flow_age[~stale]
        self._tidy_rows = sum(lp.size)

"""The paper's relaxed master problem, linearised, with the cuts added so far."""

import cvxpy as cp
import numpy as np
from scipy.sparse import csr_array, vstack

from odmts_core.model.arrays import Bools, Floats, Ints
from odmts_core.solver.leader import leg_bounds, leg_constraints
from odmts_core.solver.markets import Network
from odmts_core.solver.paper.subproblems import Subproblems


class Master:
    """Variables z (legs), d (trip costs), δ (adoption) and ν = δ·d."""

    def __init__(self, network: Network, trips: Subproblems) -> None:
        self.legs = cp.Variable(network.hubs**2, integer=True, bounds=list(leg_bounds(network)))
        # d never exceeds M̄. One spare entry keeps CVXPY's variables from being empty.
        self.cost = cp.Variable(len(trips) + 1, bounds=[0, np.append(trips.most, 0)])
        self._latent = np.append(np.flatnonzero(trips.latent), len(trips))
        self.adopts = cp.Variable(len(self._latent), boolean=True)
        counted = cp.Variable(len(self._latent), nonneg=True)
        riders, most = np.append(trips.riders, 0), np.append(trips.most, 0)[self._latent]
        self._objective = cp.Minimize(
            network.leg_cost.ravel() @ self.legs
            + np.append(trips.riders * ~trips.latent, 0) @ self.cost
            + riders[self._latent] @ counted
        )
        latent_cost = self.cost[self._latent]
        self._constraints = [
            *leg_constraints(network, self.legs),
            counted <= cp.multiply(most, self.adopts),
            counted <= latent_cost,
            counted >= latent_cost - cp.multiply(most, 1 - self.adopts),
        ]
        self._optimality: list[tuple[Ints, Floats, csr_array]] = []
        self._consistency: list[tuple[Ints, Floats, Floats, csr_array]] = []

    def problem(self) -> cp.Problem:
        """The master as it stands. Each family of cuts is one sparse constraint."""
        cuts = []
        if self._optimality:
            trip, constant, slope = zip(*self._optimality, strict=True)
            left = self.cost[np.concatenate(trip)] + vstack(slope) @ self.legs
            cuts.append(left >= np.concatenate(constant))
        if self._consistency:
            rider, sign, lower, on_legs = zip(*self._consistency, strict=True)
            choice = cp.multiply(np.concatenate(sign), self.adopts[np.concatenate(rider)])
            cuts.append(choice + vstack(on_legs) @ self.legs >= np.concatenate(lower))
        return cp.Problem(self._objective, self._constraints + cuts)

    def add_optimality_cuts(self, trips: Ints, constant: Floats, slope: Floats) -> None:
        """d ≥ u − v·z. Valid because (u, v) is dual feasible whatever z is."""
        if len(trips):
            self._optimality.append((trips, constant, csr_array(slope)))

    def add_consistency_cuts(
        self, riders: Ints, adopt: bool, design: Bools, strengthen: bool
    ) -> None:
        """Make these riders of T′ do as they really would, `adopt` or not, under `design`.

        The plain cut holds at that design alone. The strengthened one holds wherever legs are
        only added (for one who adopts) or only removed (for one who refuses), since more legs
        never make a route dearer and a cheaper route never loses a driver.
        """
        if not len(riders):
            return
        is_open = design.ravel()
        removed = is_open * (adopt or not strengthen)
        added = ~is_open * (not adopt or not strengthen)
        # Legs changed = added·z + removed·(1 − z), which must cover δ or 1 − δ.
        on_legs = csr_array(np.tile(added * 1.0 - removed, (len(riders), 1)))
        sign = np.full(len(riders), 1.0 if adopt else -1.0)
        lower = np.full(len(riders), float(adopt) - removed.sum())
        self._consistency.append((riders, sign, lower, on_legs))

"""The leader's problem in CVXPY: the part of the master that both methods share."""

import cvxpy as cp
import numpy as np

from odmts_core.solver.markets import Network
from odmts_core.solver.rules import balance_matrix


def leg_constraints(network: Network, legs: cp.Expression) -> list[cp.Constraint]:
    """Weak connectivity and the budget, on the paper's z as a flat [hub · hub] vector."""
    constraints = [balance_matrix(network.hubs) @ legs == 0]
    if np.isfinite(network.rules.budget):
        constraints.append(network.rules.investment.ravel() @ legs <= network.rules.budget)
    return constraints


def leg_bounds(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """Required legs are at least 1, and banned ones at most 0."""
    return network.rules.required.ravel() * 1.0, network.rules.allowed.ravel() * 1.0

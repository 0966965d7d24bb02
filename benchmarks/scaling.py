"""Time and memory to prepare and evaluate, at the paper's size and at multiples of it.

python -m benchmarks.scaling
"""

import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

from odmts_core.model.case import Case
from odmts_core.model.evaluation import evaluate_matrix
from odmts_core.model.problem import Problem, prepare
from odmts_core.solver.markets import build_network, find_markets
from odmts_core.solver.riders import classify
from odmts_core.solver.rules import check_rules
from sample_data.city import make_city

PAPER_TRIPS = 1500


def cost(work: Callable[[], object]) -> str:
    """The best of five timings, and the peak of memory allocated."""
    seconds = min(timeit.repeat(work, number=1, repeat=5))
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{seconds * 1e3:.1f} ms, {peak / 1e6:.1f} MB"


def prepare_to_solve(case: Case) -> Problem:
    problem = prepare(case, case.scenario)
    classify(find_markets(build_network(problem, check_rules(problem))))
    return problem


def main() -> None:
    print("| Trips | Prepare a solve | Evaluate a design |\n|---|---|---|")
    for multiple in (1, 10, 100):
        stops, trips = make_city(trips=multiple * PAPER_TRIPS)
        case = Case("Synthetic", stops, trips.astype({"riders": float}))
        ring = np.roll(np.eye(len(case.hubs), dtype=bool), 1, axis=1)
        evaluating = partial(evaluate_matrix, prepare_to_solve(case), ring | ring.T)
        print(f"| {len(trips):,} | {cost(partial(prepare_to_solve, case))} | {cost(evaluating)} |")


if __name__ == "__main__":
    main()

"""The one `solve` that every front end calls."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from odmts_core.model.arrays import Bools
from odmts_core.model.case import Case
from odmts_core.model.demand import Demand
from odmts_core.model.design import leg_matrix
from odmts_core.model.problem import prepare
from odmts_core.model.scenario import Scenario
from odmts_core.solver.fast.method import solve_fast
from odmts_core.solver.markets import build_network, find_markets
from odmts_core.solver.paper.method import solve_paper
from odmts_core.solver.paper.scope import check_scope
from odmts_core.solver.result import (
    DEFAULT_GAP,
    DEFAULT_TIME_LIMIT,
    Method,
    Progress,
    Result,
    check_limits,
)
from odmts_core.solver.riders import classify
from odmts_core.solver.rules import Rules, check_rules, nearest_design
from odmts_core.solver.tracker import Stop, Tracker


def solve(
    case: Case,
    scenario: Scenario | None = None,
    *,
    demand: Demand | str = Demand.ALL,
    method: Method | str = Method.FAST,
    gap: float = DEFAULT_GAP,
    time_limit: float = DEFAULT_TIME_LIMIT,
    on_progress: Callable[[Progress], object] | None = None,
    cancel: Callable[[], bool] | None = None,
    start: Iterable[Sequence[str]] | None = None,
    strengthen: bool = True,
    pareto: bool = True,
) -> Result:
    """Find the best design and prove it. No scenario means the case's own.

    It ends when the relative gap is at most `gap`, after `time_limit` seconds, or once
    `cancel()` is true, and always returns its best design with a proven bound. `on_progress`
    hears of every change in either bound, on the calling thread. `start` is a design to begin
    from, such as the last result's legs. `strengthen` and `pareto` switch the paper method's
    stronger consistency cuts and Pareto-optimal cuts.
    """
    started = time.perf_counter()
    method = Method(method)
    check_limits(gap, time_limit)
    problem = prepare(case, scenario or case.scenario, demand)
    if method is Method.PAPER:
        check_scope(problem)
    rules = check_rules(problem)
    tracker = Tracker(
        problem,
        rules,
        started=started,
        gap=gap,
        time_limit=time_limit,
        on_progress=on_progress,
        cancel=cancel,
    )
    if start is not None:
        tracker.offer(_starting_design(case, rules, start))
    markets = find_markets(build_network(problem, rules))
    riders = classify(markets)
    least_investment = markets.network.leg_cost[rules.cheapest].sum()
    tracker.prove(least_investment + markets.constant + riders.floor.sum())
    with suppress(Stop):
        tracker.check()
        if method is Method.PAPER:
            solve_paper(markets.network, tracker, strengthen=strengthen, pareto=pareto)
        else:
            solve_fast(markets, riders, tracker)
    return tracker.result(method)


def _starting_design(case: Case, rules: Rules, start: Iterable[Sequence[str]]) -> Bools:
    """A start is only a hint, so it is bent to fit hubs or rules that have changed since."""
    hubs = set(case.hubs)
    design = leg_matrix(case, [leg for leg in start if hubs >= set(leg)], "start")
    return design if rules.admit(design) else nearest_design(rules, design * 1.0)

"""Which scenarios the paper's algorithm covers."""

from odmts_core.model.errors import InputError
from odmts_core.model.problem import Problem
from odmts_core.model.scenario import Scenario

_MOST_DUALS = 30_000_000
"""It holds a dual for every trip and leg, and may add as many coefficients in one round."""


def check_scope(problem: Problem) -> None:
    """Refuse, by name, every setting that takes the model beyond the paper's.

    Its cuts assume that the objective counts the rider's own shortest-path cost, and that a
    cheaper route never loses a driver.
    """
    scenario, usual_penalty = problem.scenario, Scenario().unserved_penalty
    beyond = {
        "subsidy": (scenario.subsidy != 0.5, "0.5"),
        "choice": (scenario.choice != "cost", '"cost"'),
        "max_transfers": (bool(scenario.max_transfers), "no limit"),
        "fare": (scenario.fare != 0, "0"),
        "count_car_trips": (scenario.count_car_trips, "false"),
        "unserved_penalty": (
            scenario.unserved_penalty < usual_penalty,
            f"{usual_penalty:g} or more",
        ),
    }
    if refused := [(name, only) for name, (differs, only) in beyond.items() if differs]:
        raise InputError(
            *(
                f"The paper method cannot honour this {name}: it only covers {only}. "
                "Use the fast method, which covers every setting."
                for name, only in refused
            )
        )
    trips, legs = len(problem.trips), len(problem.hubs) ** 2
    if trips * legs > _MOST_DUALS:
        raise InputError(
            f"The paper method would run out of memory on {trips:,} trips and "
            f"{len(problem.hubs)} hubs. Use the fast method."
        )

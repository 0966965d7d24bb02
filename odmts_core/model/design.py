"""Designs: sets of directed bus legs, as pairs of ids or as a hub-by-hub matrix."""

from collections.abc import Iterable, Sequence

import numpy as np

from odmts_core.model.arrays import Bools
from odmts_core.model.case import Case
from odmts_core.model.errors import InputError, some
from odmts_core.model.problem import Problem
from odmts_core.model.settings import leg_list

Leg = tuple[str, str]
Legs = tuple[Leg, ...]


def leg_matrix(case: Case, legs: Iterable[Sequence[str]], what: str = "The design") -> Bools:
    """[hub, hub]: which legs are in `legs`. `what` names the list in any error."""
    try:
        pairs = leg_list(list(legs))
    except (TypeError, ValueError):
        raise InputError(
            f'{what} must list legs as [from, to] hub ids, such as [["A", "B"], ["B", "A"]].'
        ) from None
    row = {hub: index for index, hub in enumerate(case.hubs)}
    problems = []
    if unknown := sorted({end for leg in pairs for end in leg} - set(row)):
        problems.append(
            f"{what} names {some([repr(end) for end in unknown])}, which this case does not have "
            f"as a hub. Use its hub ids: {some(case.hubs, 30)}."
        )
    if loops := [start for start, end in pairs if start == end]:
        problems.append(f"{what} has a leg from hub {some(loops)} to itself. Remove it.")
    if problems:
        raise InputError(*problems)
    matrix = np.zeros((len(row), len(row)), dtype=bool)
    for start, end in pairs:
        matrix[row[start], row[end]] = True
    return matrix


def legs_of(case: Case, open_legs: Bools) -> Legs:
    """The legs of a matrix, as ids."""
    return tuple((case.hubs[start], case.hubs[end]) for start, end in np.argwhere(open_legs))


def leg_label(case: Case, leg: Sequence[str]) -> str:
    """A leg by the names of its hubs."""
    return f"{case.labels[leg[0]]} → {case.labels[leg[1]]}"


def surplus(open_legs: Bools) -> np.ndarray:
    """[hub]: legs out less legs in. All zero in a balanced design."""
    return open_legs.sum(axis=1) - open_legs.sum(axis=0)


def budget_limit(problem: Problem) -> float:
    """The most a design may invest, with room for rounding in the sum."""
    budget = problem.scenario.budget
    return np.inf if budget is None else budget * (1 + 1e-12) + 1e-9


def design_notices(problem: Problem, open_legs: Bools) -> list[str]:
    """What keeps a design from being one that the solver could return."""
    case, scenario = problem.case, problem.scenario

    def named(legs: Bools) -> str:
        return some([leg_label(case, leg) for leg in legs_of(case, legs)])

    notices = []
    if uneven := [case.labels[case.hubs[hub]] for hub in np.flatnonzero(surplus(open_legs))]:
        notices.append(f"The design is out of balance: legs in and out differ at {some(uneven)}.")
    if (lacking := leg_matrix(case, scenario.required_legs, "required_legs") & ~open_legs).any():
        notices.append(f"The design lacks required legs: {named(lacking)}.")
    if (banned := leg_matrix(case, scenario.banned_legs, "banned_legs") & open_legs).any():
        notices.append(f"The design uses banned legs: {named(banned)}.")
    if (investment := problem.leg_investment[open_legs].sum()) > budget_limit(problem):
        notices.append(
            f"The design invests {investment:,.2f}, over the budget of {scenario.budget:,.2f}."
        )
    return notices

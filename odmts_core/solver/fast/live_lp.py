"""A CVXPY master that stays loaded in HiGHS, so that each re-solve starts from the last basis."""

from collections.abc import Callable
from typing import Any

import cvxpy as cp
import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array

from odmts_core.model.arrays import Bools, Floats, Ints
from odmts_core.solver.highs import load_compiled

Entries = tuple[Ints, Ints, Floats]
"""Matrix entries: (which of the new rows or columns, handle of the crossing one, value)."""

_SLICE_SECONDS = 1.2
"""HiGHS runs this long between looks at the clock. Each break costs it some progress."""
_Status = highspy.HighsModelStatus


class NumericalTrouble(Exception):
    """HiGHS could not solve the LP, even from scratch."""


class LiveLP:
    """Rows and columns go by handles, which stay the same when others are removed.

    The problem must have one variable, whose entries get the handles 0, 1, 2 and so on. Added
    rows are `≥` rows, or equations. Its objective must be in multiples of `unit`, which keeps
    HiGHS's numbers moderate. Costs and duals that pass through here are converted.
    """

    def __init__(self, problem: cp.Problem, unit: float) -> None:
        self.unit = unit
        self._highs: Any  # highspy's stubs lack some of its methods.
        self._highs = highs = load_compiled(problem.get_problem_data(cp.HIGHS)[0])
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 2)  # Steepest edge.
        rows, columns = highs.getNumRow(), highs.getNumCol()
        self._rows, self._columns = np.arange(rows), np.arange(columns)
        self._next_handle = max(rows, columns)
        self._values = self._reduced = self._duals = np.empty(0)
        self.objective = 0.0

    @property
    def size(self) -> tuple[int, int]:
        return len(self._rows), len(self._columns)

    def add_rows(self, lower: Floats, entries: Entries, equal: bool = False) -> Ints:
        count, upper = len(lower), lower if equal else np.full(len(lower), np.inf)
        self._highs.addRows(count, lower, upper, *_packed(count, entries, self._columns))
        self._rows = np.append(self._rows, handles := self._handles(count))
        return handles

    def add_columns(self, cost: Floats, entries: Entries) -> Ints:
        """New columns lie in [0, 1]."""
        count = len(cost)
        lower, upper = np.zeros(count), np.ones(count)
        self._highs.addCols(
            count, cost / self.unit, lower, upper, *_packed(count, entries, self._rows)
        )
        self._columns = np.append(self._columns, handles := self._handles(count))
        return handles

    def remove(self, rows: Ints, columns: Ints) -> None:
        """Take out slack rows and unused columns. Solve again before reading any value."""
        gone = np.sort(np.searchsorted(self._columns, columns)).astype(np.int32)
        self._highs.deleteCols(len(gone), gone)
        self._columns = np.delete(self._columns, gone)
        gone = np.sort(np.searchsorted(self._rows, rows)).astype(np.int32)
        self._highs.deleteRows(len(gone), gone)
        self._rows = np.delete(self._rows, gone)

    def basic(self, rows: Ints, columns: Ints) -> tuple[Bools, Bools]:
        """Which rows' slacks and which columns are in the basis."""
        _, members = self._highs.getBasicVariables()
        basic_rows, basic_columns = self._rows[-1 - members[members < 0]], members[members >= 0]
        return np.isin(rows, basic_rows), np.isin(columns, self._columns[basic_columns])

    def set_bounds(self, lower: Floats, upper: Floats) -> None:
        """New bounds for the first columns."""
        self._highs.changeColsBounds(
            len(lower), np.arange(len(lower), dtype=np.int32), lower, upper
        )

    def set_costs(self, columns: Ints, cost: Floats) -> None:
        where = np.searchsorted(self._columns, columns).astype(np.int32)
        self._highs.changeColsCost(len(where), where, cost / self.unit)

    def solve(self, check: Callable[[], None]) -> bool:
        """Whether the LP is feasible. It runs in slices, between which `check` may raise."""
        highs, restarted = self._highs, False
        while True:
            highs.setOptionValue("time_limit", highs.getRunTime() + _SLICE_SECONDS)
            highs.run()
            status = highs.getModelStatus()
            if status == _Status.kOptimal:
                break
            if status == _Status.kInfeasible:
                return False
            check()
            if status == _Status.kTimeLimit:
                continue
            if restarted:
                raise NumericalTrouble(highs.modelStatusToString(status))
            highs.clearSolver()
            restarted = True
        solution = highs.getSolution()
        self._values = np.array(solution.col_value)
        self._reduced = self.unit * np.array(solution.col_dual)
        self._duals = self.unit * np.array(solution.row_dual)
        self.objective = self.unit * highs.getObjectiveValue()
        return True

    def values(self, columns: ArrayLike) -> Floats:
        return self._values[np.searchsorted(self._columns, columns)]

    def reduced_costs(self, columns: ArrayLike) -> Floats:
        return self._reduced[np.searchsorted(self._columns, columns)]

    def duals(self, rows: Ints) -> Floats:
        return self._duals[np.searchsorted(self._rows, rows)]

    def _handles(self, count: int) -> Ints:
        self._next_handle += count
        return np.arange(self._next_handle - count, self._next_handle)


def _packed(count: int, entries: Entries, crossing: Ints) -> tuple[int, Ints, Ints, Floats]:
    new, handle, value = entries
    where = new, np.searchsorted(crossing, handle)
    matrix = coo_array((value, where), shape=(count, len(crossing))).tocsr()
    matrix.eliminate_zeros()
    return matrix.nnz, matrix.indptr, matrix.indices, matrix.data


def stacked(*parts: tuple[Ints, Ints, ArrayLike]) -> Entries:
    """Join lists of entries. A value may be one number for its whole list."""
    new, handle, _ = zip(*parts, strict=True)
    values = [np.broadcast_to(np.asarray(value, float), len(where)) for where, _, value in parts]
    return np.concatenate(new), np.concatenate(handle), np.concatenate(values)

"""From CVXPY's compiled form of a problem to a HiGHS instance."""

from typing import Any

import highspy
import numpy as np
from scipy.sparse import csr_array


def load_compiled(data: dict[str, Any]) -> highspy.Highs:
    """`data` is what CVXPY hands a solver: equations first, then `≤` rows."""
    matrix, limit = csr_array(data["A"]), data["b"]
    rows, columns = matrix.shape
    lower, upper = data["lower_bounds"].copy(), data["upper_bounds"].copy()
    flags = data["bool_vars_idx"]
    lower[flags], upper[flags] = 0, 1
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.addVars(columns, lower, upper)
    highs.changeColsCost(columns, np.arange(columns, dtype=np.int32), data["c"])
    least = np.where(np.arange(rows) < data["dims"].zero, limit, -np.inf)
    highs.addRows(rows, least, limit, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    whole = np.array([*flags, *data["int_vars_idx"]], dtype=np.int32)
    highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8))
    return highs

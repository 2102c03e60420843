"""NeuroSA as a solver of CVXPY: ``problem.solve(solver=NeuroSA(), time_limit=10)``."""

import functools
from typing import Any

import numpy as np
import scipy.sparse
from cvxpy import settings
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver
from cvxpy.reductions.solvers.utilities import stack_vals

from neurosa._backend import NeuroSAError, Record
from neurosa._document import Model, domain
from neurosa._solve import Result

_STATUSES = {
    "FEASIBLE": settings.USER_LIMIT,
    "INFEASIBLE": settings.INFEASIBLE,
    "UNBOUNDED": settings.UNBOUNDED,
}


class NeuroSA(QpSolver):  # type: ignore[misc]
    """Solves linear and quadratic programmes, with or without integers. It gives no dual values.

    It takes the options of `neurosa.solve`, such as `time_limit`, `gap` and `url`, here or in
    `problem.solve`. `problem.solver_stats.extra_stats` is then the `neurosa.Result` of the
    minimisation that CVXPY has made of the problem.
    """

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True

    def __init__(self, **options: Any) -> None:
        super().__init__()
        self._options = options

    def name(self) -> str:
        return "NEUROSA"

    def import_solver(self) -> None:
        """The solver runs in a process of its own."""

    def cite(self, data: Record) -> str:
        return ""

    def apply(self, problem: Any) -> tuple[Record, Record]:
        data, inverse_data = super().apply(problem)
        # The gap is a share of the whole objective, so the solver needs the constant.
        data[settings.OFFSET] = float(inverse_data[settings.OFFSET])
        data["start"] = stack_vals(problem.variables, np.nan).tolist()
        return data, inverse_data

    def solve_via_data(
        self,
        data: Record,
        warm_start: bool,
        verbose: bool,
        solver_opts: Record,
        solver_cache: Record | None = None,
    ) -> tuple[Result, list[float]]:
        cache = {} if solver_cache is None else solver_cache
        start = data["start"] if warm_start else []
        earlier = cache.get(self.name(), [])
        if len(earlier) == len(start):
            # The variables that CVXPY has added hold no values of their own.
            start = np.where(np.isnan(start), earlier, start).tolist()
        options = self._options | solver_opts
        options.pop("use_quad_obj", None)
        log = functools.partial(print, flush=True) if verbose else None
        try:
            result, values = _model(data).solve(start, log, options)
        except NeuroSAError as error:
            raise SolverError(f"NeuroSA: {error}") from None
        if result.status == "UNKNOWN":
            raise SolverError(
                "NeuroSA found no feasible answer, and no proof that there is none."
                " Raise time_limit."
            )
        cache[self.name()] = values
        return result, values

    def invert(self, solution: tuple[Result, list[float]], inverse_data: Record) -> Solution:
        result, values = solution
        facts = {settings.SOLVE_TIME: result.seconds, settings.EXTRA_STATS: result}
        status = settings.OPTIMAL if result.solved else _STATUSES[result.status]
        if status not in settings.SOLUTION_PRESENT:
            return failure_solution(status, facts)
        return Solution(status, result.objective, {self.VAR_ID: np.array(values)}, None, facts)


def _model(data: Record) -> Model:
    """CVXPY's form is: minimise x'Px / 2 + q'x, where Ax = b and Fx <= g."""
    model = Model()
    _add_variables(model, data)
    model.objective = [[weight, v] for v, weight in enumerate(data[settings.Q].tolist()) if weight]
    pairs = scipy.sparse.coo_array(data[settings.P])
    halves = zip((pairs.data / 2).tolist(), pairs.row.tolist(), pairs.col.tolist(), strict=True)
    model.objective += [*map(list, halves), [data[settings.OFFSET]]]
    for kind, matrix, sides in (("eq", settings.A, settings.B), ("ineq", settings.F, settings.G)):
        rows = scipy.sparse.csr_array(data[matrix])
        starts, columns, weights = rows.indptr.tolist(), rows.indices.tolist(), rows.data.tolist()
        for r, side in enumerate(data[sides].tolist()):
            part = slice(starts[r], starts[r + 1])
            lower = side if kind == "eq" else None
            model.row(f"{kind}[{r}]", lower, side, variables=columns[part], weights=weights[part])
    return model


def _add_variables(model: Model, data: Record) -> None:
    count = data["n_var"]
    lower, upper = (
        np.full(count, none) if data.get(key) is None else np.array(data[key], dtype=float)
        for key, none in ((settings.LOWER_BOUNDS, -np.inf), (settings.UPPER_BOUNDS, np.inf))
    )
    bits = data[settings.BOOL_IDX]
    lower[bits], upper[bits] = np.maximum(lower[bits], 0), np.minimum(upper[bits], 1)
    whole = {*bits, *data[settings.INT_IDX]}
    for v, bounds in enumerate(zip(lower.tolist(), upper.tolist(), strict=True)):
        model.variable(f"x[{v}]", domain(v in whole, *bounds))

"""NeuroSA as a solver of Pyomo. Importing this makes ``SolverFactory("neurosa")`` work."""

import contextlib
import functools
import re
from typing import Any

import pyomo.environ as pyo
from pyomo.common.errors import ApplicationError
from pyomo.core.base.component import ActiveComponent
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.core.staleflag import StaleFlagManager
from pyomo.opt import OptSolver, Solution, SolutionStatus, SolverResults, SolverStatus
from pyomo.opt import TerminationCondition as Termination
from pyomo.repn import generate_standard_repn

from neurosa import __version__
from neurosa._backend import NeuroSAError, Record
from neurosa._document import Model, Term, domain
from neurosa._solve import Result

_UNDERSTOOD = (pyo.Block, pyo.Constraint, pyo.Objective, pyo.SOSConstraint, pyo.Suffix)

_ALIASES = {"mip_rel_gap": "gap", "rel_gap": "gap", "threads": "pes", "random_seed": "seed"}
"""The names that these options have for HiGHS."""

_LIMITS = {"WORK_LIMIT": Termination.maxIterations, "CANCELLED": Termination.userInterrupt}


@pyo.SolverFactory.register("neurosa", doc="NeuroSA: annealing, with HiGHS for bounds and proofs")
class NeuroSA(OptSolver):  # type: ignore[misc]
    """Solves linear and quadratic models. It gives no dual values.

    Its `options` are those of `neurosa.solve`, such as `time_limit`, `gap` and `url`. They may
    also be keywords of `SolverFactory`. After a solve, `result` is the `neurosa.Result`.
    """

    def __init__(self, options: Record | None = None, **keywords: Any) -> None:
        super().__init__(type="neurosa")
        keywords.pop("solver_io", None)
        self.options.update((options or {}) | keywords)
        self.result: Result | None = None
        for ability in ("linear", "integer", "quadratic_objective", "quadratic_constraint"):
            self._capabilities[ability] = True
        self._capabilities.sos1 = self._capabilities.sos2 = True

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, re.findall(r"\d+", __version__)))

    def warm_start_capable(self) -> bool:
        return True

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        timelimit: float | None = None,
        warmstart: bool = False,
        load_solutions: bool = True,
        symbolic_solver_labels: bool = False,
        logfile: str | None = None,
        options: Record | None = None,
        keepfiles: bool = False,
    ) -> SolverResults:
        """No file is written, so `keepfiles` does nothing."""
        translation = _Translation(model, symbolic_solver_labels)
        start = [v.value for v in translation.variables] if warmstart else []
        given = dict(self.options) | (options or {})
        chosen = {_ALIASES.get(name, name): value for name, value in given.items()}
        if timelimit is not None:
            chosen["time_limit"] = timelimit
        with open(logfile, "w", encoding="utf-8") if logfile else contextlib.nullcontext() as file:
            streams = [None] * tee + [file] * bool(file)
            log = functools.partial(_write, streams) if streams else None
            try:
                self.result, values = translation.model.solve(start, log, chosen)
            except NeuroSAError as error:
                raise ApplicationError(f"NeuroSA: {error}") from None
        results = _results(self.result, translation)
        if self.result.status in ("OPTIMAL", "FEASIBLE"):
            pairs = list(zip(translation.variables, values, strict=True))
            if load_solutions:
                StaleFlagManager.mark_all_as_stale()
                for variable, value in pairs:
                    variable.set_value(value, skip_validation=True)
                StaleFlagManager.mark_all_as_stale(delayed=True)
            else:
                _add_solution(results, self.result, pairs, translation)
        return results


class _Translation:
    """The active parts of a model. Fixed variables are constants, and unused ones are left out."""

    def __init__(self, block: Any, named: bool) -> None:
        for kind in block.collect_ctypes(active=True):
            if issubclass(kind, ActiveComponent) and kind not in _UNDERSTOOD:
                raise ValueError(
                    f"NeuroSA cannot solve a model with an active {kind.__name__}."
                    " Transform it first, as with TransformationFactory('gdp.bigm')."
                )
        self.model = Model()
        self.variables: list[Any] = []
        self.rows: dict[str, Any] = {}
        self._named = named
        self._positions: dict[int, int] = {}
        objectives = list(block.component_data_objects(pyo.Objective, active=True))
        if len(objectives) > 1:
            raise ValueError("the model has several active objectives. Deactivate all but one.")
        self.objective = objectives[0] if objectives else None
        if self.objective is not None:
            self.model.maximize = self.objective.sense == pyo.maximize
            constant, variables, weights, pairs = self._split(self.objective, self.objective.expr)
            linear = ([weight, v] for weight, v in zip(weights, variables, strict=True))
            self.model.objective = [[constant], *linear, *pairs]
        for row in block.component_data_objects(pyo.Constraint, active=True):
            self._add_row(row)
        for ordered in block.component_data_objects(pyo.SOSConstraint, active=True):
            items = ordered.get_items() if hasattr(ordered, "get_items") else ordered.items()
            weighted = {self._position(v): pyo.value(weight) for v, weight in items}
            self.model.ordered_set(ordered.name, ordered.level, weighted)

    def _add_row(self, row: Any) -> None:
        lower, body, upper = row.to_bounded_expression(True)
        if lower is None and upper is None:
            return
        constant, variables, weights, pairs = self._split(row, body)
        name = self.model.row(
            row.name if self._named else f"c{len(self.rows)}",
            None if lower is None else lower - constant,
            None if upper is None else upper - constant,
            pairs,
            variables=variables,
            weights=weights,
        )
        self.rows[name] = row

    def _split(
        self, owner: Any, expression: Any
    ) -> tuple[float, list[int], list[float], list[Term]]:
        parts = generate_standard_repn(expression)
        if parts.nonlinear_expr is not None:
            raise ValueError(
                f"'{owner.name}' is neither linear nor quadratic, which NeuroSA needs."
            )
        products = zip(parts.quadratic_coefs, parts.quadratic_vars, strict=True)
        pairs = [[weight, self._position(u), self._position(v)] for weight, (u, v) in products]
        variables = list(map(self._position, parts.linear_vars))
        return parts.constant, variables, list(parts.linear_coefs), pairs

    def _position(self, variable: Any) -> int:
        position = self._positions.get(id(variable))
        if position is None:
            whole = variable.is_integer()
            if not whole and not variable.is_continuous():
                raise ValueError(f"'{variable.name}' is neither continuous nor integer.")
            bounds = (variable.value,) * 2 if variable.fixed else variable.bounds
            name = variable.name if self._named else f"x{len(self.variables)}"
            position = self.model.variable(name, domain(whole, *bounds))
            self._positions[id(variable)] = position
            self.variables.append(variable)
        return position


def _write(streams: list[Any], line: str) -> None:
    for stream in streams:
        print(line, file=stream, flush=True)


def _results(result: Result, translation: _Translation) -> SolverResults:
    results = SolverResults()
    solver, problem = results.solver, results.problem
    solver.name, solver.wallclock_time = "neurosa", result.seconds
    if result.solved:
        solver.status, solver.termination_condition = SolverStatus.ok, Termination.optimal
    elif result.status in ("INFEASIBLE", "UNBOUNDED"):
        solver.status = SolverStatus.warning
        solver.termination_condition = Termination[result.status.lower()]
    else:
        solver.status = SolverStatus.aborted
        solver.termination_condition = _LIMITS.get(result.stop_reason, Termination.maxTimeLimit)
    if result.conflict:
        rows = translation.rows
        names = (rows[name].name if name in rows else name for name in result.conflict)
        solver.termination_message = f"These cannot hold together: {', '.join(names)}"
    problem.number_of_variables = len(translation.variables)
    problem.number_of_constraints = len(translation.rows)
    problem.number_of_objectives = int(translation.objective is not None)
    problem.sense = pyo.maximize if translation.model.maximize else pyo.minimize
    found = result.objective if result.status in ("OPTIMAL", "FEASIBLE") else None
    bounds = (found, result.bound) if translation.model.maximize else (result.bound, found)
    for side, value in zip(("lower_bound", "upper_bound"), bounds, strict=True):
        if value is not None:
            setattr(problem, side, value)
    return results


def _add_solution(
    results: SolverResults, result: Result, pairs: list[tuple[Any, float]], model: _Translation
) -> None:
    """Leaves the answer for `model.solutions.load_from(results)`."""
    solution, symbols = Solution(), SymbolMap()
    solution.status = SolutionStatus.optimal if result.solved else SolutionStatus.stoppedByLimit
    solution.gap = None if result.bound is None else abs(result.objective - result.bound)
    for position, (variable, value) in enumerate(pairs):
        symbols.addSymbol(variable, f"x{position}")
        solution.variable[f"x{position}"] = {"Value": value}
    symbols.addSymbols((row, f"c{position}") for position, row in enumerate(model.rows.values()))
    if model.objective is not None:
        symbols.addSymbol(model.objective, "objective")
        solution.objective["objective"] = {"Value": result.objective}
    solution.symbol_map = results._smap = symbols
    results._smap_id = None
    results.solution.insert(solution)

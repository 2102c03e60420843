"""NeuroSA as a solver of PuLP: ``model.solve(NeuroSA(timeLimit=10))``."""

import contextlib
import copy
import functools
from typing import Any

import pulp

from neurosa._backend import NeuroSAError, warn
from neurosa._document import Model, domain
from neurosa._solve import Result

_NAMES = {"gapRel": "gap", "threads": "pes"}

_STATUSES = {
    # As with HiGHS at its time limit, only `sol_status` tells this from a proven optimum.
    "FEASIBLE": (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible),
    "INFEASIBLE": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "UNBOUNDED": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
    "UNKNOWN": (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}


class NeuroSA(pulp.LpSolver):  # type: ignore[misc]
    """After a solve, the model has `bestBound`, and as `solverModel` the `neurosa.Result`.

    Args:
        mip: With False, integers are taken as continuous.
        msg: Whether to print the log. With `logPath` it goes to that file instead.
        warmStart: Whether to start from the variables' present values.
        **options: Those of `neurosa.solve`, such as `seed`, `move_cost` and `url`.
    """

    name = "NeuroSA"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        gapRel: float | None = None,
        gapAbs: float | None = None,
        warmStart: bool = False,
        threads: int | None = None,
        logPath: str | None = None,
        token: str | None = None,
        **options: Any,
    ) -> None:
        if gapAbs is not None:
            warn("NeuroSA has no absolute gap, so gapAbs is ignored. Use gapRel.")
        super().__init__(
            mip=mip,
            msg=msg,
            timeLimit=timeLimit,
            gapRel=gapRel,
            warmStart=warmStart,
            threads=threads,
            logPath=logPath,
            **options,
        )
        # PuLP saves the other options with `toJson`.
        self._token = token

    def available(self) -> bool:
        return True

    def copy(self) -> "NeuroSA":
        twin = copy.copy(self)
        twin.optionsDict = dict(self.optionsDict)
        return twin

    def actualSolve(self, lp: pulp.LpProblem, **_: Any) -> int:
        variables = lp.variables()
        start = [v.varValue for v in variables] if self.optionsDict.get("warmStart") else []
        result, values = self._run(self._model(lp, variables), start)
        for position, variable in enumerate(variables):
            variable.varValue = values[position] if result.feasible else None
        solved = pulp.LpStatusOptimal, pulp.LpSolutionOptimal
        lp.assignStatus(*(solved if result.solved else _STATUSES[result.status]))
        lp.solverModel, lp.bestBound = result, result.bound
        return int(lp.status)

    def _model(self, lp: pulp.LpProblem, variables: list[pulp.LpVariable]) -> Model:
        model = Model()
        model.maximize = lp.sense == pulp.LpMaximize
        # A variable's own hash and comparison are slow, and its name need not be unique.
        positions = {
            id(v): model.variable(
                v.name, domain(self.mip and v.cat == pulp.LpInteger, v.lowBound, v.upBound)
            )
            for v in variables
        }
        if lp.objective is not None:
            model.objective = [[weight, positions[id(v)]] for v, weight in lp.objective.items()]
            model.objective.append([lp.objective.constant])
        for name, row in lp.constraints.items():
            # An OrderedDict's own iterators would hash each variable. PuLP 3 keeps it in `expr`.
            terms: dict[Any, float] = getattr(row, "expr", row)
            columns = list(map(positions.__getitem__, map(id, dict.keys(terms))))
            weights = list(dict.values(terms))
            model.row(name, row.getLb(), row.getUb(), variables=columns, weights=weights)
        for kind, sets in ((1, lp.sos1), (2, lp.sos2)) if self.mip else ():
            for name, members in sets.items():
                model.ordered_set(name, kind, {positions[id(v)]: w for v, w in members.items()})
        return model

    def _run(self, model: Model, start: list[float | None]) -> tuple[Result, list[float]]:
        options = {_NAMES.get(name, name): value for name, value in self.optionsDict.items()}
        options = {"time_limit": self.timeLimit, "token": self._token} | options
        options.pop("warmStart", None)
        path = options.pop("logPath", None)
        with open(path, "w", encoding="utf-8") if path else contextlib.nullcontext() as file:
            log = functools.partial(print, file=file, flush=True) if self.msg or path else None
            try:
                return model.solve(start, log, options)
            except (NeuroSAError, ValueError) as error:
                raise pulp.PulpSolverError(f"NeuroSA: {error}") from None


# This lets `pulp.getSolver("NeuroSA")` and a saved solver find the class.
pulp.apis._all_solvers.append(NeuroSA)

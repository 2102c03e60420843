"""The solvers of PuLP, Pyomo and CVXPY, on models whose answers are plain by hand.

Each maximises 3 make + 2 buy + 1, where make is whole and at most 3.5, and make + buy <= 4.5.
That gives 13, with 3 made and 1.5 bought.
"""

import random
from typing import Any

import pytest
from conftest import tool

import neurosa

UNPROVEN: dict[str, Any] = {"exact": False, "sweeps": 300, "seed": 1}
WORTH = [random.Random(item).randint(10, 99) for item in range(60)]
"""Of a knapsack with too many states to try them all."""


def pulp_plan() -> tuple[Any, Any, Any]:
    pulp = tool("pulp")
    make = pulp.LpVariable("1 ≤ make: #", 0, 3.5, "Integer")
    buy = pulp.LpVariable("1 ≤ make: #", 0)
    plan = pulp.LpProblem("plan", pulp.LpMaximize)
    plan += 3 * make + 2 * buy + 1
    plan += make + buy <= 4.5, "room"
    return plan, make, buy


def test_pulp_gets_values_whatever_their_names_a_bound_and_a_log(
    capsys: pytest.CaptureFixture[str],
) -> None:
    pulp = tool("pulp")
    plan, make, buy = pulp_plan()
    assert plan.solve(neurosa.pulp.NeuroSA(timeLimit=60)) == pulp.LpStatusOptimal
    assert (make.value(), buy.value(), plan.bestBound) == (3, 1.5, 13)
    assert plan.sol_status == pulp.LpSolutionOptimal
    assert "bound 13" in capsys.readouterr().out
    plan.solve(neurosa.pulp.NeuroSA(mip=False, msg=False))
    assert make.value() == 3.5
    assert not capsys.readouterr().out


def test_pulp_hears_of_proofs() -> None:
    pulp = tool("pulp")
    plan, make, buy = pulp_plan()
    plan += make + buy >= 5, "order"
    assert plan.solve(neurosa.pulp.NeuroSA(msg=False)) == pulp.LpStatusInfeasible
    assert sorted(plan.solverModel.conflict) == ["order", "room"]
    del plan.constraints["room"]
    assert plan.solve(neurosa.pulp.NeuroSA(msg=False)) == pulp.LpStatusUnbounded


def test_pulp_has_warm_starts_and_tells_an_unproven_answer_from_an_optimum() -> None:
    pulp = tool("pulp")
    taken = [pulp.LpVariable(f"x{item}", cat="Binary") for item in range(len(WORTH))]
    bag = pulp.LpProblem("bag", pulp.LpMaximize)
    bag += pulp.lpDot(WORTH, taken)
    bag += pulp.lpDot(WORTH[::-1], taken) <= 999
    for item, variable in enumerate(taken):
        variable.setInitialValue(int(item == 7))
    bag.solve(neurosa.pulp.NeuroSA(msg=False, warmStart=True, move_cost=1000))
    assert pulp.value(bag.objective) == WORTH[7]
    bag.solve(neurosa.pulp.NeuroSA(msg=False, **UNPROVEN))
    assert (bag.status, bag.sol_status) == (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)


def pyomo_plan() -> tuple[Any, Any, Any]:
    pyo = tool("pyomo.environ")
    tool("neurosa.pyomo")
    plan = pyo.ConcreteModel()
    plan.make = pyo.Var(domain=pyo.NonNegativeIntegers, bounds=(0, 3.5))
    plan.buy = pyo.Var(domain=pyo.NonNegativeReals)
    plan.base = pyo.Var()
    plan.base.fix(1)
    plan.profit = pyo.Objective(expr=3 * plan.make + 2 * plan.buy + plan.base, sense=pyo.maximize)
    plan.room = pyo.Constraint(expr=(1, plan.make + plan.buy + plan.base, 5.5))
    return pyo, plan, pyo.SolverFactory("neurosa")


def test_pyomo_gets_values_at_once_or_when_it_loads_them() -> None:
    pyo, plan, solver = pyomo_plan()
    results = solver.solve(plan, load_solutions=False, timelimit=60)
    assert pyo.check_optimal_termination(results)
    assert (results.problem.upper_bound, plan.make.value) == (13, None)
    plan.solutions.load_from(results)
    assert (plan.make.value, plan.buy.value) == (3, 1.5)
    plan.one = pyo.SOSConstraint(rule=lambda m: ([m.make, m.buy], [1, 2]), sos=1)
    solver.solve(plan)
    assert pyo.value(plan.profit) == 10


def test_pyomo_hears_of_a_conflict_and_no_part_of_a_model_is_passed_over() -> None:
    pyo, plan, solver = pyomo_plan()
    plan.order = pyo.Constraint(expr=plan.make + plan.buy >= 5)
    verdict = solver.solve(plan).solver
    assert verdict.termination_condition == pyo.TerminationCondition.infeasible
    assert "order" in verdict.termination_message
    plan.curve = pyo.Constraint(expr=pyo.exp(plan.buy) <= 9)
    with pytest.raises(ValueError, match="'curve' is neither linear nor quadratic"):
        solver.solve(plan)
    plan.open = pyo.BooleanVar()
    plan.rule = pyo.LogicalConstraint(expr=pyo.lnot(plan.open))
    with pytest.raises(ValueError, match="LogicalConstraint"):
        solver.solve(plan)


def test_pyomo_reports_an_unproven_answer_as_stopped_by_a_limit() -> None:
    pyo, _, solver = pyomo_plan()
    bag = pyo.ConcreteModel()
    bag.x = pyo.Var(range(len(WORTH)), domain=pyo.Binary)
    bag.worth = pyo.Objective(expr=-sum(w * bag.x[i] for i, w in enumerate(WORTH)))
    bag.room = pyo.Constraint(expr=sum(w * bag.x[i] for i, w in enumerate(WORTH[::-1])) <= 999)
    results = solver.solve(bag, options={"exact": False, "time_limit": 0.3})
    assert results.solver.termination_condition == pyo.TerminationCondition.maxTimeLimit
    assert results.problem.upper_bound == pyo.value(bag.worth)


def test_cvxpy_solves_linear_and_quadratic_problems_and_hears_of_proofs() -> None:
    cp = tool("cvxpy")
    solver = neurosa.cvxpy.NeuroSA()
    make, buy = cp.Variable(integer=True), cp.Variable(bounds=[0, 9])
    rows = [make >= 0, make <= 3.5, make + buy <= 4.5]
    plan = cp.Problem(cp.Maximize(3 * make + 2 * buy + 1), rows)
    for _ in range(2):
        assert plan.solve(solver=solver, time_limit=60) == 13
        assert (plan.status, make.value, buy.value) == (cp.OPTIMAL, 3, 1.5)
    x = cp.Variable(2)
    nearest = cp.Problem(cp.Minimize(cp.sum_squares(x - [1, 2])), [cp.sum(x) == 1])
    assert nearest.solve(solver=solver) == pytest.approx(2, abs=1e-5)
    never = cp.Problem(plan.objective, [*rows, make + buy >= 5])
    never.solve(solver=solver)
    assert never.status == cp.INFEASIBLE


def test_cvxpy_reports_an_unproven_answer_as_stopped_by_a_limit() -> None:
    cp = tool("cvxpy")
    x = cp.Variable(len(WORTH), boolean=True)
    bag = cp.Problem(cp.Maximize(WORTH @ x), [WORTH[::-1] @ x <= 999])
    with pytest.warns(UserWarning, match="inaccurate"):
        bag.solve(solver=neurosa.cvxpy.NeuroSA(**UNPROVEN))
    assert bag.status == cp.USER_LIMIT
    assert bag.value == WORTH @ x.value

"""Constrained, discrete and polynomial models, against dimod's exact solvers."""

import itertools
import random
from typing import Any

import dimod
import pytest
from dimod.higherorder.polynomial import BinaryPolynomial

from neurosa import NeuroSASampler

SHORT: dict[str, Any] = {"num_sweeps": 300, "seed": 1, "pes": 1}


def mixed_model() -> dimod.ConstrainedQuadraticModel:
    x, y, s = dimod.Binary("x"), dimod.Binary(("y", 1)), dimod.Spin(7)
    i = dimod.Integer("7", lower_bound=-3, upper_bound=6)
    cqm = dimod.ConstrainedQuadraticModel()
    cqm.set_objective(i * i - 9 * i + 2 * s * x - 3 * y + s + 4)
    cqm.add_constraint(i + 2 * y - s <= 5, label="budget")
    cqm.add_constraint(x * y + x >= 1, label=("pair", 0))
    return cqm


def lowest_feasible(cqm: dimod.ConstrainedQuadraticModel) -> float:
    every = dimod.ExactCQMSolver().sample_cqm(cqm)
    return float(every.filter(lambda row: row.is_feasible).first.energy)


def test_cqm_reaches_its_optimum_and_reports_each_constraint() -> None:
    cqm = mixed_model()
    samples = NeuroSASampler().sample_cqm(cqm, num_reads=2, **SHORT)
    assert len(samples) == 2
    assert samples.first.energy == lowest_feasible(cqm)
    assert samples.first.is_feasible
    assert list(samples.first.is_satisfied) == [True, True]
    assert samples.info["constraint_labels"] == ["budget", ("pair", 0)]
    assert set(samples.variables) == set(cqm.variables)


def test_impossible_constraint_is_reported_as_unsatisfied() -> None:
    cqm = mixed_model()
    cqm.add_constraint(dimod.Binary("x") + dimod.Binary("z") >= 3, label="impossible")
    best = NeuroSASampler().sample_cqm(cqm, **SHORT).first
    assert not best.is_feasible
    assert list(best.is_satisfied) == [True, True, False]


@pytest.mark.parametrize("penalty", ["linear", "quadratic"])
@pytest.mark.parametrize("sense", ["<=", ">=", "=="])
@pytest.mark.parametrize("unit", [1, 0.3])
def test_soft_constraint_is_broken_where_that_pays(penalty: str, sense: str, unit: float) -> None:
    draw = random.Random(1)
    cqm = dimod.ConstrainedQuadraticModel()
    cqm.add_variables("BINARY", range(8))
    pull = 1 if sense == ">=" else -1
    cqm.set_objective([(v, pull * draw.randint(1, 9)) for v in range(8)])
    terms = [(v, unit * draw.randint(1, 4)) for v in range(8)]
    weight = 2 / unit if penalty == "linear" else 0.4 / unit**2
    side = unit * (15 if sense == ">=" else 4)
    cqm.add_constraint_from_iterable(terms, sense, side, weight=weight, penalty=penalty)
    best = NeuroSASampler().sample_cqm(cqm, **SHORT).first
    assert best.energy == pytest.approx(lowest_feasible(cqm))
    assert best.is_feasible
    assert list(best.is_satisfied) == [False]


def test_integer_takes_its_bound_from_a_constraint() -> None:
    i, j = dimod.Integers("ij")
    cqm = dimod.ConstrainedQuadraticModel()
    cqm.set_objective(-i * j)
    cqm.add_constraint(2 * i + 2 * j <= 8)
    assert NeuroSASampler().sample_cqm(cqm, **SHORT).first.sample == {"i": 2, "j": 2}


def test_real_variables_reach_the_corner_of_their_rows() -> None:
    flow, x = dimod.Real("flow", upper_bound=9), dimod.Binary("x")
    other = dimod.Real("other")
    cqm = dimod.ConstrainedQuadraticModel()
    cqm.set_objective(x - flow - other)
    cqm.add_constraint(2 * flow + other - 5 * x <= 2.5)
    cqm.add_constraint(flow + 3 * other + x <= 4.5)
    samples = NeuroSASampler().sample_cqm(cqm, time_limit=60)
    assert samples.first.sample == pytest.approx({"x": 1, "flow": 3.5, "other": 0})
    assert samples.info["status"] == ["OPTIMAL"]


def test_large_bounds_are_kept() -> None:
    n = dimod.Integer("n", lower_bound=10**9, upper_bound=10**9 + 5)
    cqm = dimod.ConstrainedQuadraticModel()
    cqm.set_objective(n)
    assert NeuroSASampler().sample_cqm(cqm, **SHORT).first.sample == {"n": 10**9}


@pytest.mark.parametrize(("side", "excess", "holds"), [(10**7, 1, False), (0.25, 5e-7, True)])
def test_feasibility_is_the_solvers_verdict(side: float, excess: float, holds: bool) -> None:
    """By its own tolerances, dimod would say the opposite in both cases."""
    x = dimod.Binary("x")
    cqm = dimod.ConstrainedQuadraticModel()
    cqm.add_constraint(x == 1)
    n = dimod.Integer("n", lower_bound=0, upper_bound=1)
    cqm.add_constraint((side + excess) * x + 2 * n <= side, label="cap")
    best = NeuroSASampler().sample_cqm(cqm, **SHORT).first
    assert best.is_feasible == holds == all(best.is_satisfied)


def test_dqm_reaches_its_optimum() -> None:
    draw = random.Random(2)
    dqm = dimod.DiscreteQuadraticModel()
    for label, cases in zip("dbca", (3, 1, 4, 5), strict=True):
        dqm.add_variable(cases, label)
        dqm.set_linear(label, [draw.uniform(-1, 1) for _ in range(cases)])
    for u, v in itertools.combinations("dbca", 2):
        pairs = itertools.product(range(dqm.num_cases(u)), range(dqm.num_cases(v)))
        dqm.set_quadratic(u, v, {pair: draw.uniform(-2, 2) for pair in pairs})
    exact = dimod.ExactDQMSolver().sample_dqm(dqm).first
    best = NeuroSASampler().sample_dqm(dqm, **SHORT).first
    assert best.sample == exact.sample
    assert best.energy == pytest.approx(exact.energy)


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_polynomial_reaches_its_optimum(vartype: str) -> None:
    draw = random.Random(3)
    terms = {tuple(draw.sample("abcdefghi", k % 6)): draw.uniform(-3, 3) for k in range(40)}
    polynomial = BinaryPolynomial(terms, vartype)
    best = NeuroSASampler().sample_poly(polynomial, **SHORT)
    assert best.vartype is polynomial.vartype
    exact = dimod.ExactPolySolver().sample_poly(polynomial)
    assert best.first.energy == pytest.approx(exact.first.energy)


def test_refusal_names_the_parameter_as_python_does() -> None:
    with pytest.raises(ValueError, match=r"^pes must be 1 to 1024"):
        NeuroSASampler().sample_cqm(mixed_model(), pes=5000)

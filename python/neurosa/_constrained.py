"""Writes dimod's constrained, discrete and polynomial models in the format problem-json."""

import itertools
import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import dimod
from dimod.higherorder.polynomial import BinaryPolynomial

from neurosa._backend import Record
from neurosa._document import Model, Term, domain

_SIGNS = {"<=": (1,), ">=": (-1,), "==": (1, -1)}
"""For each sense, the signs of lhs - rhs that break a constraint."""

_NO_BOUND = {dimod.INTEGER: 2**53 - 1, dimod.REAL: 1e30}
"""What dimod gives as the bound of a variable that has none."""

_WIDEST_SLACK = 10**9

_LISTED_VIOLATIONS = 100
"""A result lists no more. Of the other constraints, dimod's verdict then has to do."""


def of_cqm(cqm: dimod.ConstrainedQuadraticModel) -> tuple[Model, dict[Hashable, str]]:
    """Also returns the row of each hard constraint.

    The CQM's variables come first, in their order. Soft constraints add others after them.
    """
    model = Model()
    hard = {}
    positions = {v: model.variable(v, _domain(cqm, v)) for v in cqm.variables}
    model.objective += _terms(cqm.objective, positions)
    for label, constraint in cqm.constraints.items():
        terms = _terms(constraint.lhs, positions)
        sense, side = constraint.sense.value, float(constraint.rhs)
        if constraint.lhs.is_soft():
            weight = float(constraint.lhs.weight())
            soften = _add_linear if constraint.lhs.penalty() == "linear" else _add_quadratic
            soften(model, label, [*terms, [-side]], sense, weight)
        else:
            hard[label] = _add_row(model, label, terms, sense, side)
    return model, hard


def variables_of(dqm: Any) -> list[Hashable]:
    """dimod's annotations give a discrete model's variables the type None."""
    return list(dqm.variables)


def judge(samples: dimod.SampleSet, hard: dict[Hashable, str], results: Sequence[Record]) -> None:
    """Puts the solver's verdicts on hard constraints in place of dimod's own tolerances."""
    for row, result in zip(samples.record, results, strict=True):
        row.is_feasible = result["feasible"]
        broken = {violation["constraint"] for violation in result["violations"]}
        for column, label in enumerate(samples.info["constraint_labels"]):
            if label in hard and (hard[label] in broken or len(broken) < _LISTED_VIOLATIONS):
                row.is_satisfied[column] = hard[label] not in broken


def of_dqm(dqm: dimod.DiscreteQuadraticModel) -> Model:
    """Each case is a binary variable, in the order of the variables and then of their cases."""
    model = Model()
    for v in variables_of(dqm):
        cases = [model.variable((v, case), "binary") for case in range(dqm.num_cases(v))]
        model.row(v, 1, 1, [[1, case] for case in cases])
    vectors = dqm.to_numpy_vectors(return_offset=True)
    model.objective += ([bias, case] for case, bias in enumerate(vectors.linear_biases.tolist()))
    heads, tails, biases = (vector.tolist() for vector in vectors.quadratic)
    model.objective += map(list, zip(biases, heads, tails, strict=True))
    return model


def of_polynomial(polynomial: BinaryPolynomial, variables: Sequence[Hashable]) -> Model:
    model = Model()
    kind = "spin" if polynomial.vartype is dimod.SPIN else "binary"
    positions = {v: model.variable(v, kind) for v in variables}
    products = ((sorted(positions[v] for v in term), bias) for term, bias in polynomial.items())
    model.objective += ([float(bias), *factors] for factors, bias in products)
    return model


def _domain(cqm: dimod.ConstrainedQuadraticModel, variable: Hashable) -> str | Record:
    vartype = cqm.vartype(variable)
    if vartype in (dimod.BINARY, dimod.SPIN):
        return "spin" if vartype is dimod.SPIN else "binary"
    lower, upper, none = cqm.lower_bound(variable), cqm.upper_bound(variable), _NO_BOUND[vartype]
    return domain(
        vartype is dimod.INTEGER,
        None if lower <= -none else float(lower),
        None if upper >= none else float(upper),
    )


def _add_row(model: Model, label: Hashable, terms: list[Term], sense: str, side: float) -> str:
    return model.row(label, None if sense == "<=" else side, None if sense == ">=" else side, terms)


def _terms(expression: Any, positions: dict[Hashable, int]) -> list[Term]:
    terms: list[Term] = [[float(expression.offset)]]
    terms += ([float(bias), positions[v]] for v, bias in expression.iter_linear())
    terms += ([float(b), positions[u], positions[v]] for u, v, b in expression.iter_quadratic())
    return [term for term in terms if term[0]]


def _add_linear(
    model: Model, label: Hashable, excess: list[Term], sense: str, weight: float
) -> None:
    """A slack with a cost takes up each side's violation. Presolve makes that a soft row."""
    slacks = [
        (sign, model.variable(f"slack of {label}", {"type": "continuous", "lower": 0}))
        for sign in _SIGNS[sense]
    ]
    model.objective += ([weight, slack] for _, slack in slacks)
    _add_row(model, label, excess + [[-sign, slack] for sign, slack in slacks], sense, 0)


def _add_quadratic(
    model: Model, label: Hashable, excess: list[Term], sense: str, weight: float
) -> None:
    """dimod allows this penalty only on binary and spin variables, so the excess is bounded."""
    if sense == "==":
        model.objective += _square(excess, weight)
        return
    (sign,) = _SIGNS[sense]
    reach = math.fsum(abs(term[0]) for term in excess)
    if reach < _WIDEST_SLACK and all(term[0].is_integer() for term in excess):
        slack = model.variable(f"slack of {label}", {"type": "integer", "lower": 0, "upper": reach})
        model.objective.append([weight, slack, slack])
        _add_row(model, label, [*excess, [-sign, slack]], sense, 0)
    else:
        # No whole slack fits, so a switch lifts the row and turns its square on.
        switch = model.variable(f"switch of {label}", "binary")
        model.objective += ([*term, switch] for term in _square(excess, weight))
        _add_row(model, label, [*excess, [-sign * reach, switch]], sense, 0)


def _square(terms: list[Term], weight: float) -> Iterable[Term]:
    for (i, a), (j, b) in itertools.combinations_with_replacement(enumerate(terms), 2):
        yield [weight * a[0] * b[0] * (1 if i == j else 2), *a[1:], *b[1:]]

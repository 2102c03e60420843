"""Writes dimod's constrained, discrete and polynomial models in the format problem-json."""

import itertools
import json
import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import dimod
from dimod.higherorder.polynomial import BinaryPolynomial

from neurosa._backend import Record

Term = list[float]
"""A coefficient, and then the positions of the variables that it multiplies."""

_SIGNS = {"<=": (1,), ">=": (-1,), "==": (1, -1)}
"""For each sense, the signs of lhs - rhs that break a constraint."""

_WIDEST_INTEGER = 10**9
"""dimod's bound for an integer that has none is wider than the solver's range."""


class Model:
    """A problem whose variables go by position. Their names serve only for messages."""

    def __init__(self) -> None:
        self.objective: list[Term] = []
        self._names: dict[str, None] = {}
        self._domains: list[str | Record] = []
        self._rows: list[Record] = []

    def variable(self, label: Hashable, domain: str | Record) -> int:
        position = len(self._domains)
        name = str(label)[:200]
        while name in self._names:
            name += f"#{position}"
        self._names[name] = None
        self._domains.append(domain)
        return position

    def row(self, label: Hashable, terms: list[Term], sense: str, side: float) -> None:
        bounds = {"<=": ["upper"], ">=": ["lower"], "==": ["lower", "upper"]}[sense]
        self._rows.append({"name": str(label)[:200], "terms": terms} | dict.fromkeys(bounds, side))

    def to_problem(self) -> Record:
        document = {
            "neurosa": 1,
            "labels": list(self._names),
            "domains": self._domains,
            "objective": self.objective,
            "rows": self._rows,
        }
        try:
            data = json.dumps(document, allow_nan=False, separators=(",", ":"))
        except ValueError:
            raise ValueError("the model has a bias or a bound that is NaN or infinite") from None
        return {"problem": "model", "format": "problem-json", "data": data}


def of_cqm(cqm: dimod.ConstrainedQuadraticModel) -> Model:
    """The CQM's variables come first, in their order. Soft constraints add others after them."""
    model = Model()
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
            model.row(label, terms, sense, side)
    return model


def variables_of(dqm: Any) -> list[Hashable]:
    """dimod's annotations give a discrete model's variables the type None."""
    return list(dqm.variables)


def of_dqm(dqm: dimod.DiscreteQuadraticModel) -> Model:
    """Each case is a binary variable, in the order of the variables and then of their cases."""
    model = Model()
    for v in variables_of(dqm):
        cases = [model.variable((v, case), "binary") for case in range(dqm.num_cases(v))]
        model.row(v, [[1, case] for case in cases], "==", 1)
    vectors = dqm.to_numpy_vectors(return_offset=True)
    model.objective += ([bias, case] for case, bias in enumerate(vectors.linear_biases.tolist()))
    heads, tails, biases = (vector.tolist() for vector in vectors.quadratic)
    model.objective += map(list, zip(biases, heads, tails, strict=True))
    return model


def of_polynomial(polynomial: BinaryPolynomial, variables: Sequence[Hashable]) -> Model:
    model = Model()
    domain = "spin" if polynomial.vartype is dimod.SPIN else "binary"
    positions = {v: model.variable(v, domain) for v in variables}
    products = ((sorted(positions[v] for v in term), bias) for term, bias in polynomial.items())
    model.objective += ([float(bias), *factors] for factors, bias in products)
    return model


def _domain(cqm: dimod.ConstrainedQuadraticModel, variable: Hashable) -> str | Record:
    vartype = cqm.vartype(variable)
    if vartype in (dimod.BINARY, dimod.SPIN):
        return "spin" if vartype is dimod.SPIN else "binary"
    bounds = {"lower": cqm.lower_bound(variable), "upper": cqm.upper_bound(variable)}
    widest = _WIDEST_INTEGER if vartype is dimod.INTEGER else 1e20
    given = {name: float(bound) for name, bound in bounds.items() if abs(bound) < widest}
    return {"type": "integer" if vartype is dimod.INTEGER else "continuous"} | given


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
    model.row(label, excess + [[-sign, slack] for sign, slack in slacks], sense, 0)


def _add_quadratic(
    model: Model, label: Hashable, excess: list[Term], sense: str, weight: float
) -> None:
    """dimod allows this penalty only on binary and spin variables, so the excess is bounded."""
    if sense == "==":
        model.objective += _square(excess, weight)
        return
    (sign,) = _SIGNS[sense]
    reach = math.fsum(abs(term[0]) for term in excess)
    if reach < _WIDEST_INTEGER and all(term[0].is_integer() for term in excess):
        slack = model.variable(f"slack of {label}", {"type": "integer", "lower": 0, "upper": reach})
        model.objective.append([weight, slack, slack])
        model.row(label, [*excess, [-sign, slack]], sense, 0)
    else:
        # No whole slack fits, so a switch lifts the row and turns its square on.
        switch = model.variable(f"switch of {label}", "binary")
        model.objective += ([*term, switch] for term in _square(excess, weight))
        model.row(label, [*excess, [-sign * reach, switch]], sense, 0)


def _square(terms: list[Term], weight: float) -> Iterable[Term]:
    for (i, a), (j, b) in itertools.combinations_with_replacement(enumerate(terms), 2):
        yield [weight * a[0] * b[0] * (1 if i == j else 2), *a[1:], *b[1:]]

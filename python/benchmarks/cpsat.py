"""Solves a problem with OR-Tools' CP-SAT, as a peer of `neurosa bench`.

    neurosa bench DIR --peer-processes 1 --peer 'python cpsat.py {json} {seconds} {seed}'

It prints objective=VALUE, or nothing if it has found no feasible answer. A product of variables
gets a helper variable. CP-SAT has only integers, so a row is scaled until its numbers are whole,
and a continuous variable takes whole values.
"""

import argparse
import itertools
import json
import math
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

Problem = dict[str, Any]
Term = list[Any]

UNBOUNDED = 10**8
DECIMALS = 9


class Polynomials:
    """A model's variables, and the helper variables for their products."""

    def __init__(self, model: Any, domains: list[Any]) -> None:
        self.model = model
        self.binary = [domain == "binary" for domain in domains]
        self.bounds = [bounds_of(domain) for domain in domains]
        self.variables = [self._variable(v, domain) for v, domain in enumerate(domains)]
        self._products: dict[tuple[int, ...], Any] = {}

    def sum(self, terms: list[Term], scale: Callable[[float], float]) -> Any:
        products = [self._product(tuple(sorted(term[1:]))) for term in terms]
        return cp_model.LinearExpr.weighted_sum(products, [scale(term[0]) for term in terms])

    def literal(self, factor: int) -> Any:
        return self.variables[factor] if factor >= 0 else ~self.variables[~factor]

    def _variable(self, v: int, domain: Any) -> Any:
        if domain == "spin":
            return self.model.new_int_var_from_domain(cp_model.Domain.from_values([-1, 1]), "")
        return self.model.new_int_var(*self.bounds[v], "")

    def _product(self, factors: tuple[int, ...]) -> Any:
        if len(factors) < 2:
            return self.literal(factors[0]) if factors else 1
        if factors not in self._products:
            if all(factor < 0 or self.binary[factor] for factor in factors):
                helper = self.model.new_bool_var("")
                literals = [self.literal(factor) for factor in factors]
                self.model.add_bool_and(literals).only_enforce_if(helper)
                self.model.add_bool_or([helper, *(~literal for literal in literals)])
            else:
                reach = math.prod(max(map(abs, self.bounds[max(f, ~f)])) for f in factors)
                helper = self.model.new_int_var(-reach, reach, "")
                halves = [self.literal(factors[0]), self._product(factors[1:])]
                self.model.add_multiplication_equality(helper, halves)
            self._products[factors] = helper
        return self._products[factors]


def bounds_of(domain: Any) -> tuple[int, int]:
    if isinstance(domain, str):
        return (-1 if domain == "spin" else 0), 1
    lower, upper = domain.get("lower", -UNBOUNDED), domain.get("upper", UNBOUNDED)
    return math.ceil(lower), math.floor(upper)


def whole_scale(numbers: list[float]) -> Callable[[float], int]:
    """Returns a multiplication by the least power of ten that makes the numbers whole."""
    power = 1
    while power < 10**DECIMALS and any(abs(n * power - round(n * power)) > 1e-7 for n in numbers):
        power *= 10
    return lambda number: round(number * power)


def add_polynomials(model: Any, problem: Problem) -> Any:
    usual = "spin" if problem["problem"] == "ising" else "binary"
    sums = Polynomials(model, problem.get("domains", [usual] * problem["variables"]))
    for row in problem["rows"]:
        terms = row["terms"]
        if problem["problem"] == "sat":
            model.add_bool_or([sums.literal(term[1]) for term in terms])
            continue
        sides = [row[side] for side in ("lower", "upper") if side in row]
        scale = whole_scale([term[0] for term in terms] + sides)
        lower = scale(row["lower"]) if "lower" in row else cp_model.INT_MIN
        upper = scale(row["upper"]) if "upper" in row else cp_model.INT_MAX
        model.add_linear_constraint(sums.sum(terms, scale), lower, upper)
    return sums.sum(problem["objective"], lambda c: int(c) if c == int(c) else c)


def edges_of(problem: Problem) -> list[Term]:
    return [term for term in problem["objective"] if len(term) == 3]


def add_colouring(model: Any, problem: Problem) -> Any:
    neighbours = defaultdict(list)
    for _, u, v in edges_of(problem):
        neighbours[u].append(v)
        neighbours[v].append(u)
    greedy: dict[int, int] = {}
    for v in sorted(range(problem["variables"]), key=lambda v: -len(neighbours[v])):
        taken = {greedy.get(u) for u in neighbours[v]}
        greedy[v] = next(c for c in range(1, len(taken) + 2) if c not in taken)
    most = max(greedy.values(), default=0)
    colours = {v: model.new_int_var(1, most, "") for v in greedy}
    count = model.new_int_var(0, most, "")
    for v, colour in colours.items():
        model.add(colour <= count)
        model.add_hint(colour, greedy[v])
    for _, u, v in edges_of(problem):
        model.add(colours[u] != colours[v])
    return count


def add_cut(model: Any, problem: Problem) -> Any:
    most = problem.get("groups", 2)
    groups = [model.new_int_var(1, most, "") for _ in range(problem["variables"])]
    cut = []
    for weight, u, v in edges_of(problem):
        apart = model.new_bool_var("")
        model.add(groups[u] != groups[v]).only_enforce_if(apart)
        model.add(groups[u] == groups[v]).only_enforce_if(~apart)
        cut.append(weight * apart)
    return sum(cut)


def add_assignment(model: Any, problem: Problem) -> Any:
    """A helper for each product would take n⁴ of them. These sums take n³ terms in all."""
    matrices = problem["flows"], problem["distances"]
    if any(number != int(number) for matrix in matrices for row in matrix for number in row):
        sys.exit("this driver needs whole flows and distances")
    flows, distances = ([[int(number) for number in row] for row in matrix] for matrix in matrices)
    every = range(problem["variables"])
    at = [[model.new_bool_var("") for _ in every] for _ in every]
    for i in every:
        model.add_exactly_one(at[i])
        model.add_exactly_one(at[j][i] for j in every)
    away = [[model.new_int_var(min(row), max(row), "") for _ in every] for row in distances]
    for k, j in itertools.product(every, every):
        model.add(away[k][j] == cp_model.LinearExpr.weighted_sum(at[j], distances[k]))
    farthest = max(abs(distance) for row in distances for distance in row)
    costs = []
    for i in every:
        reach = farthest * sum(map(abs, flows[i]))
        signed = min(map(min, (*flows, *distances))) < 0
        costs.append(model.new_int_var(-reach if signed else 0, reach, ""))
        for k in every:
            there = cp_model.LinearExpr.weighted_sum(away[k], flows[i])
            model.add(costs[i] == there).only_enforce_if(at[i][k])
    return sum(costs)


KINDS = dict.fromkeys(("model", "sat", "qubo", "ising"), add_polynomials) | {
    "colouring": add_colouring,
    "kcut": add_cut,
    "maxcut": add_cut,
    "qap": add_assignment,
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Solves a problem-json file with CP-SAT.")
    parser.add_argument("file", type=Path)
    parser.add_argument("seconds", type=float)
    parser.add_argument("seed", type=int)
    parser.add_argument("--workers", type=int, default=8, help="fewer leave out strategies")
    arguments = parser.parse_args()
    problem = {"problem": "model", "variables": 0} | json.loads(arguments.file.read_bytes())
    if problem["problem"] not in KINDS:
        sys.exit(f"this driver solves {', '.join(KINDS)}, but not {problem['problem']}")
    model = cp_model.CpModel()
    objective = KINDS[problem["problem"]](model, problem)
    (model.maximize if problem.get("sense") == "MAX" else model.minimize)(objective)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = arguments.seconds
    solver.parameters.random_seed = arguments.seed % 2**31
    solver.parameters.num_workers = arguments.workers
    status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        sys.exit(f"CP-SAT refuses the model: {model.validate()}")
    print(f"{solver.status_name(status)} after {solver.wall_time:.2f} s", file=sys.stderr)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        print(f"objective={solver.objective_value!r}")


if __name__ == "__main__":
    main()

"""Writes a tour of random cities as penalty QUBOs, in a folder for `neurosa bench`.

    python tour.py tours && neurosa bench tours

Variable (city, step) is 1 if the tour is in that city at that step. The energy of a tour is its
length, and CP-SAT proves the best-known value.
"""

import argparse
import itertools
import json
import math
import random
from pathlib import Path

from ortools.sat.python import cp_model

PENALTIES = (1, 2, 5, 10, 30, 100)
"""In units of the longest edge."""


def shortest_tour(distances: list[list[int]]) -> int:
    model = cp_model.CpModel()
    pairs = itertools.permutations(range(len(distances)), 2)
    arcs = [(a, b, model.new_bool_var("")) for a, b in pairs]
    model.add_circuit(arcs)
    model.minimize(sum(distances[a][b] * used for a, b, used in arcs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 8
    if solver.solve(model) != cp_model.OPTIMAL:
        raise RuntimeError("CP-SAT has not proved an optimum")
    return round(float(solver.objective_value))


def qubo(distances: list[list[int]], penalty: int) -> str:
    n = len(distances)
    terms = [[2 * n * penalty]] + [[-2 * penalty, v] for v in range(n * n)]
    for fixed, (a, b) in itertools.product(range(n), itertools.combinations(range(n), 2)):
        terms.append([2 * penalty, fixed * n + a, fixed * n + b])
        terms.append([2 * penalty, a * n + fixed, b * n + fixed])
    for step, (a, b) in itertools.product(range(n), itertools.permutations(range(n), 2)):
        terms.append([distances[a][b], a * n + step, b * n + (step + 1) % n])
    return json.dumps({"neurosa": 1, "problem": "qubo", "variables": n * n, "objective": terms})


def main() -> None:
    parser = argparse.ArgumentParser(description="Writes a tour as QUBOs with several penalties.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cities", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    draw = random.Random(arguments.seed)
    cities = [(draw.uniform(0, 1000), draw.uniform(0, 1000)) for _ in range(arguments.cities)]
    distances = [[round(math.dist(a, b)) for b in cities] for a in cities]
    optimum = shortest_tour(distances)
    arguments.folder.mkdir(parents=True, exist_ok=True)
    table = ["instance,best_known"]
    for factor in PENALTIES:
        name = f"penalty-{factor}"
        text = qubo(distances, factor * max(map(max, distances)))
        (arguments.folder / f"{name}.json").write_text(text)
        table.append(f"{name},{optimum}")
    (arguments.folder / "best-known.csv").write_text("\n".join(table) + "\n")
    print(f"wrote {arguments.folder}; the shortest tour is {optimum}")


if __name__ == "__main__":
    main()

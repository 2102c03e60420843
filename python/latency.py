"""Times calls on small models, and the hand-over of a large one: latency.py dimod|pulp|large."""

import functools
import random
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

import neurosa


def dimod_call(seed: int) -> Callable[[], object]:
    import dimod

    bqm = dimod.generators.gnp_random_bqm(12, 0.8, "SPIN", random_state=seed)
    return functools.partial(neurosa.NeuroSASampler().sample, bqm)


def pulp_model(seed: int, columns: int, rows: int) -> Any:
    """Half of the variables are whole."""
    import pulp

    draw = random.Random(seed)
    kinds = ["Integer", "Continuous"]
    x = [pulp.LpVariable(f"x{v}", 0, 9, kinds[v % 2]) for v in range(columns)]
    model = pulp.LpProblem("latency", pulp.LpMaximize)
    model += pulp.LpAffineExpression((v, draw.randint(1, 9)) for v in x)
    for _ in range(rows):
        members = draw.sample(x, min(columns // 2, 100))
        model += pulp.LpAffineExpression((v, draw.randint(1, 9)) for v in members) <= 50.5
    return model


def pulp_call(seed: int) -> Callable[[], object]:
    solver = neurosa.pulp.NeuroSA(msg=False, timeLimit=1)
    return functools.partial(pulp_model(seed, 8, 4).solve, solver)


def timed(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


if __name__ == "__main__":
    if sys.argv[1:] == ["large"]:
        pulp_call(0)()
        large = pulp_model(0, 20_000, 10_000)
        with tempfile.NamedTemporaryFile() as file:
            own = timed(functools.partial(large.writeMPS, file.name))
        whole = timed(functools.partial(large.solve, neurosa.pulp.NeuroSA(msg=False, timeLimit=1)))
        run = large.solverModel
        print(
            f"a million nonzeros: {whole - run.seconds:.1f} s beside the run,"
            f" of which {run.read_seconds:.1f} s are reading and {run.plan_seconds:.1f} s planning;"
            f" PuLP takes {own:.1f} s to write the file for its own solver"
        )
    else:
        make = pulp_call if sys.argv[1:] == ["pulp"] else dimod_call
        first, *later = [1000 * timed(make(seed)) for seed in range(21)]
        print(f"first call {first:.0f} ms; then a median of {statistics.median(later):.0f} ms")

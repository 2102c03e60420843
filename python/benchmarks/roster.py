"""Solves a random nurse roster, as a dimod model, with NeuroSA and then with CP-SAT.

    python roster.py --peer-python PYTHON_WITH_ORTOOLS

Both get the same variables, rows and objective.
"""

import argparse
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import dimod

from neurosa import NeuroSASampler, _constrained

EARLY, LATE, NIGHT = SHIFTS = ("early", "late", "night")


def roster(nurses: int, days: int, seed: int) -> dimod.ConstrainedQuadraticModel:
    """Each nurse has a cost from 0 to 9 for each shift, which stands for their wishes."""
    draw = random.Random(seed)
    cqm = dimod.ConstrainedQuadraticModel()
    cover = {EARLY: nurses // 4, LATE: nurses // 4, NIGHT: nurses * 3 // 20}
    works = [(n, d, s) for n in range(nurses) for d in range(days) for s in SHIFTS]
    cqm.add_variables("BINARY", works)
    cqm.set_objective([(work, draw.randrange(10)) for work in works])

    def count(label: str, chosen: list[tuple[int, int, str]], sense: str, side: int) -> None:
        cqm.add_constraint_from_iterable([(work, 1) for work in chosen], sense, side, label=label)

    for d in range(days):
        for s in SHIFTS:
            count(f"cover {d} {s}", [(n, d, s) for n in range(nurses)], "==", cover[s])
    share = days * sum(cover.values()) // nurses
    for n in range(nurses):
        own = [(n, d, s) for d in range(days) for s in SHIFTS]
        count(f"least work {n}", own, ">=", share - 1)
        count(f"most work {n}", own, "<=", share + 1)
        count(f"nights {n}", own[2::3], "<=", days * cover[NIGHT] // nurses + 1)
        for d in range(days):
            count(f"one shift {n} {d}", own[3 * d : 3 * d + 3], "<=", 1)
            if d + 1 < days:
                rest = [(n, d, NIGHT), (n, d + 1, EARLY), (n, d + 1, LATE)]
                count(f"rest {n} {d}", rest, "<=", 1)
            if d + 6 <= days:
                count(f"day off {n} {d}", own[3 * d : 3 * d + 18], "<=", 5)
    return cqm


def main() -> None:
    parser = argparse.ArgumentParser(description="Solves a roster with NeuroSA and CP-SAT.")
    parser.add_argument("--nurses", type=int, default=20)
    parser.add_argument("--days", type=int, default=14)
    parser.add_argument("--seed", type=int, default=1, help="of the wishes and of both solvers")
    parser.add_argument("--seconds", type=float, nargs="+", default=[1, 10])
    parser.add_argument("--peer-python", default=sys.executable, help="one that has ortools")
    parser.add_argument("--output", type=Path, help="keep the model, for neurosa solve")
    arguments = parser.parse_args()
    cqm = roster(arguments.nurses, arguments.days, arguments.seed)
    print(f"{len(cqm.variables)} variables, {len(cqm.constraints)} rows")
    sampler = NeuroSASampler()
    for seconds in arguments.seconds:
        start = time.monotonic()
        best = sampler.sample_cqm(cqm, time_limit=seconds, seed=arguments.seed).first
        state = "feasible" if best.is_feasible else "infeasible"
        wall = time.monotonic() - start
        print(f"NeuroSA, {seconds:g} s ({wall:.1f} s in all): {best.energy:g}, {state}", flush=True)
    sampler.close()
    with tempfile.TemporaryDirectory() as folder:
        file = arguments.output or Path(folder, "roster.json")
        file.write_text(_constrained.of_cqm(cqm)[0].to_problem()["data"])
        print("CP-SAT:", flush=True)
        driver = [arguments.peer_python, Path(__file__).with_name("cpsat.py"), file]
        subprocess.run([*driver, str(max(arguments.seconds)), str(arguments.seed)], check=True)


if __name__ == "__main__":
    main()

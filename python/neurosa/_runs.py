"""Runs of the solver: their limits and their seeds."""

import math
import random
from collections.abc import Sequence

import dimod

from neurosa import _checks
from neurosa._backend import Backend, Record, check, naming

_SMALL_SIZE = 1000
"""A model is small up to this many variables and interactions together."""

_FEWEST_SWEEPS = 200
"""The solver warns of a run with fewer."""

_SWEEPS_A_VARIABLE = 5
_SWEEPS_OF_MANY_READS = 1000

_PARAMETERS = {
    "timeLimitMillis": "time_limit",
    "sweeps": "num_sweeps",
    "initial": "initial_states",
    "reads": "num_reads",
}
"""The parameter for each field of a request that has another name here."""


def limits(reads: int, time_limit: float | None, sweeps: int | None, pes: int | None) -> Record:
    given = {"sweeps": _checks.whole("num_sweeps", sweeps, 1), "pes": _checks.whole("pes", pes, 1)}
    seconds = _checks.seconds(time_limit)
    if seconds is not None:
        given["timeLimitMillis"] = math.ceil(1000 * seconds / reads)
    return {name: value for name, value in given.items() if value is not None}


def usual_limits(bqm: dimod.BinaryQuadraticModel, reads: int) -> Record:
    if bqm.num_variables + bqm.num_interactions > _SMALL_SIZE:
        return {"sweeps": _SWEEPS_OF_MANY_READS} if reads > 1 else {}
    # The solver's own rule takes a good part of a second to be sure that it is done.
    return {"sweeps": max(_FEWEST_SWEEPS, _SWEEPS_A_VARIABLE * bqm.num_variables), "pes": 1}


def solve(
    backend: Backend,
    problem: Record,
    shared: Record,
    starts: Sequence[Record],
    seeds: random.Random,
) -> list[Record]:
    """Returns the result of a run for each start."""
    runs = [shared | start | {"seed": seeds.getrandbits(_checks.SEED_BITS)} for start in starts]
    results = ask(backend, problem, runs)
    check(results)
    return results


def ask(backend: Backend, problem: Record, requests: Sequence[Record]) -> list[Record]:
    with naming(_PARAMETERS):
        return backend.solve(problem, requests)

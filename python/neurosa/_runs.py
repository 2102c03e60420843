"""Runs of the solver: their limits, and what their refusals and warnings say in Python."""

import inspect
import math
import random
import re
import warnings
from collections.abc import Sequence

import dimod

from neurosa import _checks
from neurosa._backend import Backend, NeuroSAError, Record

_SMALL_SIZE = 1000
"""A model is small up to this many variables and interactions together."""

_SWEEPS_A_VARIABLE = 5
_SWEEPS_OF_MANY_READS = 1000

_PARAMETERS = {
    "timeLimitMillis": "time_limit",
    "sweeps": "num_sweeps",
    "initial": "initial_states",
    "reads": "num_reads",
}
"""The parameter for each field of a request that has another name here."""

_FIELD = re.compile(rf"""(?<!')"({"|".join(_PARAMETERS)}|pes|seed|gap)\"""")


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
    return {"sweeps": _SWEEPS_A_VARIABLE * max(1, bqm.num_variables), "pes": 1}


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
    for result in results:
        if result["stopReason"] == "FAILED":
            raise NeuroSAError(f"the run failed: {result['message']}")
    for message in dict.fromkeys(text for result in results for text in result["warnings"]):
        warn(message)
    return results


def ask(backend: Backend, problem: Record, requests: Sequence[Record]) -> list[Record]:
    try:
        return backend.solve(problem, requests)
    except ValueError as refusal:
        # No user has seen the text whose line the message names.
        message = re.sub(r"^(model|data):\d+: ", "", str(refusal))
        named = _FIELD.sub(lambda field: _PARAMETERS.get(field[1], field[1]), message)
        raise ValueError(named) from None


def warn(message: str) -> None:
    """Warns at the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)

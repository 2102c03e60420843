"""The dimod sampler."""

import math
import numbers
import os
import random
import warnings
from collections.abc import Hashable, Sequence
from typing import Any, Literal

import dimod
from dimod.core.initialized import Initialized
from dimod.core.sampler import Sampler

from neurosa import _model
from neurosa._backend import Backend, NeuroSAError, Record
from neurosa._service import Service
from neurosa._worker import WORKER

_SEED_BITS = 53
"""JSON numbers are exact up to here."""

_SMALL_SIZE = 1000
"""A model is small up to this many variables and interactions together."""

_TINY_VARIABLES = 24
_COVERING_READS = 5
_SWEEPS_A_VARIABLE = 5
_SWEEPS_OF_MANY_READS = 1000


class NeuroSASampler(Sampler, Initialized):
    """Samples binary quadratic models with NeuroSA.

    Args:
        url: The address of a running service, such as ``http://localhost:8080``. Without it, the
            command ``neurosa`` is found on ``PATH``, and all samplers share one JVM.
        token: The service's token. The default is the environment's ``NEUROSA_MONITOR_TOKEN``.

    Example:
        >>> NeuroSASampler().sample_qubo({("a", "a"): -1, ("a", "b"): 2}).first.energy
        -1.0
    """

    def __init__(self, url: str | None = None, *, token: str | None = None) -> None:
        self._url = url
        self._service = (
            None if url is None else Service(url, token or os.environ.get("NEUROSA_MONITOR_TOKEN"))
        )

    @property
    def parameters(self) -> dict[str, Any]:
        names = "time_limit num_sweeps num_reads seed initial_states initial_states_generator pes"
        return {name: [] for name in names.split()}

    @property
    def properties(self) -> dict[str, Any]:
        return {"url": self._url}

    @property
    def _backend(self) -> Backend:
        return self._service or WORKER

    def sample(
        self,
        bqm: dimod.BinaryQuadraticModel,
        *,
        time_limit: float | None = None,
        num_sweeps: int | None = None,
        num_reads: int | None = None,
        seed: int | None = None,
        initial_states: Any = None,
        initial_states_generator: Literal["none", "tile", "random"] = "random",
        pes: int | None = None,
        **parameters: Any,
    ) -> dimod.SampleSet:
        """Returns the best state of each of ``num_reads`` independent runs.

        Args:
            bqm: The model, whose energy is minimised.
            time_limit: Seconds of annealing for the whole call, shared evenly among the reads.
            num_sweeps: The most sweeps of each read. Each sweep covers 64 replicas on every PE.
            num_reads: The number of runs. The default is that of the initial states, or 1.
            seed: Repeats a call that ends on its sweeps. The default is a fresh one.
            initial_states: Samples in any of dimod's forms. No read ends worse than its own.
            initial_states_generator: How to make up for too few initial states, as in dimod.
            pes: The processing elements of each read. The default is one a core, and one for a
                small model with no limits.

        Raises:
            ValueError: A parameter or the model is refused.
            NeuroSAError: The solver cannot be started or reached, or a run fails.
        """
        self.remove_unknown_kwargs(**parameters)
        num_reads = _whole("num_reads", num_reads, 1)
        seed = _whole("seed", seed, 0)
        seed = random.SystemRandom().getrandbits(_SEED_BITS) if seed is None else seed
        seeds = random.Random(seed)
        variables = list(bqm.variables)
        starts: list[Record] = [{}] * (num_reads or 1)
        if initial_states is not None:
            states = self.parse_initial_states(
                bqm, initial_states, initial_states_generator, num_reads, seed % 2**32
            ).initial_states
            starts = [
                {"initial": {"assignment": assignment}}
                for assignment in _model.to_assignments(states, variables)
            ]
        limits = _limits(bqm, len(starts), time_limit, num_sweeps, pes)
        runs = [limits | start | {"seed": seeds.getrandbits(_SEED_BITS)} for start in starts]
        results = self._backend.solve(_model.to_problem(bqm, variables), runs)
        return _sample_set(bqm, variables, results, seed)

    def close(self) -> None:
        """Stops the JVM. A later call of any sampler starts a new one."""
        self._backend.close()


def _limits(
    bqm: dimod.BinaryQuadraticModel,
    reads: int,
    time_limit: float | None,
    num_sweeps: int | None,
    pes: int | None,
) -> Record:
    limits = {"sweeps": _whole("num_sweeps", num_sweeps, 1), "pes": _whole("pes", pes, 1)}
    if time_limit is not None:
        if not isinstance(time_limit, numbers.Real):
            raise TypeError(f"time_limit must be a number of seconds, but it is {time_limit!r}")
        if not 0 < time_limit < math.inf:
            raise ValueError(f"time_limit must be above 0 and finite, but it is {time_limit!r}")
        limits["timeLimitMillis"] = math.ceil(1000 * time_limit / reads)
    elif num_sweeps is None and bqm.num_variables + bqm.num_interactions <= _SMALL_SIZE:
        # The solver's own rule takes a good part of a second to be sure that it is done.
        # With so few states, many reads cover them with one short anneal of 64 replicas each.
        covered = bqm.num_variables <= _TINY_VARIABLES and reads >= _COVERING_READS
        limits["sweeps"] = 1 if covered else _SWEEPS_A_VARIABLE * max(1, bqm.num_variables)
        limits["pes"] = limits["pes"] or 1
    elif num_sweeps is None and reads > 1:
        limits["sweeps"] = _SWEEPS_OF_MANY_READS
    return {name: value for name, value in limits.items() if value is not None}


def _whole(name: str, value: int | None, least: int) -> int | None:
    if value is None:
        return None
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer, but it is {value!r}")
    if value < least:
        raise ValueError(f"{name} must be at least {least}, but it is {value!r}")
    return int(value)


def _sample_set(
    bqm: dimod.BinaryQuadraticModel,
    variables: Sequence[Hashable],
    results: Sequence[Record],
    seed: int,
) -> dimod.SampleSet:
    for result in results:
        if result["stopReason"] == "FAILED":
            raise NeuroSAError(f"the run failed: {result['message']}")
    for message in dict.fromkeys(text for result in results for text in result["warnings"]):
        warnings.warn(message, stacklevel=3)
    samples = _model.to_samples([result["assignment"] for result in results], bqm.vartype)
    sample_set: dimod.SampleSet = dimod.SampleSet.from_samples_bqm(
        (samples, variables),
        bqm,
        info={"seed": seed} | {name: results[0][name] for name in ("pes", "kernel", "hot", "cold")},
        num_sweeps=[result["sweeps"] for result in results],
    )
    return sample_set

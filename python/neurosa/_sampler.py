"""The dimod sampler."""

import math
import numbers
import os
import random
import re
import warnings
from collections.abc import Sequence
from typing import Any, Literal

import dimod
import numpy as np
from dimod.core.initialized import Initialized
from dimod.core.polysampler import PolySampler
from dimod.core.sampler import Sampler
from dimod.higherorder.polynomial import BinaryPolynomial
from numpy.typing import NDArray

from neurosa import _constrained, _model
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

_PARAMETERS = {"timeLimitMillis": "time_limit", "sweeps": "num_sweeps", "initial": "initial_states"}
"""The parameter for each field of a request that has another name here."""

_FIELD = re.compile(rf"(?<!variable )(?<!row )'({'|'.join(_PARAMETERS)}|pes|seed)'")


class NeuroSASampler(Sampler, PolySampler, Initialized):
    """Samples dimod's quadratic, constrained, discrete and polynomial models with NeuroSA.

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
        seed = _seed(seed)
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
        limits = _limits(len(starts), time_limit, num_sweeps, pes)
        if time_limit is None and num_sweeps is None:
            limits = _usual_limits(bqm, len(starts)) | limits
        results = self._solve(_model.to_problem(bqm, variables), limits, starts, seed)
        samples = _model.to_samples([result["assignment"] for result in results], bqm.vartype)
        sample_set: dimod.SampleSet = dimod.SampleSet.from_samples_bqm(
            (samples, variables), bqm, **_facts(results, seed)
        )
        return sample_set

    def sample_cqm(
        self,
        cqm: dimod.ConstrainedQuadraticModel,
        time_limit: float | None = None,
        **parameters: Any,
    ) -> dimod.SampleSet:
        """Returns each run's best state, with the vectors ``is_feasible`` and ``is_satisfied``.

        A state may be infeasible, which does not show that the model is. The energy includes the
        penalties of soft constraints. The parameters are those of :meth:`sample`, without the
        initial states.
        """
        if not isinstance(cqm, dimod.ConstrainedQuadraticModel):
            raise TypeError(f"cqm must be a ConstrainedQuadraticModel, not {type(cqm).__name__}")
        values, facts = self._solve_model(_constrained.of_cqm(cqm), time_limit, parameters)
        samples = (values[:, : len(cqm.variables)], list(cqm.variables))
        sample_set: dimod.SampleSet = dimod.SampleSet.from_samples_cqm(samples, cqm, **facts)
        return sample_set

    def sample_dqm(
        self, dqm: dimod.DiscreteQuadraticModel, time_limit: float | None = None, **parameters: Any
    ) -> dimod.SampleSet:
        """Returns each run's best case for each variable. It takes what :meth:`sample_cqm` does."""
        values, facts = self._solve_model(_constrained.of_dqm(dqm), time_limit, parameters)
        variables = _constrained.variables_of(dqm)
        cases = np.zeros((len(values), len(variables)), dtype=np.int32)
        start = 0
        for column, variable in enumerate(variables):
            end = start + dqm.num_cases(variable)
            cases[:, column] = values[:, start:end].argmax(axis=1)
            start = end
        energies = dqm.energies((cases, variables))
        sample_set: dimod.SampleSet = dimod.SampleSet.from_samples(
            (cases, variables), "INTEGER", energies, **facts
        )
        return sample_set

    def sample_poly(self, polynomial: BinaryPolynomial, **parameters: Any) -> dimod.SampleSet:
        """Returns each run's best state. It takes what :meth:`sample_cqm` does."""
        # A set's order changes with each Python process, and with it a seed's answer would.
        variables = sorted(polynomial.variables, key=repr)
        model = _constrained.of_polynomial(polynomial, variables)
        values, facts = self._solve_model(model, parameters.pop("time_limit", None), parameters)
        samples = (values.astype(np.int8), variables)
        sample_set: dimod.SampleSet = dimod.SampleSet.from_samples(
            samples, polynomial.vartype, polynomial.energies(samples), **facts
        )
        return sample_set

    def close(self) -> None:
        """Stops the JVM. A later call of any sampler starts a new one."""
        self._backend.close()

    def _solve_model(
        self, model: _constrained.Model, time_limit: float | None, parameters: Record
    ) -> tuple[NDArray[np.float64], Record]:
        reads = _whole("num_reads", parameters.pop("num_reads", None), 1) or 1
        seed = _seed(parameters.pop("seed", None))
        sweeps, pes = parameters.pop("num_sweeps", None), parameters.pop("pes", None)
        for name in parameters:
            message = f"Ignoring unknown kwarg: {name!r}"
            warnings.warn(message, dimod.exceptions.SamplerUnknownArgWarning, stacklevel=3)
        limits = _limits(reads, time_limit, sweeps, pes)
        results = self._solve(model.to_problem(), limits, [{}] * reads, seed)
        values = np.array([result["values"] for result in results], dtype=np.float64)
        return values, _facts(results, seed)

    def _solve(
        self, problem: Record, limits: Record, starts: Sequence[Record], seed: int
    ) -> list[Record]:
        seeds = random.Random(seed)
        runs = [limits | start | {"seed": seeds.getrandbits(_SEED_BITS)} for start in starts]
        try:
            results = self._backend.solve(problem, runs)
        except ValueError as refusal:
            raise ValueError(_in_own_words(str(refusal))) from None
        for result in results:
            if result["stopReason"] == "FAILED":
                raise NeuroSAError(f"the run failed: {result['message']}")
        for message in dict.fromkeys(text for result in results for text in result["warnings"]):
            warnings.warn(message, stacklevel=3)
        return results


def _in_own_words(message: str) -> str:
    """Names options as this sampler does, and drops the place in a text that no user has seen."""
    message = re.sub(r"^(model|data):\d+: ", "", message)
    return _FIELD.sub(lambda field: _PARAMETERS.get(field[1], field[1]), message)


def _seed(given: int | None) -> int:
    seed = _whole("seed", given, 0)
    return random.SystemRandom().getrandbits(_SEED_BITS) if seed is None else seed


def _limits(
    reads: int, time_limit: float | None, num_sweeps: int | None, pes: int | None
) -> Record:
    limits = {"sweeps": _whole("num_sweeps", num_sweeps, 1), "pes": _whole("pes", pes, 1)}
    if time_limit is not None:
        if not isinstance(time_limit, numbers.Real):
            raise TypeError(f"time_limit must be a number of seconds, but it is {time_limit!r}")
        if not 0 < time_limit < math.inf:
            raise ValueError(f"time_limit must be above 0 and finite, but it is {time_limit!r}")
        limits["timeLimitMillis"] = math.ceil(1000 * time_limit / reads)
    return {name: value for name, value in limits.items() if value is not None}


def _usual_limits(bqm: dimod.BinaryQuadraticModel, reads: int) -> Record:
    if bqm.num_variables + bqm.num_interactions > _SMALL_SIZE:
        return {"sweeps": _SWEEPS_OF_MANY_READS} if reads > 1 else {}
    # The solver's own rule takes a good part of a second to be sure that it is done.
    # With so few states, many reads cover them with one short anneal of 64 replicas each.
    covered = bqm.num_variables <= _TINY_VARIABLES and reads >= _COVERING_READS
    return {"sweeps": 1 if covered else _SWEEPS_A_VARIABLE * max(1, bqm.num_variables), "pes": 1}


def _whole(name: str, value: int | None, least: int) -> int | None:
    if value is None:
        return None
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer, but it is {value!r}")
    if value < least:
        raise ValueError(f"{name} must be at least {least}, but it is {value!r}")
    return int(value)


def _facts(results: Sequence[Record], seed: int) -> Record:
    """Returns the info and the vectors that every sample set has."""
    info = {"seed": seed} | {name: results[0][name] for name in ("pes", "kernel", "hot", "cold")}
    return {"info": info, "num_sweeps": [result["sweeps"] for result in results]}

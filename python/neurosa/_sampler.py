"""The dimod sampler."""

import random
import warnings
from collections.abc import Callable, Sequence
from typing import Any, Literal

import dimod
import numpy as np
from dimod.core.initialized import Initialized
from dimod.core.polysampler import PolySampler
from dimod.core.sampler import Sampler
from dimod.higherorder.polynomial import BinaryPolynomial
from numpy.typing import ArrayLike, NDArray

from neurosa import _checks, _constrained, _model, _runs, _schedule
from neurosa._backend import Backend, Record
from neurosa._document import Model
from neurosa._reads import Reads, lanes
from neurosa._service import Service
from neurosa._worker import WORKER

_PARAMETERS = """time_limit num_sweeps num_reads seed initial_states initial_states_generator pes
beta_range beta_schedule num_sweeps_per_beta interrupt_function randomize_order
proposal_acceptance_criteria"""


class NeuroSASampler(Sampler, PolySampler, Initialized):
    """Samples dimod's quadratic, constrained, discrete and polynomial models with NeuroSA.

    Args:
        url: The address of a running service, such as ``http://localhost:8080``. Without it,
            all samplers share one JVM.
        token: The service's token. The default is the environment's ``NEUROSA_MONITOR_TOKEN``.

    Example:
        >>> NeuroSASampler().sample_qubo({("a", "a"): -1, ("a", "b"): 2}).first.energy
        -1.0
    """

    def __init__(self, url: str | None = None, *, token: str | None = None) -> None:
        self._url = url
        self._service = None if url is None else Service(url, token)

    @property
    def parameters(self) -> dict[str, Any]:
        return {name: [] for name in _PARAMETERS.split()} | {
            "beta_schedule_type": ["beta_schedule_options"]
        }

    @property
    def properties(self) -> dict[str, Any]:
        return {"url": self._url, "beta_schedule_options": _schedule.TYPES}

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
        beta_range: Sequence[float] | None = None,
        beta_schedule: ArrayLike | None = None,
        beta_schedule_type: str | None = None,
        num_sweeps_per_beta: int | None = None,
        randomize_order: bool | None = None,
        proposal_acceptance_criteria: str | None = None,
        interrupt_function: Callable[[], object] | None = None,
        **kwargs: Any,
    ) -> dimod.SampleSet:
        """Returns ``num_reads`` independent states of low energy.

        With any parameter from ``beta_range`` to ``proposal_acceptance_criteria``, each read is the
        final state of a plain anneal, as in dwave-samplers. Without them, NeuroSA sets the
        temperatures, and up to 16 reads are each the best state of a run of its solver.

        Args:
            bqm: The model, whose energy is minimised.
            time_limit: Seconds for the whole call. Under a schedule, it leaves out the reads that
                have not finished by then.
            num_sweeps: The sweeps of each read.
            num_reads: The default is the number of initial states, or 1.
            seed: Repeats a call that ends on its sweeps. The default is a fresh one.
            initial_states: Samples in any of dimod's forms. Without a schedule, no read ends worse
                than its own.
            initial_states_generator: How to make up for too few initial states, as in dimod.
            pes: The processing elements of each run, or the threads. The default is one a core.
            beta_range: The first and the last inverse temperature.
            beta_schedule: Each inverse temperature in turn.
            beta_schedule_type: ``"geometric"``, ``"linear"``, or ``"custom"`` for a schedule.
            num_sweeps_per_beta: The default is 1.
            randomize_order: Whether each update picks its variable at random.
            proposal_acceptance_criteria: ``"Metropolis"``, the default, or ``"Gibbs"``.
            interrupt_function: Is called after each read. If it returns True, that is the last.

        Raises:
            ValueError: A parameter or the model is refused.
            NeuroSAError: The solver cannot be started or reached, or a run fails.
        """
        self.remove_unknown_kwargs(**kwargs)
        num_reads = _checks.whole("num_reads", num_reads, 1)
        num_sweeps = _checks.whole("num_sweeps", num_sweeps, 0)
        seed = _checks.seed(seed)
        if interrupt_function is not None and not callable(interrupt_function):
            raise TypeError(f"interrupt_function must be callable, not {interrupt_function!r}")
        starts: list[str] = []
        if initial_states is not None or initial_states_generator != "random":
            states = self.parse_initial_states(
                bqm, initial_states, initial_states_generator, num_reads, seed % 2**32
            ).initial_states
            starts = _model.to_assignments(states, list(bqm.variables))
        reads = Reads(bqm, len(starts) or num_reads or 1, starts, seed, time_limit, pes)
        schedule = _schedule.Schedule(
            beta_range,
            beta_schedule,
            beta_schedule_type,
            num_sweeps_per_beta,
            randomize_order,
            proposal_acceptance_criteria,
        )
        if schedule.is_given() or num_sweeps == 0:
            how, info = schedule.lay_out(bqm, num_sweeps)
            reads.draw(how, interrupt_function)
            return reads.sample_set(info, bare=True)
        if self._service is None and reads.suit_lanes(num_sweeps):
            reads.draw(lanes("minima", num_sweeps), interrupt_function)
        else:
            reads.solve(self._backend, num_sweeps, interrupt_function)
        return reads.sample_set({"beta_schedule_type": "geometric"}, bare=False)

    def sample_boltzmann(
        self,
        bqm: dimod.BinaryQuadraticModel,
        beta: float = 1.0,
        num_reads: int = 1000,
        *,
        seed: int | None = None,
        time_limit: float | None = None,
        num_sweeps: int | None = None,
        pes: int | None = None,
    ) -> dimod.SampleSet:
        """Draws states with chances in proportion to ``exp(-beta * energy)``.

        The ``info`` has ``log_z``, the natural logarithm of the partition function, with its
        ``log_z_error``, and the ``effective_sample_size``. It warns if the reads have not mixed.

        Args:
            num_sweeps: The sweeps at each temperature on the way to ``beta``. By default, the work
                is raised until the reads have mixed, within a fixed budget or the ``time_limit``.
        """
        beta = _checks.beta(beta)
        count = _checks.whole("num_reads", num_reads, 1) or 1
        reads = Reads(bqm, count, [], _checks.seed(seed), time_limit, pes)
        reads.draw(
            lanes("boltzmann", _checks.whole("num_sweeps", num_sweeps, 1)) | {"betas": [beta]}
        )
        answer = reads.answer()
        return reads.sample_set(
            {
                "beta": beta,
                "log_z": answer["logZ"] - beta * float(bqm.offset),
                "log_z_error": answer["logZError"],
                "effective_sample_size": answer["effectiveSize"],
            },
            bare=True,
        )

    def sample_cqm(
        self,
        cqm: dimod.ConstrainedQuadraticModel,
        time_limit: float | None = None,
        **parameters: Any,
    ) -> dimod.SampleSet:
        """Returns each run's best state, with the vectors ``is_feasible`` and ``is_satisfied``.

        The ``info`` has each run's ``status``, ``bound`` and ``gap``. The energy includes the
        penalties of soft constraints. It takes ``gap`` and ``exact``, and ``num_reads``,
        ``num_sweeps``, ``seed`` and ``pes`` as :meth:`sample` does.
        """
        if not isinstance(cqm, dimod.ConstrainedQuadraticModel):
            raise TypeError(f"cqm must be a ConstrainedQuadraticModel, not {type(cqm).__name__}")
        model, hard = _constrained.of_cqm(cqm)
        values, facts, results = self._solve_model(model, time_limit, parameters)
        samples = (values[:, : len(cqm.variables)], list(cqm.variables))
        sample_set: dimod.SampleSet = dimod.SampleSet.from_samples_cqm(samples, cqm, **facts)
        _constrained.judge(sample_set, hard, results)
        return sample_set

    def sample_dqm(
        self, dqm: dimod.DiscreteQuadraticModel, time_limit: float | None = None, **parameters: Any
    ) -> dimod.SampleSet:
        """Returns each run's best case for each variable. It takes what :meth:`sample_cqm` does."""
        values, facts, _ = self._solve_model(_constrained.of_dqm(dqm), time_limit, parameters)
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
        values, facts, _ = self._solve_model(model, parameters.pop("time_limit", None), parameters)
        samples = (values.astype(np.int8), variables)
        sample_set: dimod.SampleSet = dimod.SampleSet.from_samples(
            samples, polynomial.vartype, polynomial.energies(samples), **facts
        )
        return sample_set

    def close(self) -> None:
        """Stops the JVM. A later call of any sampler starts a new one."""
        self._backend.close()

    def _solve_model(
        self, model: Model, time_limit: float | None, parameters: Record
    ) -> tuple[NDArray[np.float64], Record, list[Record]]:
        """Returns the values, the info and the vectors of their sample set, and the results."""
        reads = _checks.whole("num_reads", parameters.pop("num_reads", None), 1) or 1
        seed = _checks.seed(parameters.pop("seed", None))
        sweeps, pes = parameters.pop("num_sweeps", None), parameters.pop("pes", None)
        gap, exact = parameters.pop("gap", None), bool(parameters.pop("exact", True))
        for name in parameters:
            message = f"Ignoring unknown kwarg: {name!r}"
            warnings.warn(message, dimod.exceptions.SamplerUnknownArgWarning, stacklevel=3)
        limits = _runs.limits(reads, time_limit, sweeps, pes) | {"exact": exact}
        if gap is not None:
            limits["gap"] = float(gap)
        results = _runs.solve(
            self._backend, model.to_problem(), limits, [{}] * reads, random.Random(seed)
        )
        info = {name: results[0][name] for name in ("pes", "kernel", "hot", "cold")}
        info["seed"] = seed
        for name in ("hits", "status", "bound", "gap"):
            info[name] = [result[name] for result in results]
        values = np.array([result["values"] for result in results], dtype=np.float64)
        return (
            values,
            {"info": info, "num_sweeps": [result["sweeps"] for result in results]},
            results,
        )

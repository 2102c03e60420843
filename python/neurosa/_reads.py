"""The reads of one call on a binary quadratic model: runs of the solver, or lanes of a draw."""

import math
import os
import random
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import dimod
import numpy as np

from neurosa import _checks, _model, _runs
from neurosa._backend import Backend, Record, warn
from neurosa._worker import WORKER

_LANES = 64

_FEW_READS = 16
"""Up to here, the solver's better answers are worth a run for each read."""

_TINY_VARIABLES = 20
"""The worker lists all states of such a model."""

_SECONDS_A_RUN = 0.05
_SECONDS_A_BIAS = 2e-6
"""A run that has less time than these two give would spend most of it on setting up."""

_TIE_ROUNDS = 16


@dataclass
class Batch:
    """Some reads, and the answer that tells how they were made."""

    assignments: list[str]
    sweeps: list[int]
    hits: list[int]
    """Empty for lanes, each of which is one anneal."""
    answer: Record


class Reads:
    def __init__(
        self,
        bqm: dimod.BinaryQuadraticModel,
        count: int,
        starts: Sequence[str],
        seed: int,
        time_limit: float | None,
        pes: int | None,
    ) -> None:
        """Starts the call's clock. There are no starts, or one for each read."""
        self._started = time.perf_counter_ns()
        self._bqm = bqm
        self._variables = list(bqm.variables)
        self._problem = _model.to_problem(bqm, self._variables)
        self._count = count
        self._starts = starts
        self._seed = seed
        self._seeds = random.Random(seed)
        self._time_limit = _checks.seconds(time_limit)
        self._pes = _checks.whole("pes", pes, 1)
        self._prepared = time.perf_counter_ns()
        self._preparing = self._prepared - self._started
        self._batches: list[Batch] = []

    def suit_lanes(self, sweeps: int | None) -> bool:
        """Returns whether a draw serves a call without a schedule better than runs would."""
        if self._count > _FEW_READS:
            return True
        if self._time_limit is not None:
            return self._count > 1 and self._time_limit < self._count * self._seconds_a_run()
        return sweeps is None and not self._starts and len(self._variables) <= _TINY_VARIABLES

    def _seconds_a_run(self) -> float:
        biases: int = self._bqm.num_variables + self._bqm.num_interactions
        return _SECONDS_A_RUN + _SECONDS_A_BIAS * biases

    def _leave_out_the_start(self) -> None:
        """Many a time limit would not even cover the start of the JVM."""
        if self._time_limit is not None:
            self._started += WORKER.start()

    def draw(self, how: Record, interrupt: Callable[[], object] | None = None) -> None:
        """Makes the reads as lanes of the worker."""
        self._leave_out_the_start()

        def batch(first: int, count: int) -> Batch:
            # A schedule takes what time it needs, and other anneals adapt to their share.
            share = 1 if how["method"] == "anneal" else count / (self._count - first)
            starts = list(self._starts[first : first + count])
            return self._lanes(how | {"reads": count, "initial": starts}, self._seconds_left(share))

        at_once = _LANES * (self._pes or os.cpu_count() or 1) if interrupt else self._count
        self._collect(batch, at_once, interrupt)

    def solve(
        self, backend: Backend, sweeps: int | None, interrupt: Callable[[], object] | None
    ) -> None:
        """Makes each read a run of the solver."""
        limits = _runs.limits(self._count, self._time_limit, sweeps, self._pes)
        if self._time_limit is None and sweeps is None:
            limits = _runs.usual_limits(self._bqm, self._count) | limits

        # Setting a run up takes time too, so each gets its share of what the earlier ones left.
        paced = self._time_limit is not None and self._count > 1 and backend is WORKER
        if paced:
            self._leave_out_the_start()

        def batch(first: int, count: int) -> Batch:
            if paced:
                share = self._seconds_left(1 / (self._count - first)) or 0
                if share < self._seconds_a_run() / 2:
                    rest = {"reads": self._count - first, "initial": list(self._starts[first:])}
                    return self._lanes(lanes("minima", sweeps) | rest, self._seconds_left(1))
                limits["timeLimitMillis"] = math.ceil(1000 * share)
            starts: list[Record] = [
                {"initial": {"assignment": start}} for start in self._starts[first : first + count]
            ]
            results = _runs.solve(
                backend, self._problem, limits, starts or [{}] * count, self._seeds
            )
            return Batch(
                [result["assignment"] for result in results],
                [result["sweeps"] for result in results],
                [result.get("hits", 0) for result in results],
                results[0],
            )

        self._collect(batch, 1 if interrupt or paced else self._count, interrupt)
        if not self._starts:
            for each in self._batches:
                each.assignments = self._toss_ties(each.assignments)

    def _collect(
        self,
        batch: Callable[[int, int], Batch],
        at_once: int,
        interrupt: Callable[[], object] | None,
    ) -> None:
        first = 0
        while first < self._count:
            count = min(at_once, self._count - first)
            made = batch(first, count)
            self._batches.append(made)
            for kept in range(1, len(made.assignments) + 1 if interrupt else 0):
                if _asks_to_stop(interrupt):
                    del made.assignments[kept:], made.sweeps[kept:], made.hits[kept:]
                    return
            if len(made.assignments) < count:
                return
            first += len(made.assignments)

    def _seconds_left(self, share: float) -> float | None:
        if self._time_limit is None:
            return None
        return share * (self._time_limit - (time.perf_counter_ns() - self._started) / 1e9)

    def _lanes(self, how: Record, seconds: float | None) -> Batch:
        request: Record = {"draw": how, "seed": self._seeds.getrandbits(_checks.SEED_BITS)}
        if self._pes is not None:
            request["pes"] = self._pes
        if seconds is not None:
            request["timeLimitMillis"] = max(1, math.floor(1000 * seconds))
        (answer,) = _runs.ask(WORKER, self._problem, [request])
        for message in answer["warnings"].splitlines():
            warn(message)
        reads, size, text = answer["reads"], len(self._variables), answer["assignments"]
        assignments = [text[read * size : (read + 1) * size] for read in range(reads)]
        return Batch(assignments, [answer["sweeps"]] * reads, [], answer)

    def _toss_ties(self, assignments: list[str]) -> list[str]:
        """Flips at random what costs nothing, since the solver leaves ties as they started."""
        coins = np.random.default_rng(self._seeds.getrandbits(_checks.SEED_BITS))
        spins = self._bqm.change_vartype(dimod.SPIN, inplace=False)
        fields, (heads, tails, couplings), _ = spins.to_numpy_vectors(self._variables)[:3]
        tossed = []
        for state in _model.to_samples(assignments, dimod.SPIN):
            if not fields.any() and coins.random() < 0.5:
                state *= -1
            for _ in range(_TIE_ROUNDS):
                local = fields + np.bincount(heads, couplings * state[tails], len(state))
                local += np.bincount(tails, couplings * state[heads], len(state))
                flips = (local == 0) & (coins.random(len(state)) < 0.5)
                # Two neighbours that flipped together would pay for their coupling.
                clash = flips[heads] & flips[tails]
                flips[heads[clash]] = flips[tails[clash]] = False
                state[flips] *= -1
                if local.all():
                    break
            tossed.append(((state > 0).astype(np.uint8) + ord("0")).tobytes().decode("ascii"))
        return tossed

    def answer(self) -> Record:
        return self._batches[0].answer

    def sample_set(self, info: Record, *, bare: bool) -> dimod.SampleSet:
        """A bare one has no vector of its own, since scripts unpack each row into three."""
        sampled = time.perf_counter_ns()
        answer = self.answer()
        hot, cold = float(answer["hot"]), float(answer["cold"])
        usual = {
            "seed": self._seed,
            "pes": answer["pes"],
            "kernel": answer["kernel"],
            "hot": hot,
            "cold": cold,
            "beta_range": [1 / end if end else math.inf for end in (hot, cold)],
        }
        hits = [count for batch in self._batches for count in batch.hits]
        sweeps = [count for batch in self._batches for count in batch.sweeps]
        usual |= {"hits": hits} if len(hits) == len(sweeps) else {"num_sweeps": min(sweeps)}
        assignments = [read for batch in self._batches for read in batch.assignments]
        vectors: Record = {} if bare else {"num_sweeps": sweeps}
        sample_set: dimod.SampleSet = dimod.SampleSet.from_samples_bqm(
            (_model.to_samples(assignments, self._bqm.vartype), self._variables),
            self._bqm,
            info=usual | info,
            **vectors,
        )
        sample_set.info["timing"] = {
            "preprocessing_ns": self._preparing,
            "sampling_ns": sampled - self._prepared,
            "postprocessing_ns": time.perf_counter_ns() - sampled,
        }
        return sample_set


def lanes(method: str, sweeps: int | None) -> Record:
    """Returns the fields of a draw that has no schedule."""
    return {"method": method} | ({} if sweeps is None else {"sweeps": sweeps})


def _asks_to_stop(interrupt: Callable[[], object] | None) -> bool:
    try:
        return interrupt is not None and bool(interrupt())
    except Exception as error:
        warn(f"interrupt_function raised {error!r}, which ends the call")
        return True

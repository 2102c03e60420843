"""What scripts for dwave-samplers rely on, and Boltzmann samples."""

import itertools
import math
from collections import Counter
from typing import Any

import dimod
import numpy as np
import pytest

from neurosa import NeuroSASampler

SAMPLER = NeuroSASampler()
TRIANGLE = dimod.BQM({"free": 0}, {"ab": 1, "bc": 1, "ca": 1}, 3, "SPIN")


def distance(samples: dimod.SampleSet, bqm: dimod.BQM, beta: float) -> float:
    """Returns the total variation distance to the Boltzmann distribution."""
    states = dimod.ExactSolver().sample(bqm)
    weights = np.exp(-beta * states.record.energy)
    columns = [samples.variables.index(variable) for variable in states.variables]
    seen = Counter(map(tuple, samples.record.sample[:, columns]))
    shares = np.array([seen[tuple(state)] for state in states.record.sample]) / len(samples)
    return float(np.abs(shares - weights / weights.sum()).sum() / 2)


@pytest.mark.parametrize(
    "how",
    [
        {"beta_range": (0.7, 0.7), "num_sweeps": 50},
        {"beta_range": (0, 0.7), "beta_schedule_type": "linear", "num_sweeps_per_beta": 100},
        {"beta_schedule": [5] + [0.7] * 50, "proposal_acceptance_criteria": "Gibbs"},
        {"beta_range": (0.7, 0.7), "num_sweeps": 50, "randomize_order": True},
    ],
)
def test_a_schedule_gives_thermal_reads(how: dict[str, Any]) -> None:
    bqm = dimod.generators.gnp_random_bqm(4, 0.9, "BINARY", random_state=1)

    samples = SAMPLER.sample(bqm, num_reads=10_000, seed=1, **how)

    assert distance(samples, bqm, 0.7) < 0.03 < distance(samples, bqm, 1.0)
    assert next(samples.data())._fields == ("sample", "energy", "num_occurrences")


def test_the_rule_decides_what_becomes_of_a_tie() -> None:
    free = dimod.BQM(dict.fromkeys(range(2000), 0), {}, 0, "SPIN")
    how: dict[str, Any] = {"initial_states": dict.fromkeys(range(2000), 1), "seed": 1}

    def mean(**more: Any) -> float:
        return float(SAMPLER.sample(free, **how, **more).record.sample.mean())

    assert mean(num_sweeps=0) == 1
    assert mean(beta_schedule=[math.inf], num_sweeps_per_beta=3) == -1
    assert abs(mean(beta_schedule=[math.inf], proposal_acceptance_criteria="gibbs")) < 0.07
    assert mean(beta_schedule=[1], randomize_order=True) == pytest.approx(math.exp(-2), abs=0.07)


@pytest.mark.parametrize("how", [{}, {"num_sweeps": 100}, {"time_limit": 0.2}])
def test_equal_optima_come_up_equally_often(how: dict[str, Any]) -> None:
    counts = SAMPLER.sample(TRIANGLE, num_reads=2400, seed=1, **how).aggregate().record

    assert list(counts.energy) == [2] * 12
    assert all(150 < count < 250 for count in counts.num_occurrences)


def test_runs_of_the_solver_leave_no_tie_one_sided() -> None:
    reads = [SAMPLER.sample(TRIANGLE, num_reads=10, num_sweeps=5, seed=seed) for seed in range(12)]

    assert list(dimod.concatenate(reads).aggregate().record.energy) == [2] * 12


@pytest.mark.parametrize("reads", [1, 100])
def test_the_defaults_partition_twenty_numbers(reads: int) -> None:
    numbers = np.random.default_rng(1).integers(-(10**6), 10**6, 20)
    numbers[0] -= numbers.sum()
    pairs = {
        (u, v): 2.0 * abs(numbers[u] * numbers[v]) for u, v in itertools.combinations(range(20), 2)
    }
    bqm = dimod.BQM({}, pairs, float(numbers @ numbers), "SPIN")

    assert list(SAMPLER.sample(bqm, num_reads=reads).record.energy) == [0] * reads


@pytest.mark.parametrize("how", [{"num_sweeps": 5}, {"beta_range": (1, 2)}])
@pytest.mark.parametrize(("reads", "last"), [(10, 3), (500, 200)])
def test_interrupt_function_keeps_the_reads_so_far(
    how: dict[str, Any], reads: int, last: int
) -> None:
    calls = itertools.count(1)

    samples = SAMPLER.sample(
        TRIANGLE, num_reads=reads, interrupt_function=lambda: next(calls) == last, **how
    )

    assert len(samples) == last


def test_a_time_limit_ends_many_reads_of_endless_sweeps() -> None:
    bqm = dimod.generators.ran_r(1, 30, seed=1)

    assert len(SAMPLER.sample(bqm, num_reads=200, num_sweeps=10**15, time_limit=0.5)) == 200
    with pytest.warns(UserWarning, match="time ran out"):
        SAMPLER.sample(bqm, beta_schedule=[1], num_sweeps_per_beta=10**15, time_limit=0.1)


@pytest.mark.parametrize(
    ("how", "name"),
    [
        ({"beta_range": (-1, 1)}, "beta_range"),
        ({"beta_range": (0, 1)}, "beta_range"),
        ({"beta_range": (1, 2, 3)}, "beta_range"),
        ({"beta_schedule": [1, math.nan]}, "beta_schedule"),
        ({"beta_schedule": [1], "beta_schedule_type": "linear"}, "custom"),
        ({"beta_schedule": [1], "num_sweeps": 2}, "num_sweeps"),
        ({"num_sweeps_per_beta": 7}, "multiple"),
        ({"proposal_acceptance_criteria": "Glauber"}, "Gibbs"),
        ({"num_reads": 10**8}, "num_reads"),
    ],
)
def test_bad_schedule_is_named(how: dict[str, Any], name: str) -> None:
    with pytest.raises(ValueError, match=name):
        SAMPLER.sample(TRIANGLE, **how)


def test_boltzmann_sample_has_the_distribution_and_its_sum() -> None:
    samples = SAMPLER.sample_boltzmann(TRIANGLE, beta=0.4, num_reads=10_000, seed=1)

    assert distance(samples, TRIANGLE, 0.4) < 0.03
    assert samples.info["log_z"] == pytest.approx(
        math.log(12 * math.exp(-0.8) + 4 * math.exp(-2.4))
    )
    assert samples.info["effective_sample_size"] == 10_000


def test_long_chain_has_its_closed_form() -> None:
    chain = dimod.BQM({}, {(v, v + 1): -1 for v in range(99)}, 5, "SPIN").binary

    samples = SAMPLER.sample_boltzmann(chain, beta=0.8, seed=1)

    exact = math.log(2) + 99 * math.log(2 * math.cosh(0.8)) - 4
    assert samples.info["log_z"] == pytest.approx(exact, abs=0.15)
    assert samples.record.energy.mean() == pytest.approx(5 - 99 * math.tanh(0.8), abs=0.8)

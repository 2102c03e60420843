"""What a user of dimod expects of any sampler."""

import itertools
import math
import unittest
from collections.abc import Hashable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import dimod
import dimod.testing
import numpy as np
import pytest
from dimod.reference.composites.truncatecomposite import TruncateComposite

from neurosa import NeuroSASampler

SAMPLER = NeuroSASampler()


@dimod.testing.load_sampler_bqm_tests(NeuroSASampler)
class TestDimodKit(unittest.TestCase):
    def test_has_the_sampler_api(self) -> None:
        dimod.testing.assert_sampler_api(SAMPLER)


def random_model(size: int, seed: int, vartype: str = "SPIN", scale: float = 1) -> dimod.BQM:
    random = np.random.default_rng(seed)
    pairs = [pair for pair in itertools.combinations(range(size), 2) if random.random() < 0.6]
    return dimod.BQM(
        {int(v): scale * random.normal() for v in random.permutation(size)},
        {pair: scale * random.normal() for pair in pairs},
        scale * random.normal(),
        vartype,
    )


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_every_read_agrees_with_the_exact_solver(vartype: str, scale: float) -> None:
    for size in range(1, 15):
        bqm = random_model(size, size, vartype, scale)
        lowest = dimod.ExactSolver().sample(bqm).first.energy

        energies = SAMPLER.sample(bqm, num_reads=3, seed=size).record.energy

        assert list(energies) == pytest.approx([lowest] * 3, rel=1e-12, abs=0)


@pytest.mark.parametrize("reads", [1, 5])
def test_finds_the_cheapest_assignment_under_heavy_penalties(reads: int) -> None:
    for seed in range(10):
        costs = np.random.default_rng(seed).random((4, 4))
        bqm = dimod.BQM({cell: costs[cell] for cell in np.ndindex(4, 4)}, {}, 0, "BINARY")
        for i in range(4):
            bqm.add_linear_equality_constraint([((i, j), 1) for j in range(4)], 10, -1)
            bqm.add_linear_equality_constraint([((j, i), 1) for j in range(4)], 10, -1)
        cheapest = min(costs[range(4), list(p)].sum() for p in itertools.permutations(range(4)))

        best = SAMPLER.sample(bqm, num_reads=reads, seed=seed).first

        assert best.energy == pytest.approx(cheapest)


def test_labels_of_any_hashable_type_come_back_as_they_are() -> None:
    labels: list[Hashable] = [1, "1", (0, ("a",)), frozenset({2}), 2.5, 'é\n,"', object()]
    fields = {label: (-1.0) ** position for position, label in enumerate(labels)}

    best = SAMPLER.sample_ising(fields, {}).first

    assert dict(best.sample) == {label: -field for label, field in fields.items()}


def test_reads_are_independent_and_a_seed_repeats_them() -> None:
    ring = dimod.BQM({}, {(v, (v + 1) % 31): 1 for v in range(31)}, 0, "SPIN")
    dense = dimod.generators.ran_r(1, 150, seed=1)
    first = SAMPLER.sample(dense, num_reads=5, num_sweeps=1)

    again = SAMPLER.sample(dense, num_reads=5, num_sweeps=1, seed=first.info["seed"])

    assert np.array_equal(first.record.sample, again.record.sample)
    assert len(first.aggregate()) > 1
    assert set(SAMPLER.sample(ring, num_reads=4).record.energy) == {-29}


def test_each_read_keeps_its_initial_state_on_a_tie() -> None:
    bqm = dimod.BQM({"c": 0, "b": 0}, {("a", "b"): 1}, 0, "SPIN")
    starts = [{"a": 1, "b": 0, "c": 0}, {"a": 0, "b": 1, "c": 1}]

    result = SAMPLER.sample(bqm, initial_states=starts)

    assert [dict(row.sample) for row in result.data(sorted_by=None)] == [
        {"a": 1, "b": -1, "c": -1},
        {"a": -1, "b": 1, "c": 1},
    ]
    assert len(SAMPLER.sample(bqm, initial_states=starts, num_reads=5)) == 5


def test_limits_reach_the_solver() -> None:
    bqm = dimod.generators.ran_r(1, 60, seed=1)

    by_work = SAMPLER.sample(bqm, num_sweeps=5000, pes=3)
    by_time = SAMPLER.sample(bqm, num_sweeps=10**15, time_limit=0.2, num_reads=2)

    assert 5000 <= by_work.record.num_sweeps[0] < 50_000
    assert by_work.info["pes"] == 3
    assert len(by_time) == 2


def test_large_model_reaches_its_planted_ground_state_by_default() -> None:
    random = np.random.default_rng(1)
    hidden = random.choice([-1, 1], 600)
    pairs = {(v, (v + step) % 600) for v in range(600) for step in (1, 7, 31)}
    couplings = {(u, v): -float(hidden[u] * hidden[v]) for u, v in pairs}

    assert SAMPLER.sample_ising({}, couplings, seed=1).first.energy == -1800
    reads = SAMPLER.sample_ising({}, couplings, num_reads=2, seed=1)
    assert set(reads.record.energy) == {-1800}


def test_unknown_parameter_warns_as_in_dimod() -> None:
    with pytest.warns(dimod.exceptions.SamplerUnknownArgWarning, match="chain_strength"):
        SAMPLER.sample(random_model(3, 1), chain_strength=2)


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("num_reads", 0, ValueError),
        ("num_reads", 2.5, TypeError),
        ("num_sweeps", -1, ValueError),
        ("time_limit", math.nan, ValueError),
        ("time_limit", "1s", TypeError),
        ("seed", -1, ValueError),
        ("pes", 10**6, ValueError),
        ("initial_states", {"other": 1}, ValueError),
    ],
)
def test_bad_parameter_is_named(name: str, value: Any, error: type[Exception]) -> None:
    with pytest.raises(error, match=name):
        SAMPLER.sample(random_model(3, 1), **{name: value})


@pytest.mark.parametrize(("bias", "cause"), [(math.nan, "NaN"), (1e200, "limit")])
def test_unusable_bias_is_refused_and_the_sampler_goes_on(bias: float, cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        SAMPLER.sample_ising({"a": bias}, {})

    assert SAMPLER.sample_ising({"a": 2}, {}).first.energy == -2


def test_threads_get_their_own_answers() -> None:
    def lowest(field: int) -> float:
        return float(SAMPLER.sample_ising({"a": field}, {}, num_reads=3).record.energy.max())

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lowest, range(1, 21))) == list(range(-1, -21, -1))


def test_works_inside_a_composite() -> None:
    bqm = random_model(8, 1)
    composite = TruncateComposite(SAMPLER, 1)

    assert composite.sample(bqm, num_reads=3).first.energy == pytest.approx(
        dimod.ExactSolver().sample(bqm).first.energy
    )

"""Times 1,000 reads of 1,000 sweeps beside dwave-samplers, which has to be installed.

Its time is in proportion to the reads, so it makes fewer, and is scaled up. It uses one core.
"""

import importlib
import os
import time
from typing import Any

import dimod
import numpy as np

from neurosa import NeuroSASampler

READS = 1000
MODELS = [
    (100, 6, False),
    (100, 6, True),
    (1000, 6, False),
    (1000, 6, True),
    (100, 99, True),
    (300, 299, False),
]
"""Variables, mean degree, and whether the weights are Gaussian and not +-1."""


def model(size: int, degree: int, real: bool) -> dimod.BQM:
    random = np.random.default_rng(1)
    heads, tails = np.nonzero(np.triu(random.random((size, size)) < degree / (size - 1), 1))
    weights = random.normal(size=len(heads))
    couplings = (heads, tails, weights if real else np.sign(weights))
    bqm: dimod.BQM = dimod.BQM.from_numpy_vectors(np.zeros(size), couplings, 0, dimod.SPIN)
    return bqm


def timed(sampler: Any, bqm: dimod.BQM, reads: int, **how: Any) -> tuple[float, float]:
    """Returns the seconds for all reads, and the mean energy."""
    start = time.perf_counter()
    samples = sampler.sample(bqm, num_reads=reads, num_sweeps=1000, seed=1, **how)
    return (time.perf_counter() - start) * READS / reads, samples.record.energy.mean()


if __name__ == "__main__":
    peer = importlib.import_module("dwave.samplers").SimulatedAnnealingSampler()
    ours = NeuroSASampler()
    same = {"beta_schedule_type": "geometric"}
    cores = os.cpu_count() or 1
    for warming in (model(100, 6, True), model(100, 6, True), model(200, 199, True)):
        timed(ours, warming, READS if len(warming) == 100 else 128)
        timed(ours, warming, READS if len(warming) == 100 else 128, **same)
    print(f"{'':24}{'peer':^18}{'its schedule, 1 core':^27}{f'own schedule, {cores} cores':^27}")
    print(f"{'':24}" + f"{'s':>8}{'energy':>10}" + f"{'s':>8}{'ratio':>9}{'energy':>10}" * 2)
    for size, degree, real in MODELS:
        bqm = model(size, degree, real)
        theirs, energy = timed(peer, bqm, max(20, 100_000 // (size * (6 + degree // 8))))
        line = (
            f"{size:5} x {degree:<3} {'Gaussian' if real else '+-1':12}{theirs:8.2f}{energy:10.1f}"
        )
        for how in (same | {"pes": 1}, {}):
            seconds, energy = timed(ours, bqm, READS, **how)
            line += f"{seconds:8.2f}{theirs / seconds:9.1f}{energy:10.1f}"
        print(line, flush=True)

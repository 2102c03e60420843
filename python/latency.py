"""Times the sampler's first call, and later calls on small models."""

import statistics
import time

import dimod

from neurosa import NeuroSASampler


def milliseconds(seed: int, reads: int) -> float:
    bqm = dimod.generators.gnp_random_bqm(12, 0.8, "SPIN", random_state=seed)
    start = time.perf_counter()
    NeuroSASampler().sample(bqm, num_reads=reads)
    return 1000 * (time.perf_counter() - start)


if __name__ == "__main__":
    print(f"first call: {milliseconds(0, 1):.0f} ms")
    for reads in (10, 1):
        times = [milliseconds(seed, reads) for seed in range(20)]
        print(f"{reads} reads: median {statistics.median(times):.0f} ms, most {max(times):.0f} ms")

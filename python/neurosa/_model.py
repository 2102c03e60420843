"""Translates between dimod's models and samples, and NeuroSA's problems and assignments."""

from collections.abc import Hashable, Sequence

import dimod
import numpy as np
from numpy.typing import NDArray

from neurosa._backend import Record


def to_problem(bqm: dimod.BinaryQuadraticModel, variables: Sequence[Hashable]) -> Record:
    """Numbers the variables, so that labels of any type stay in Python, as does the offset."""
    linear, (heads, tails, biases), _ = bqm.to_numpy_vectors(list(variables))[:3]
    linear = np.asarray(linear, dtype=np.float64)
    biases = np.asarray(biases, dtype=np.float64)
    if not (np.isfinite(linear).all() and np.isfinite(biases).all()):
        raise ValueError("the model has a bias that is NaN or infinite")
    spins = bqm.vartype is dimod.SPIN
    # In this format, a QUBO's entries off the diagonal count twice.
    weights = biases if spins else biases / 2
    lines = [f"{len(linear)} {len(linear) + len(weights)}"]
    lines += (f"{v} {v} {bias!r}" for v, bias in enumerate(linear.tolist(), 1))
    pairs = zip(heads.tolist(), tails.tolist(), weights.tolist(), strict=True)
    lines += (f"{u + 1} {v + 1} {weight!r}" for u, v, weight in pairs)
    return {"problem": "ising" if spins else "qubo", "format": "gset", "data": "\n".join(lines)}


def to_assignments(states: dimod.SampleSet, variables: Sequence[Hashable]) -> list[str]:
    columns = [states.variables.index(variable) for variable in variables]
    digits = (states.record.sample[:, columns] > 0).astype(np.uint8) + ord("0")
    return [row.tobytes().decode("ascii") for row in digits]


def to_samples(assignments: Sequence[str], vartype: dimod.Vartype) -> NDArray[np.int8]:
    digits = np.frombuffer("".join(assignments).encode("ascii"), dtype=np.int8)
    ones = digits.reshape(len(assignments), len(assignments[0])) == ord("1")
    return np.where(ones, 1, -1 if vartype is dimod.SPIN else 0).astype(np.int8)

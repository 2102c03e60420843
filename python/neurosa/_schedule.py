"""The parameters of dwave-samplers that lay out an anneal."""

import math
from dataclasses import dataclass
from typing import Any

import dimod
import numpy as np
from numpy.typing import NDArray

from neurosa import _checks
from neurosa._backend import Record

TYPES = ("linear", "geometric", "custom")

_USUAL_SWEEPS = 1000
_LAST_EXCITATIONS = 0.01


@dataclass(frozen=True)
class Schedule:
    """Each field is None where the caller has left it out."""

    beta_range: Any
    beta_schedule: Any
    beta_schedule_type: str | None
    num_sweeps_per_beta: int | None
    randomize_order: bool | None
    proposal_acceptance_criteria: str | None

    def is_given(self) -> bool:
        return any(value is not None for value in vars(self).values())

    def lay_out(self, bqm: dimod.BinaryQuadraticModel, sweeps: int | None) -> tuple[Record, Record]:
        """Returns the fields of a draw, and those of the sample set's info."""
        each = _checks.whole("num_sweeps_per_beta", self.num_sweeps_per_beta, 1) or 1
        kind = self.beta_schedule_type
        if kind is None:
            kind = "geometric" if self.beta_schedule is None else "custom"
        if kind not in TYPES:
            raise ValueError(f"beta_schedule_type must be one of {TYPES}, but it is {kind!r}")
        ends = self.beta_range
        if kind == "custom":
            betas = self._custom(sweeps, each)
        else:
            ends = usual_beta_range(bqm) if ends is None else ends
            betas = self._between(ends, kind, _USUAL_SWEEPS if sweeps is None else sweeps, each)
        rule = self.proposal_acceptance_criteria
        if rule is not None and str(rule).lower() not in ("metropolis", "gibbs"):
            raise ValueError(
                f"proposal_acceptance_criteria must be 'Metropolis' or 'Gibbs', but it is {rule!r}"
            )
        draw = {
            "method": "anneal",
            "betas": [beta if beta < math.inf else "inf" for beta in betas.tolist()],
            "sweepsPerBeta": each,
            "rule": str(rule or "metropolis").lower(),
            "order": "random" if self.randomize_order else "fixed",
        }
        return draw, {"beta_range": ends, "beta_schedule_type": kind}

    def _custom(self, sweeps: int | None, each: int) -> NDArray[np.float64]:
        if self.beta_schedule is None:
            raise ValueError("beta_schedule_type='custom' needs a beta_schedule")
        betas = _betas("beta_schedule", self.beta_schedule)
        if sweeps is not None and sweeps != len(betas) * each:
            raise ValueError(
                f"num_sweeps is {sweeps}, but beta_schedule and num_sweeps_per_beta make"
                f" {len(betas) * each}. Leave it out"
            )
        ends = None if self.beta_range is None else _betas("beta_range", self.beta_range).tolist()
        if ends is not None and ends != [*betas[:1], *betas[-1:]]:
            raise ValueError("beta_range differs from the ends of beta_schedule. Leave it out")
        return betas

    def _between(self, ends: Any, kind: str, sweeps: int, each: int) -> NDArray[np.float64]:
        if self.beta_schedule is not None:
            raise ValueError(f"beta_schedule needs beta_schedule_type='custom', not {kind!r}")
        count, rest = divmod(sweeps, each)
        if rest:
            raise ValueError(f"num_sweeps, {sweeps}, must be a multiple of num_sweeps_per_beta")
        pair = _betas("beta_range", ends)
        if len(pair) != 2:
            raise ValueError(f"beta_range must be the first and the last beta, but it is {ends!r}")
        if count == 1 or pair[0] == pair[1]:
            return np.full(count, pair[1])
        if pair.max() == math.inf or (kind == "geometric" and pair.min() == 0):
            raise ValueError(f"no {kind} schedule spans the beta_range {ends!r}. Use beta_schedule")
        space = np.linspace if kind == "linear" else np.geomspace
        return np.asarray(space(pair[0], pair[1], count), dtype=np.float64)


def _betas(name: str, values: Any) -> NDArray[np.float64]:
    try:
        betas = np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        betas = np.array(math.nan)
    if betas.ndim != 1 or not (betas >= 0).all():
        raise ValueError(f"{name} must be a sequence of numbers of at least 0")
    return betas


def usual_beta_range(bqm: dimod.BinaryQuadraticModel) -> list[float]:
    """Returns the range that scripts for dwave-samplers count on when they name none.

    At its start, the dearest flip has the chance 1/2. At its end, the spins with the weakest bias
    have a chance of 1% together.
    """
    spins = bqm.change_vartype(dimod.SPIN, inplace=False)
    fields, (heads, tails, couplings), _ = spins.to_numpy_vectors(list(spins.variables))[:3]
    owners = np.concatenate([np.arange(len(fields)), heads, tails]).astype(np.intp)
    sizes = np.abs(np.concatenate([fields, couplings, couplings]).astype(np.float64))
    if not sizes.any():
        return [0.1, 1.0]
    weakest = sizes[sizes > 0].min()
    excitable = len(np.unique(owners[sizes == weakest]))
    return [
        math.log(2) / (2 * float(np.bincount(owners, sizes).max())),
        math.log(excitable / _LAST_EXCITATIONS) / (2 * float(weakest)),
    ]

"""NeuroSA from Python: for files, for dimod, and as a solver of PuLP, Pyomo and CVXPY."""

import importlib
from typing import TYPE_CHECKING, Any

from neurosa._backend import NeuroSAError
from neurosa._solve import Progress, Result, solve
from neurosa._standing import Answer, StandingRun

if TYPE_CHECKING:
    from neurosa._sampler import NeuroSASampler

__version__ = "0.3.0"

__all__ = ["Answer", "NeuroSAError", "NeuroSASampler", "Progress", "Result", "StandingRun", "solve"]


def __getattr__(name: str) -> Any:
    """Imports dimod and the modelling tools only when they are used."""
    if name == "NeuroSASampler":
        return importlib.import_module("neurosa._sampler").NeuroSASampler
    if name in ("pulp", "pyomo", "cvxpy"):
        return importlib.import_module(f"neurosa.{name}")
    raise AttributeError(f"module 'neurosa' has no attribute {name!r}")

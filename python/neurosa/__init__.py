"""A dimod sampler that solves with NeuroSA."""

from neurosa._backend import NeuroSAError
from neurosa._sampler import NeuroSASampler

__all__ = ["NeuroSAError", "NeuroSASampler"]

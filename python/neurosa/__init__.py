"""A dimod sampler that solves with NeuroSA."""

from neurosa._backend import NeuroSAError
from neurosa._sampler import NeuroSASampler
from neurosa._standing import Answer, StandingRun

__all__ = ["Answer", "NeuroSAError", "NeuroSASampler", "StandingRun"]

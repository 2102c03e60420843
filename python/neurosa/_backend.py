"""What the sampler needs from a place where runs are solved."""

from collections.abc import Sequence
from typing import Any, Protocol

Record = dict[str, Any]
"""A part of a request, or a result, with the field names of the HTTP API."""


class NeuroSAError(RuntimeError):
    """The solver could not be started or reached, or a run failed."""


class Backend(Protocol):
    def solve(self, problem: Record, runs: Sequence[Record]) -> list[Record]:
        """Returns each run's result. A refused request raises ValueError."""

    def close(self) -> None:
        """Frees what the backend holds. It may be used again afterwards."""

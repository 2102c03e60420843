"""What the package needs from a place where runs are solved."""

import contextlib
import inspect
import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Protocol

Record = dict[str, Any]
"""A part of a request, or a result, with the field names of the HTTP API."""

Listener = Callable[[Record], object]
"""Gets a run's objective, feasibility, bound and gap, and as `progress` its milliseconds."""


class NeuroSAError(RuntimeError):
    """The solver could not be started or reached, or a run failed."""


class Backend(Protocol):
    def solve(self, problem: Record, runs: Sequence[Record]) -> list[Record]:
        """Returns each run's result. A refused request raises ValueError."""

    def follow(self, request: Record, listener: Listener | None) -> Record:
        """Returns one run's result, which after Ctrl-C is its best so far.

        In place of `data`, the request may have the absolute path of a `file`.
        """

    def close(self) -> None:
        """Frees what the backend holds. It may be used again afterwards."""


@contextlib.contextmanager
def naming(parameters: Mapping[str, str]) -> Iterator[None]:
    """Has a refusal name each field of a request by its parameter, and no line of unseen text."""
    try:
        yield
    except ValueError as refusal:
        message = re.sub(r"^(model|data):\d+: ", "", str(refusal))
        named = re.sub(r"""(?<!')"(\w+)\"""", lambda m: parameters.get(m[1], m[1]), message)
        raise ValueError(named) from None


def check(results: Sequence[Record]) -> None:
    """Raises the error of a failed run, and passes the warnings on."""
    for result in results:
        if result["stopReason"] == "FAILED":
            raise NeuroSAError(f"the run failed: {result['message']}")
    for message in dict.fromkeys(text for result in results for text in result["warnings"]):
        warn(message)


def warn(message: str) -> None:
    """Warns at the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)

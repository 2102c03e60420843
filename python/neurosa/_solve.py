"""Solves one problem, for `neurosa.solve` and for the solvers of the modelling tools."""

import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from neurosa import _checks
from neurosa._backend import Record, check, naming
from neurosa._service import Service
from neurosa._worker import WORKER

Status = Literal["OPTIMAL", "FEASIBLE", "INFEASIBLE", "UNBOUNDED", "UNKNOWN"]

_PARAMETERS = {"timeLimitMillis": "time_limit", "moveCost": "move_cost"}


@dataclass(frozen=True)
class Progress:
    """The best answer so far. As text, it is a line of a log."""

    seconds: float
    objective: float
    feasible: bool
    bound: float | None
    gap: float | None

    def __str__(self) -> str:
        line = f"{self.seconds:7.1f} s  best {self.objective:.10g}"
        line += "" if self.feasible else ", infeasible"
        line += "" if self.bound is None else f"  bound {self.bound:.10g}"
        return line + ("" if self.gap is None else f"  gap {self.gap:.2%}")


@dataclass(frozen=True)
class Result:
    """A run's best answer. It keeps every constraint only if `feasible` says so."""

    status: Status
    objective: float
    feasible: bool
    bound: float | None
    gap: float | None
    conflict: list[str]
    violations: dict[str, float]
    moved: int | None
    stop_reason: str
    seconds: float
    read_seconds: float | None
    plan_seconds: float | None
    seed: int
    id: str
    values: dict[str, float] = field(repr=False)

    @property
    def solved(self) -> bool:
        """Whether it is optimal or within the gap that was asked for: "optimal" to other tools."""
        return self.status == "OPTIMAL" or (self.status, self.stop_reason) == ("FEASIBLE", "TARGET")


def solve(
    file: str | os.PathLike[str],
    *,
    problem: str | None = None,
    format: str | None = None,
    maximize: bool = False,
    groups: int | None = None,
    progress: bool | Callable[[Progress], object] = False,
    **options: Any,
) -> Result:
    """Solves a problem file of any format. Ctrl-C ends the run, and returns its best answer.

    Args:
        problem: The kind, such as "mis", where the file does not state it. It is as in the
            command, and so are `format`, `maximize` and `groups`.
        progress: True prints a line now and then. A function gets each `Progress`.
        **options: `time_limit` in seconds, or `math.inf`; `gap`, such as 0.01; `sweeps`, `seed`,
            `pes` and `exact`; `initial` values by name, and their `move_cost`; a service's `url`
            and `token`.

    Raises:
        ValueError: The file or an option is refused.
        NeuroSAError: The solver cannot be started or reached, or the run fails.
    """
    path = os.path.abspath(file)
    with open(path, "rb"):
        pass  # A missing file raises the same error here as it would on its way to a service.
    how = {"problem": problem, "format": format, "maximize": maximize or None, "groups": groups}
    listener = progress if callable(progress) else log_to(_print) if progress else None
    return run({"file": path} | _given(how), listener, **options)


def run(
    problem: Record,
    listener: Callable[[Progress], object] | None,
    *,
    time_limit: float | None = None,
    gap: float | None = None,
    sweeps: int | None = None,
    seed: int | None = None,
    pes: int | None = None,
    exact: bool = True,
    initial: Mapping[str, float] | None = None,
    move_cost: float | None = None,
    url: str | None = None,
    token: str | None = None,
) -> Result:
    request = problem | _given(
        {
            "timeLimitMillis": _millis(time_limit),
            "gap": None if gap is None else float(gap),
            "sweeps": _checks.whole("sweeps", sweeps, 1),
            "seed": _checks.whole("seed", seed, 0),
            "pes": _checks.whole("pes", pes, 1),
            "exact": bool(exact),
            "moveCost": None if move_cost is None else float(move_cost),
        }
    )
    if initial:
        labels, values = list(map(str, initial)), list(map(float, initial.values()))
        request["initial"] = {"labels": labels, "values": values}

    def tell(news: Record) -> None:
        if listener:
            figures = news["objective"], news["feasible"], news.get("bound"), news.get("gap")
            listener(Progress(news["progress"] / 1000, *figures))

    backend = WORKER if url is None else Service(url, token)
    with naming(_PARAMETERS):
        result = backend.follow(request, tell if listener else None)
    check([result])
    tell(result | {"progress": result["elapsedMillis"]})
    return Result(
        status=result["status"],
        objective=result["objective"],
        feasible=result["feasible"],
        bound=result["bound"],
        gap=result["gap"],
        conflict=result["conflict"],
        violations={broken["constraint"]: broken["amount"] for broken in result["violations"]},
        moved=result["moved"],
        stop_reason=result["stopReason"],
        seconds=result["elapsedMillis"] / 1000,
        read_seconds=_seconds(result.get("readMillis")),
        plan_seconds=_seconds(result.get("planMillis")),
        seed=result["seed"],
        id=result["id"],
        values=values_of(result),
    )


def values_of(result: Record) -> dict[str, float]:
    off = -1 if result["problem"] == "ising" else 0
    values = result["values"] or [1 if bit == "1" else off for bit in result["assignment"]]
    labels = result["labels"] or [str(v + 1) for v in range(len(values))]
    return dict(zip(labels, values, strict=True))


def log_to(write: Callable[[str], object]) -> Callable[[Progress], None]:
    """Writes a line when the answer or the bound has moved, and else every five seconds."""
    last: Progress | None = None

    def log(now: Progress) -> None:
        nonlocal last
        moved = last is None or (now.objective, now.bound) != (last.objective, last.bound)
        if moved or (last is not None and now.seconds >= last.seconds + 5):
            last = now
            write(str(now))

    return log


def _print(line: str) -> None:
    print(line, flush=True)


def _millis(time_limit: float | None) -> int | str | None:
    if time_limit == math.inf:
        return "none"
    seconds = _checks.seconds(time_limit)
    return None if seconds is None else math.ceil(1000 * seconds)


def _seconds(millis: int | None) -> float | None:
    return None if millis is None else millis / 1000


def _given(fields: Record) -> Record:
    return {name: value for name, value in fields.items() if value is not None}

"""A standing run on a service, whose problem changes while it keeps answering."""

import urllib.parse
import uuid
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from neurosa._backend import NeuroSAError, Record
from neurosa._service import Service
from neurosa._solve import values_of

Label = str | int
Term = Label | tuple[Label, Label]
"""A variable, or a pair of them in either order."""


@dataclass(frozen=True)
class Answer:
    """The answer to one revision of a problem. Labels are text, and a spin is -1 or 1."""

    revision: int
    objective: float
    feasible: bool
    values: dict[str, float]
    status: str
    bound: float | None
    gap: float | None
    violations: dict[str, float]
    conflict: list[str]


class StandingRun:
    """The standing run `run_id` of the service at `url`. `start` makes a new one."""

    def __init__(self, url: str, run_id: str, *, token: str | None = None) -> None:
        self.id = run_id
        self._service = Service(url, token)

    @classmethod
    def start(
        cls,
        url: str,
        problem: str | None = None,
        *,
        run_id: str | None = None,
        move_cost: float = 0,
        time_limit: float | None = None,
        token: str | None = None,
        **request: Any,
    ) -> "StandingRun":
        """Starts a run, and waits for its first answer.

        `time_limit` is how many seconds it works after the latest change. Other keywords are
        fields of a request, such as `data` with the text of a problem file, or `groups`.
        """
        run = cls(url, run_id or f"standing-{uuid.uuid4()}", token=token)
        if time_limit is not None:
            request["timeLimitMillis"] = round(1000 * time_limit)
        request |= {"id": run.id, "problem": problem, "standing": True, "moveCost": move_cost}
        run._service.call("POST", "/api/runs", request)
        started = run._service.wait(run._path(), "standing", "result")
        if started.get("state") == "FAILED":
            raise NeuroSAError(f"the run failed: {started['message']}")
        return run

    def change(
        self,
        *,
        remove: Iterable[Term] = (),
        remove_rows: Iterable[str] = (),
        set: Mapping[Any, float] | None = None,
        add: Mapping[Any, float] | None = None,
        rows: Iterable[Record] = (),
        entries: Iterable[Record] = (),
        remove_terms: Iterable[tuple[str, Term]] = (),
        move_cost: float | None = None,
        free: Iterable[Label] = (),
        fix: Mapping[Any, int] | None = None,
        change_id: str = "",
        wait: bool = True,
    ) -> int | None:
        """Sends a change, and returns a revision that includes it. A bad one raises ValueError.

        The keys of `set` and `add` are variables or pairs. `entries` are more entries of `set`, as
        the topics spell them: a domain, or a row's term or bound. `remove_terms` are pairs of a
        row and a term. Without `wait`, or if the job has no answer within seconds, it returns None.
        """
        if any(isinstance(part, str) for part in (remove, remove_rows, free)):
            raise TypeError("remove, remove_rows and free take a list, not one name")
        change = {
            "changeId": change_id,
            "remove": [_entry(term) for term in remove]
            + [_entry(term) | {"row": row} for row, term in remove_terms],
            "removeRows": list(remove_rows),
            "set": [_entry(term) | {"weight": float(w)} for term, w in (set or {}).items()]
            + list(entries),
            "add": [_entry(term) | {"weight": float(w)} for term, w in (add or {}).items()],
            "rows": list(rows),
            "free": [str(label) for label in free],
            "fix": {str(label): int(value) for label, value in (fix or {}).items()},
            "moveCost": move_cost,
        }
        path = self._path("/changes", wait=str(wait).lower())
        revision: int | None = self._service.call("POST", path, change).get("revision")
        return revision

    def current(self) -> Answer:
        """Returns the present answer, whole."""
        result = self._service.call("GET", self._path("/solution"))
        return Answer(
            result["revision"],
            result["objective"],
            result["feasible"],
            values_of(result),
            result["status"],
            result["bound"],
            result["gap"],
            {broken["constraint"]: broken["amount"] for broken in result["violations"]},
            result["conflict"],
        )

    def export(self) -> str:
        """Returns the present problem, as the text of a file that `solve` reads."""
        return self._service.fetch("GET", self._path("/problem")).decode()

    def cancel(self) -> Answer:
        """Ends the run, and returns its last answer."""
        self._service.call("DELETE", self._path())
        self._service.wait(self._path(), "result")
        return self.current()

    def forget(self) -> None:
        """Removes the rows and the revision of a run that has ended from the tables."""
        self._service.call("POST", self._path("/forget"), {})

    def _path(self, below: str = "", **query: str) -> str:
        return f"/api/runs/-{below}?{urllib.parse.urlencode(query | {'id': self.id})}"


def _entry(term: Term) -> Record:
    if not isinstance(term, tuple):
        return {"a": str(term)}
    if len(term) != 2:
        raise ValueError(f"a term is a variable or a pair of them, but {term!r} is neither")
    return {"a": str(term[0]), "b": str(term[1])}

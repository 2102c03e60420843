"""A model on its way from another tool to the solver, in the format problem-json."""

import json
import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

from neurosa import _solve
from neurosa._backend import Record

Term = list[float]
"""A coefficient, and then the positions of the variables that it multiplies."""

Bound = float | None
"""None and infinity both stand for no bound."""

_NAME_LENGTH = 200


class Model:
    """Variables and rows go by position. Their names are made distinct, and serve the user."""

    def __init__(self) -> None:
        self.maximize = False
        self.objective: list[Term] = []
        self._names: dict[str, None] = {}
        self._domains: list[str | Record] = []
        self._rows: dict[str, Record] = {}
        self._sets: list[Record] = []

    def variable(self, label: Hashable, domain: str | Record) -> int:
        self._names[_distinct(label, self._names)] = None
        self._domains.append(domain)
        return len(self._domains) - 1

    def row(
        self,
        label: Hashable,
        lower: Bound,
        upper: Bound,
        terms: Sequence[Term] = (),
        *,
        variables: Sequence[int] = (),
        weights: Sequence[float] = (),
    ) -> str:
        """Returns the row's name in results. Linear terms are far quicker as two lists."""
        name = _distinct(label, self._rows)
        row = {"name": name, "variables": variables, "weights": weights, "terms": terms}
        self._rows[name] = row | _bounds(lower, upper)
        return name

    def ordered_set(self, label: Hashable, kind: int, weights: Mapping[int, float]) -> None:
        variables = sorted(weights, key=weights.__getitem__)
        self._sets.append({"name": str(label)[:_NAME_LENGTH], "type": kind, "variables": variables})

    def to_problem(self) -> Record:
        document = {
            "neurosa": 1,
            "sense": "MAX" if self.maximize else "MIN",
            "labels": list(self._names),
            "domains": self._domains,
            "objective": self.objective,
            "rows": list(self._rows.values()),
            "sets": self._sets,
        }
        try:
            data = json.dumps(
                document,
                allow_nan=False,
                check_circular=False,
                separators=(",", ":"),
                default=float,
            )
        except ValueError:
            raise ValueError("the model has a number that is NaN or infinite") from None
        return {"problem": "model", "format": "problem-json", "data": data}

    def solve(
        self,
        start: Sequence[float | None],
        log: Callable[[str], object] | None,
        options: Mapping[str, Any],
    ) -> tuple[_solve.Result, list[float]]:
        """Returns the result and its values by position. The start may be empty, or have gaps."""
        pairs = zip(self._names, start, strict=False)
        initial = {name: v for name, v in pairs if v is not None and math.isfinite(v)}
        if log:
            log(f"NeuroSA: {len(self._names)} variables, {len(self._rows)} rows")
        listener = _solve.log_to(log) if log else None
        result = _solve.run(self.to_problem(), listener, initial=initial, **options)
        if log:
            log(f"{result.status} after {result.seconds:.2f} s")
            if result.conflict:
                log(f"These cannot hold together: {', '.join(result.conflict)}")
        return result, list(map(float, result.values.values()))


def domain(whole: bool, lower: Bound, upper: Bound) -> str | Record:
    if whole and (lower, upper) == (0, 1):
        return "binary"
    return {"type": "integer" if whole else "continuous"} | _bounds(lower, upper)


def _bounds(lower: Bound, upper: Bound) -> Record:
    bounds: Record = {} if lower is None or lower == -math.inf else {"lower": lower}
    return bounds if upper is None or upper == math.inf else bounds | {"upper": upper}


def _distinct(label: Hashable, taken: Mapping[str, object]) -> str:
    name = str(label)[:_NAME_LENGTH]
    while name in taken:
        name += f"#{len(taken)}"
    return name

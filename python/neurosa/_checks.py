"""Checks of the parameters that several methods share."""

import math
import numbers
import random

SEED_BITS = 53
"""JSON numbers are exact up to here."""


def whole(name: str, value: int | None, least: int) -> int | None:
    if value is None:
        return None
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer, but it is {value!r}")
    if value < least:
        raise ValueError(f"{name} must be at least {least}, but it is {value!r}")
    return int(value)


def seconds(time_limit: float | None) -> float | None:
    if time_limit is None:
        return None
    if not isinstance(time_limit, numbers.Real):
        raise TypeError(f"time_limit must be a number of seconds, but it is {time_limit!r}")
    if not 0 < time_limit < math.inf:
        raise ValueError(f"time_limit must be above 0 and finite, but it is {time_limit!r}")
    return float(time_limit)


def beta(value: float) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"beta must be a number, but it is {value!r}")
    if not 0 <= value < math.inf:
        raise ValueError(f"beta must be at least 0 and finite, but it is {value!r}")
    return float(value)


def seed(given: int | None) -> int:
    checked = whole("seed", given, 0)
    return random.SystemRandom().getrandbits(SEED_BITS) if checked is None else checked

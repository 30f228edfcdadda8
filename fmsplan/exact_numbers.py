"""Exact arithmetic on the numbers that planners type: times as milliseconds, costs as decimals."""

from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Literal

TimeUnit = Literal["minutes", "hours", "seconds"]

MILLISECONDS: dict[str, int] = {"seconds": 1_000, "minutes": 60_000, "hours": 3_600_000}


@lru_cache(maxsize=1 << 16)
def decimal(value: float) -> Decimal:
    """The number as it was typed: 0.1, not the binary fraction next to it."""
    return Decimal(repr(float(value)))


def plain(value: Decimal | float) -> float:
    """A float, or an int when the value is whole, so that it prints without `.0`."""
    number = float(value)
    return int(number) if number.is_integer() else number


def exact_sum(values: Iterable[float]) -> float:
    return plain(sum(map(decimal, filter(None, values))))


def exact_multiple(value: float, count: int) -> float:
    return value * count if count == 1 or type(value) is int else plain(decimal(value) * count)


@lru_cache(maxsize=1 << 16)
def to_milliseconds(time: float, unit: TimeUnit) -> int:
    return round(decimal(time) * MILLISECONDS[unit])


def from_milliseconds(milliseconds: int, unit: TimeUnit) -> float:
    return plain(milliseconds / MILLISECONDS[unit])


def show(value: float) -> str:
    """A number for a message: thousands separated, with fewer decimals the larger it is."""
    decimals = 1 if abs(value) >= 100 else 2 if abs(value) >= 1 else 4
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")

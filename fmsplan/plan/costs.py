"""The five costs, and the exact price of placing a part."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import starmap
from typing import Self

from fmsplan.exact_numbers import exact_multiple, exact_sum
from fmsplan.problem import Part, Placement


@dataclass(frozen=True)
class Costs:
    """The five costs of a plan, or of a share of it."""

    processing: float = 0
    earliness: float = 0
    tardiness: float = 0
    subcontracting: float = 0
    tools: float = 0

    @property
    def total(self) -> float:
        return exact_sum((self.processing, self.earliness, self.tardiness, self.subcontracting, self.tools))

    @classmethod
    def sum(cls, shares: Iterable["Costs"]) -> Self:
        rows = ((c.processing, c.earliness, c.tardiness, c.subcontracting, c.tools) for c in shares)
        return cls(*map(exact_sum, zip(*rows, strict=True)))


def price(part: Part, place: Placement | None) -> Costs:
    """A part's own costs in one place; None is the subcontractor."""
    return Costs(*_own_costs(part, place))


def price_together(members: Iterable[tuple[Part, Placement | None]], tools: float = 0) -> Costs:
    """The sum of several parts' own costs, with that of their tools."""
    columns = zip(*starmap(_own_costs, members), strict=True)
    return replace(Costs(*map(exact_sum, columns)), tools=tools)


def _own_costs(part: Part, place: Placement | None) -> tuple[float, float, float, float]:
    if place is None:
        return 0, 0, 0, exact_multiple(part.subcontract_cost or 0, part.quantity)
    speed = part.speed(place.time)
    assert speed is not None
    late = (place.period - part.due_period) * part.quantity
    return (
        exact_multiple(speed.cost, part.quantity),
        exact_multiple(part.earliness_cost, -late) if late < 0 else 0,
        exact_multiple(part.tardiness_cost, late) if late > 0 else 0,
        0,
    )

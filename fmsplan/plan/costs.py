"""The five costs, and the exact price of placing a part."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from fmsplan.exact_numbers import decimal, exact_sum, plain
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
    if place is None:
        return Costs(subcontracting=part.for_order(part.subcontract_cost or 0))
    speed = part.speed(place.time)
    assert speed is not None
    late = place.period - part.due_period
    return Costs(
        processing=part.for_order(speed.cost),
        earliness=plain(decimal(part.earliness_cost) * part.quantity * -late) if late < 0 else 0,
        tardiness=plain(decimal(part.tardiness_cost) * part.quantity * late) if late > 0 else 0,
    )

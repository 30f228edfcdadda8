"""The five costs, and the exact price of placing a lot."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import starmap
from typing import Self

from fmsplan.exact_numbers import exact_multiple, exact_sum
from fmsplan.problem import Lot, Placement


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


def price(lot: Lot, place: Placement | None) -> Costs:
    """A lot's own costs in one place; None is the subcontractor. Set-ups and tools are no one lot's."""
    return Costs(*_own_costs(lot, place))


def price_together(members: Iterable[tuple[Lot, Placement | None]]) -> Costs:
    """The sum of several lots' own costs."""
    return Costs(*map(exact_sum, zip(*starmap(_own_costs, members), strict=True)))


def _own_costs(lot: Lot, place: Placement | None) -> tuple[float, float, float, float]:
    part = lot.part
    if place is None:
        return 0, 0, 0, 0 if lot.stays_undone else lot.for_lot(part.subcontract_cost or 0)
    late = (place.period - part.due_period) * lot.quantity
    return (
        lot.for_lot(lot.speed(place.time).cost),
        exact_multiple(part.earliness_cost, -late) if late < 0 else 0,
        exact_multiple(part.tardiness_cost, late) if late > 0 else 0,
        0,
    )

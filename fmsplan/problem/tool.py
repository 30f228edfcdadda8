"""A type of cutting tool, and its copies that are already started."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from fmsplan.problem.record import Extra, Record, number_fault

MAGAZINE = "magazine"
"""The location of a mounted copy in a shop that lists no machines."""


@dataclass(frozen=True)
class UsedCopy(Record):
    """A started copy, on a machine, in `MAGAZINE` or (None) on the rack. No `life_left` is as new."""

    life_left: float | None
    location: str | None = None
    pocket: int | None = None
    """In its magazine, from 1. It keeps that one if it can."""

    def _faults(self) -> Iterator[str]:
        yield from self._number_faults("life_left", optional=True)
        yield from self._number_faults("pocket", least=1, whole=True, optional=True)


@dataclass(frozen=True)
class Tool(Record):
    """Slots, life and cost are those of one copy; `copies` is the fresh stock for all periods together."""

    name: str
    _: KW_ONLY
    slots: int = 1
    life: float | None = None
    """None: it does not wear."""
    copies: int | None = None
    """None: there is no limit."""
    cost: float = 0
    life_unit: Literal["time", "pieces"] = "time"
    used: tuple[UsedCopy, ...] = ()
    """On top of `copies`, and numbered before them. They count only where tools stay mounted."""
    period_costs: tuple[tuple[int, float], ...] = ()
    """(period, cost) pairs that override `cost`."""
    extra: Extra = ()

    def cost_in(self, period: int) -> float:
        """What one copy costs in this period."""
        for when, cost in self.period_costs:
            if when == period:
                return cost
        return self.cost

    def has_copy(self, number: int) -> bool:
        """Whether there is a copy of this number: the used ones count from 1, and the fresh ones follow."""
        return number >= 1 and (self.copies is None or number <= len(self.used) + self.copies)

    def _faults(self) -> Iterator[str]:
        self._as_tuples("period_costs", "used", "extra")
        yield from self._name_faults()
        yield from self._number_faults("slots", whole=True)
        yield from (life_faults := list(self._number_faults("life", positive=True, optional=True)))
        yield from self._number_faults("copies", whole=True, optional=True)
        yield from self._number_faults("cost")
        yield from self._choice_faults("life_unit", "time", "pieces")
        for period, cost in self.period_costs:
            if fault := number_fault(period, least=1, whole=True):
                yield f"the period of a cost {fault}"
            if fault := number_fault(cost):
                yield f"the cost in period {period} {fault}"
        if len(dict(self.period_costs)) < len(self.period_costs):
            yield "it has two costs for one period"
        for copy in () if life_faults else self.used:
            if self.life is not None and (copy.life_left or 0) > self.life:
                yield f"a used copy has {copy.life_left} of life left, but a new one has only {self.life}"

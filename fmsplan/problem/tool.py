"""A type of cutting tool."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass

from fmsplan.problem.record import Extra, Record, number_fault


@dataclass(frozen=True)
class Tool(Record):
    """Slots, life and cost are those of one copy; `copies` is the stock for all periods together."""

    name: str
    _: KW_ONLY
    slots: int
    life: float
    copies: int
    cost: float
    period_costs: tuple[tuple[int, float], ...] = ()
    """(period, cost) pairs that override `cost`."""
    extra: Extra = ()

    def cost_in(self, period: int) -> float:
        """What one copy costs in this period."""
        for when, cost in self.period_costs:
            if when == period:
                return cost
        return self.cost

    def _faults(self) -> Iterator[str]:
        self._as_tuples("period_costs", "extra")
        yield from self._name_faults()
        yield from self._number_faults("slots", whole=True)
        yield from self._number_faults("life", positive=True)
        yield from self._number_faults("copies", whole=True)
        yield from self._number_faults("cost")
        for period, cost in self.period_costs:
            if fault := number_fault(period, least=1, whole=True):
                yield f"the period of a cost {fault}"
            if fault := number_fault(cost):
                yield f"the cost in period {period} {fault}"
        if len(dict(self.period_costs)) < len(self.period_costs):
            yield "it has two costs for one period"

"""A part, the speeds it can be made at, and the choices that a planner may fix for it."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from typing import Any, Self

from fmsplan.exact_numbers import exact_multiple
from fmsplan.problem.record import LARGEST_NUMBER, Extra, Record, number_fault

SHOP_FIELDS = frozenset({"earliness_cost", "tardiness_cost", "subcontract_cost", "setup_cost"})
"""The costs of a part that the shop's settings can supply."""


@dataclass(frozen=True)
class Speed(Record):
    """A processing time with its cost, both per piece."""

    time: float
    cost: float
    wear: float = 1
    """A factor on the cutting times."""
    _: KW_ONLY
    from_rate: bool = False
    """Whether the cost is the time at the shop's hourly rate, and follows it."""
    step: float | None = None
    """Of a speed that the shop's `speed_steps` added: which one, in percent."""

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed. A cost that is given no longer follows the hourly rate."""
        return super().replace(**({"from_rate": False} if "cost" in changes else {}) | changes)

    def beats(self, other: "Speed") -> bool:
        """Whether the other is no better on time, cost or wear."""
        return self.time <= other.time and self.cost <= other.cost and self.wear <= other.wear

    def _faults(self) -> Iterator[str]:
        yield from self._number_faults("time", positive=True)
        yield from self._number_faults("cost")
        if self.wear != 1:
            yield from self._number_faults("wear", positive=True)


@dataclass(frozen=True)
class Placement:
    """Where and how fast a part is made. `time` is one of the part's listed times, per piece."""

    period: int
    time: float
    machine: str | None = None


@dataclass(frozen=True, kw_only=True)
class Pin(Record):
    """Fixed choices. A part that is pinned to a period, time or machine is never subcontracted."""

    period: int | None = None
    time: float | None = None
    machine: str | None = None
    subcontract: bool = False

    @property
    def makes(self) -> bool:
        """Whether the pin has the part made in the shop."""
        return self.period is not None or self.time is not None or self.machine is not None

    def __bool__(self) -> bool:
        return self.makes or self.subcontract

    def _faults(self) -> Iterator[str]:
        yield from self._number_faults("period", least=1, whole=True, optional=True)
        yield from self._number_faults("time", positive=True, optional=True)
        if self.subcontract and self.makes:
            yield "a part pinned to the subcontractor cannot also be pinned to a period, time or machine"


@dataclass(frozen=True)
class Part(Record):
    """An order, made or subcontracted lot by lot. Times and costs are per piece, but for the set-up's."""

    name: str
    _: KW_ONLY
    due_period: int
    earliness_cost: float
    tardiness_cost: float
    subcontract_cost: float | None
    speeds: tuple[Speed, ...]
    tools: tuple[str, ...] = ()
    quantity: int = 1
    must_make: bool = False
    machines: tuple[str, ...] = ()
    """The machines that can make it; empty means any."""
    pin: Pin = Pin()
    due_date: date | None = None
    """The date that `due_period` came from, if it did."""
    item: str | None = None
    """What it makes. Orders of one item share their set-up."""
    release_period: int | None = None
    """It is not made before this period."""
    release_date: date | None = None
    lot_size: int | None = None
    setup_time: float = 0
    setup_cost: float = 0
    cutting_times: tuple[tuple[str, float], ...] = ()
    """(tool, time) pairs: how long some of `tools` cut on one piece."""
    rush: bool = False
    """It is made in the shop and, unless it is overdue already, not late."""
    lot_pins: tuple[tuple[int, Pin], ...] = ()
    """(lot number from 1, pin) pairs. Each wins over `pin` for its lot, and is idle if there is none."""
    from_shop: frozenset[str] = frozenset()
    """Those of `SHOP_FIELDS` that the planner left blank. A problem fills them in from its `Shop`."""
    corrected: tuple[str, ...] = field(default=(), compare=False)
    """What the planner changed by hand, which a newer order list leaves alone. No plan depends on it."""
    extra: Extra = ()

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed. A cost that is given no longer follows the shop's settings."""
        return super().replace(**{"from_shop": self.from_shop.difference(changes)} | changes)

    @property
    def listed_speeds(self) -> tuple[Speed, ...]:
        """The speeds that the planner gave."""
        return tuple(speed for speed in self.speeds if speed.step is None)

    @property
    def usual_speed(self) -> Speed:
        """The cheapest speed, and of several the gentlest. A part that runs quicker than this is sped up."""
        return min(self.speeds, key=_preference)

    @property
    def useful_speeds(self) -> tuple[Speed, ...]:
        """The speeds that no other beats, slowest first. A placement names its speed by the time alone."""
        kept: list[Speed] = []
        for speed in sorted(self.speeds, key=_preference):
            if not any(other.beats(speed) or other.time == speed.time for other in kept):
                kept.append(speed)
        return tuple(sorted(kept, key=lambda speed: -speed.time))

    def speed(self, time: float) -> Speed | None:
        """The cheapest speed with this time per piece, if there is one."""
        found = None
        for speed in self.speeds:
            if speed.time == time and (found is None or _preference(speed) < _preference(found)):
                found = speed
        return found

    def for_order(self, per_piece: float) -> float:
        """A time or cost per piece, multiplied exactly by the quantity."""
        return exact_multiple(per_piece, self.quantity)

    def _faults(self) -> Iterator[str]:
        self._as_tuples("speeds", "tools", "machines", "cutting_times", "lot_pins", "corrected", "extra")
        self._set("tools", tuple(dict.fromkeys(self.tools)))
        yield from self._name_faults()
        yield from self._number_faults("due_period", least=-LARGEST_NUMBER, whole=True)
        yield from self._number_faults("earliness_cost")
        yield from self._number_faults("tardiness_cost")
        unpriced = self.must_make or "subcontract_cost" in self.from_shop
        yield from self._number_faults("subcontract_cost", optional=unpriced)
        yield from self._number_faults("quantity", least=1, whole=True)
        yield from self._number_faults("release_period", least=-LARGEST_NUMBER, whole=True, optional=True)
        yield from self._number_faults("lot_size", least=1, whole=True, optional=True)
        yield from self._number_faults("setup_time")
        yield from self._number_faults("setup_cost")
        self._set("from_shop", frozenset(self.from_shop))
        if unknown := self.from_shop - SHOP_FIELDS:
            yield f"the shop's settings cannot supply {', '.join(sorted(unknown))}"
        for tool, time in self.cutting_times:
            if tool not in self.tools:
                yield f'it has a cutting time for "{tool}", which is not one of its tools'
            elif fault := number_fault(time):
                yield f'the cutting time of "{tool}" {fault}'
        if not self.speeds or not all(isinstance(speed, Speed) for speed in self.speeds):
            yield "it needs at least one speed, each a Speed(time, cost)"
            return
        for pin in (self.pin, *(pin for _, pin in self.lot_pins)):
            yield from self._pin_faults(pin)

    def _pin_faults(self, pin: Pin) -> Iterator[str]:
        if pin.time is not None and self.speed(pin.time) is None:
            listed = ", ".join(str(speed.time) for speed in self.speeds)
            yield f"the pinned time {pin.time} is not one of its times ({listed})"
        if pin.subcontract and (self.must_make or self.rush):
            why = "must be made" if self.must_make else "is a rush order"
            yield f"it {why}, so it cannot be pinned to the subcontractor"
        if self.machines and pin.machine not in (None, *self.machines):
            yield f'it is pinned to machine "{pin.machine}", which is not one of its machines'


def _preference(speed: Speed) -> tuple[float, float, float]:
    return speed.cost, speed.wear, speed.time

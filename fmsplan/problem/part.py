"""A part, the speeds it can be made at, and the choices that a planner may fix for it."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from datetime import date

from fmsplan.exact_numbers import exact_multiple
from fmsplan.problem.record import LARGEST_NUMBER, Extra, Record


@dataclass(frozen=True)
class Speed(Record):
    """A processing time with its cost, both per piece."""

    time: float
    cost: float

    def _faults(self) -> Iterator[str]:
        yield from self._number_faults("time", positive=True)
        yield from self._number_faults("cost")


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
    """An order that is made whole in one period, or subcontracted. Times and costs are per piece."""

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
    extra: Extra = ()

    @property
    def usual_speed(self) -> Speed:
        """The cheapest speed. A part that runs quicker than this is sped up."""
        return min(self.speeds, key=lambda speed: (speed.cost, speed.time))

    @property
    def useful_speeds(self) -> tuple[Speed, ...]:
        """The speeds that no other beats on both time and cost, slowest first."""
        kept: list[Speed] = []
        for speed in sorted(self.speeds, key=lambda speed: (speed.cost, speed.time)):
            if not kept or speed.time < kept[-1].time:
                kept.append(speed)
        return tuple(kept)

    def speed(self, time: float) -> Speed | None:
        """The cheapest speed with this time per piece, if there is one."""
        found = None
        for speed in self.speeds:
            if speed.time == time and (found is None or speed.cost < found.cost):
                found = speed
        return found

    def for_order(self, per_piece: float) -> float:
        """A time or cost per piece, multiplied exactly by the quantity."""
        return exact_multiple(per_piece, self.quantity)

    def _faults(self) -> Iterator[str]:
        self._as_tuples("speeds", "tools", "machines", "extra")
        self._set("tools", tuple(dict.fromkeys(self.tools)))
        yield from self._name_faults()
        yield from self._number_faults("due_period", least=-LARGEST_NUMBER, whole=True)
        yield from self._number_faults("earliness_cost")
        yield from self._number_faults("tardiness_cost")
        yield from self._number_faults("subcontract_cost", optional=self.must_make)
        yield from self._number_faults("quantity", least=1, whole=True)
        if not self.speeds or not all(isinstance(speed, Speed) for speed in self.speeds):
            yield "it needs at least one speed, each a Speed(time, cost)"
        elif self.pin.time is not None and self.speed(self.pin.time) is None:
            listed = ", ".join(str(speed.time) for speed in self.speeds)
            yield f"the pinned time {self.pin.time} is not one of its times ({listed})"
        if self.must_make and self.pin.subcontract:
            yield "it must be made, so it cannot be pinned to the subcontractor"
        if self.machines and self.pin.machine not in (None, *self.machines):
            yield f'it is pinned to machine "{self.pin.machine}", which is not one of its machines'

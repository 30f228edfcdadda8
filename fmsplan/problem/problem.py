"""The whole planning problem."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any, Self

from fmsplan.exact_numbers import MILLISECONDS, TimeUnit, from_milliseconds, to_milliseconds
from fmsplan.problem.capacity import Bucket, CalendarEntry, Machine, scaled
from fmsplan.problem.part import Part, Pin, Placement
from fmsplan.problem.record import Record
from fmsplan.problem.speed_table import SpeedTable, speed_table
from fmsplan.problem.tool import Tool

# The solvers add times up in 64-bit integers, and HiGHS needs them exact as floats.
_MOST_MILLISECONDS = 2**53


@dataclass(frozen=True)
class Problem(Record):
    """Parts, tools and capacities over the periods 1 to `periods`.

    `time_capacity` and `slot_capacity` are the whole shop's, per period. Machines, if listed, are
    scaled to add up to them, and the calendar then overrides single periods.
    """

    parts: tuple[Part, ...]
    tools: tuple[Tool, ...]
    _: KW_ONLY
    periods: int
    time_capacity: float
    slot_capacity: int
    machines: tuple[Machine, ...] = ()
    calendar: tuple[CalendarEntry, ...] = ()
    time_unit: TimeUnit = "minutes"
    start_date: date | None = None
    period_length: int = 1
    """Calendar days in a period."""
    frozen_periods: int = 0
    """No part enters or leaves this many first periods, unless it is pinned to do so."""
    frozen: tuple[tuple[str, Placement], ...] = ()
    """What the frozen periods hold, by part name. `Plan.freeze` fills it in."""
    assumptions: tuple[str, ...] = ()
    """What was assumed in reading the input. It stays visible, and goes into the export."""

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed. New machines bring their own total capacities."""
        if machines := changes.get("machines"):
            unit = changes.get("time_unit", self.time_unit)
            time = sum(to_milliseconds(machine.time_capacity, unit) for machine in machines)
            changes.setdefault("time_capacity", from_milliseconds(time, unit))
            changes.setdefault("slot_capacity", sum(machine.slot_capacity for machine in machines))
        return super().replace(**changes)

    def replace_part(self, name: str, /, **changes: Any) -> Self:
        """A copy with some fields of one part changed, such as its `pin`."""
        parts = list(self.parts)
        parts[self.part_index[name]] = self.part(name).replace(**changes)
        return self.replace(parts=parts)

    def split(self, count: int) -> Self:
        """The pooled capacity, calendar included, shared out over `count` equal machines."""
        if self.machines or count < 1:
            raise ValueError("Only a shop without machines can be split, over at least one machine.")

        def share(time: float) -> float:
            return self.time_of(self.milliseconds(time) // count)

        calendar = [
            entry.replace(
                time_capacity=None if entry.time_capacity is None else share(entry.time_capacity),
                slot_capacity=None if entry.slot_capacity is None else entry.slot_capacity // count,
            )
            for entry in self.calendar
        ]
        time, slots = share(self.time_capacity), self.slot_capacity // count
        machines = [Machine(f"Machine {number}", time, slots) for number in range(1, count + 1)]
        return self.replace(
            machines=machines,
            calendar=calendar,
            time_capacity=self.time_capacity,
            slot_capacity=self.slot_capacity,
        )

    def part(self, name: str) -> Part:
        return self.parts[self.part_index[name]]

    def tool(self, name: str) -> Tool:
        return self.tools[self.tool_index[name]]

    @cached_property
    def part_index(self) -> dict[str, int]:
        return {part.name: index for index, part in enumerate(self.parts)}

    @cached_property
    def tool_index(self) -> dict[str, int]:
        return {tool.name: index for index, tool in enumerate(self.tools)}

    @cached_property
    def tool_lives(self) -> dict[str, int]:
        """In milliseconds."""
        return {tool.name: self.milliseconds(tool.life) for tool in self.tools}

    def milliseconds(self, time: float) -> int:
        """A time in this problem's unit as whole milliseconds, in which all sums are exact."""
        return to_milliseconds(time, self.time_unit)

    def time_of(self, milliseconds: int) -> float:
        return from_milliseconds(milliseconds, self.time_unit)

    def period_start(self, period: int) -> date | None:
        """The first day of a period, where the problem has dates and the calendar reaches that far."""
        if self.start_date is None:
            return None
        try:
            return self.start_date + timedelta(days=(period - 1) * self.period_length)
        except OverflowError:
            return None

    def period_name(self, period: int) -> str:
        """A period as it reads in a sentence: `period 3`, or `period 3 (18 Jan 2027)`."""
        day = self.period_start(period)
        return f"period {period}" + (f" ({day.day} {day:%b %Y})" if day else "")

    def place_name(self, period: int, machine: str | None) -> str:
        return self.period_name(period) + ("" if machine is None else f' on machine "{machine}"')

    @cached_property
    def scaled_machines(self) -> tuple[Machine, ...]:
        """The machines with the capacities in force, which add up to the shop's."""
        times = [self.milliseconds(machine.time_capacity) for machine in self.machines]
        new_times = scaled(times, self.milliseconds(self.time_capacity))
        new_slots = scaled([machine.slot_capacity for machine in self.machines], self.slot_capacity)
        return tuple(
            machine.replace(
                time_capacity=machine.time_capacity if new == old else self.time_of(new), slot_capacity=slots
            )
            for machine, old, new, slots in zip(self.machines, times, new_times, new_slots, strict=True)
        )

    @cached_property
    def buckets(self) -> tuple[Bucket, ...]:
        """Every period and machine with its capacity, by period and then in the machines' order."""
        usual: Sequence[tuple[str | None, float, int]] = [
            (machine.name, machine.time_capacity, machine.slot_capacity) for machine in self.scaled_machines
        ] or [(None, self.time_capacity, self.slot_capacity)]
        entries = {(entry.period, entry.machine): entry for entry in self.calendar}
        buckets = []
        for period in range(1, self.periods + 1):
            for machine, time, slots in usual:
                for entry in filter(None, (entries.get((period, None)), entries.get((period, machine)))):
                    time = time if entry.time_capacity is None else entry.time_capacity
                    slots = slots if entry.slot_capacity is None else entry.slot_capacity
                buckets.append(Bucket(period, machine, time, slots))
        return tuple(buckets)

    @cached_property
    def bucket_index(self) -> dict[tuple[int, str | None], int]:
        return {(bucket.period, bucket.machine): index for index, bucket in enumerate(self.buckets)}

    @cached_property
    def pins(self) -> tuple[Pin, ...]:
        """Each part's pin in force: its own, filled up with its place in a frozen period."""
        frozen = dict(self.frozen)
        return tuple(
            self._pin_in_force(part, frozen[part.name]) if part.name in frozen else part.pin
            for part in self.parts
        )

    @cached_property
    def restricted(self) -> dict[int, Pin]:
        """The pin in force, by index, of each part that has one, must be made, or is limited to machines."""
        pins = enumerate(zip(self.parts, self.pins, strict=True))
        return {index: pin for index, (part, pin) in pins if part.must_make or part.machines or pin}

    @cached_property
    def speed_table(self) -> SpeedTable:
        return speed_table(self.parts, self.restricted)

    def _pin_in_force(self, part: Part, place: Placement) -> Pin:
        own = part.pin
        if place.period > min(self.frozen_periods, self.periods):
            return own
        if own.subcontract or own.period not in (None, place.period):
            return own
        # The part or the machines may have been edited since the periods were frozen.
        known = place.machine in (part.machines or [machine.name for machine in self.machines])
        return Pin(
            period=place.period,
            time=own.time or (place.time if part.speed(place.time) else None),
            machine=own.machine or (place.machine if known else None),
        )

    def _faults(self) -> Iterator[str]:
        self._as_tuples("parts", "tools", "machines", "calendar", "frozen", "assumptions")
        settings = [
            *self._number_faults("periods", least=1, whole=True),
            *self._number_faults("time_capacity"),
            *self._number_faults("slot_capacity", whole=True),
            *self._number_faults("period_length", least=1, whole=True),
            *self._number_faults("frozen_periods", whole=True),
        ]
        if self.time_unit not in MILLISECONDS:
            settings.append(f"the time unit must be minutes, hours or seconds, not {self.time_unit!r}")
        yield from settings
        yield from self._repeats()
        if not settings:
            yield from self._reference_faults()
            yield from self._time_faults()

    def _repeats(self) -> Iterator[str]:
        for kind, items in (("Part", self.parts), ("Tool", self.tools), ("Machine", self.machines)):
            names = Counter(item.name for item in items)
            yield from (f'{kind} "{name}" is listed {n} times' for name, n in names.items() if n > 1)
        places = Counter((entry.period, entry.machine) for entry in self.calendar)
        yield from (f"The calendar lists period {at[0]} {n} times" for at, n in places.items() if n > 1)

    def _reference_faults(self) -> Iterator[str]:
        machines = {None, *(machine.name for machine in self.machines)}
        for part in self.parts:
            who = f'Part "{part.name}"'
            yield from (f'{who}: there is no tool "{t}"' for t in part.tools if t not in self.tool_index)
            named = (*part.machines, part.pin.machine)
            yield from (f'{who}: there is no machine "{m}"' for m in named if m not in machines)
            if (part.pin.period or 0) > self.periods:
                yield (
                    f"{who} is pinned to period {part.pin.period}, but the last period is {self.periods}. "
                    "Change the pin, or plan more periods."
                )
        for entry in self.calendar:
            if entry.machine not in machines:
                yield f'The calendar names machine "{entry.machine}", which is not listed'

    def _time_faults(self) -> Iterator[str]:
        total = 0
        for part in self.parts:
            times = [self.milliseconds(speed.time) for speed in part.speeds]
            total += max(times) * part.quantity
            if min(times) < 1:
                yield f'Part "{part.name}": a time must be at least a millisecond'
        for name, life in self.tool_lives.items():
            if life < 1:
                yield f'Tool "{name}": the life must be at least a millisecond'
        if total > _MOST_MILLISECONDS:
            yield "The parts' times add up to more than 250,000 years. Check the times and quantities."

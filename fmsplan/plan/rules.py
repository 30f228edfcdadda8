"""The rules that a plan must keep."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from fmsplan.exact_numbers import show
from fmsplan.plan.usage import Usage, copies_used
from fmsplan.problem import Part, Pin, Placement, Problem


@dataclass(frozen=True)
class Violation:
    """A broken rule. `excess` is the time, slots or copies that are short."""

    rule: Literal["time", "slots", "stock", "pin", "machine", "frozen"]
    message: str
    parts: tuple[str, ...]
    excess: float = 0
    period: int | None = None
    machine: str | None = None
    tool: str | None = None

    def __str__(self) -> str:
        return self.message


def capacity_violations(problem: Problem, usages: Sequence[Usage]) -> Iterator[Violation]:
    """Time and slots in each bucket, then stock over all of them."""
    for usage in usages:
        yield from _bucket_violations(problem, usage)
    used = copies_used(usages)
    short = [name for name, copies in used.items() if copies > problem.tool(name).copies]
    users = defaultdict(list)
    for part in (part for usage in usages for part in usage.parts) if short else ():
        for name in part.tools:
            users[name].append(part.name)
    for name in sorted(short, key=problem.tool_index.__getitem__):
        copies, stock = used[name], problem.tool(name).copies
        message = (
            f'Tool "{name}" needs {copies} {"copy" if copies == 1 else "copies"}, but the stock is {stock}.'
        )
        yield Violation("stock", message, tuple(users[name]), copies - stock, tool=name)


def _bucket_violations(problem: Problem, usage: Usage) -> Iterator[Violation]:
    bucket = usage.bucket
    over = problem.milliseconds(usage.time) - problem.milliseconds(bucket.time_capacity)
    if over <= 0 and usage.slots <= bucket.slot_capacity:
        return
    names = tuple(part.name for part in usage.parts)
    where = f"In {problem.place_name(bucket.period, bucket.machine)}"
    if over > 0:
        message = (
            f"{where} the parts take {show(usage.time)} {problem.time_unit}, "
            f"but the time capacity is {show(bucket.time_capacity)}."
        )
        yield Violation("time", message, names, problem.time_of(over), bucket.period, bucket.machine)
    if (over := usage.slots - bucket.slot_capacity) > 0:
        message = (
            f"{where} the tools take {usage.slots} slots, but the slot capacity is {bucket.slot_capacity}."
        )
        yield Violation("slots", message, names, over, bucket.period, bucket.machine)


def part_violations(problem: Problem, part: Part, pin: Pin, place: Placement | None) -> Iterator[Violation]:
    """What one part's placement breaks of its pin, its machines and the frozen periods."""
    who, names = f'Part "{part.name}"', (part.name,)
    if place is None:
        if part.must_make or pin.makes:
            why = "must be made" if part.must_make else "is pinned to the shop"
            yield Violation("pin", f"{who} {why}, but is subcontracted.", names)
        return
    if pin.subcontract:
        yield Violation("pin", f"{who} is pinned to the subcontractor, but is made.", names)
    for field in ("period", "time", "machine"):
        pinned, planned = getattr(pin, field), getattr(place, field)
        if pinned not in (None, planned):
            yield Violation("pin", f"{who} is pinned to {field} {pinned}, but has {field} {planned}.", names)
    if part.machines and place.machine not in part.machines:
        message = f'{who} cannot be made on machine "{place.machine}".'
        yield Violation("machine", message, names, period=place.period, machine=place.machine)
    if place.period <= problem.frozen_periods and pin.period is None:
        message = f"{who} is put into {problem.period_name(place.period)}, which is frozen."
        yield Violation("frozen", message, names, period=place.period)

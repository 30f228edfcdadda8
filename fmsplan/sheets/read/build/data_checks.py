"""Data that is legal, but probably wrong."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from statistics import median
from typing import NamedTuple

from fmsplan.errors import Fault
from fmsplan.exact_numbers import show
from fmsplan.problem import Part, Problem
from fmsplan.sheets.format import schema
from fmsplan.sheets.read.messages import Caution, quoted
from fmsplan.wording import listed
from fmsplan.sheets.format.schema import Column, Table

_SHOWN_OF_A_KIND = 10
_UNLIKELY_RATIO = 20
"""Units differ by 60, and a shop's own times rarely by a third of that."""


class Doubt(NamedTuple):
    message: str
    table: Table
    name: str | None = None
    column: Column | None = None


def data_checks(problem: Problem, locate: Callable[[Doubt], Fault] | None = None) -> list[Caution]:
    """Warnings about a problem, a few of each kind. `locate` gives each its cell in the files."""
    kinds = {
        "doubts about units": _units(problem),
        "parts can never be made": _never_made(problem),
        "parts are always cheaper to subcontract": _cheaper_outside(problem),
        "tools have no stock": _without_stock(problem),
        "doubts about periods": _periods(problem),
        "doubts about costs": _no_costs(problem),
    }
    doubts: list[Doubt] = []
    for kind, found in kinds.items():
        doubts += islice(found, _SHOWN_OF_A_KIND)
        if more := sum(1 for _ in found):
            doubts.append(Doubt(f"{more:,} more {kind}.", doubts[-1].table))
    places = [locate(doubt) if locate else Fault("", sheet=doubt.table.name) for doubt in doubts]
    return [
        Caution(doubt.message, at.file, at.sheet, at.cell) for doubt, at in zip(doubts, places, strict=True)
    ]


def _never_made(problem: Problem) -> Iterator[Doubt]:
    rooms: dict[str | None, set[tuple[float, int]]] = {}
    for bucket in problem.buckets:
        rooms.setdefault(bucket.machine, set()).add((bucket.time_capacity, bucket.slot_capacity))
    largest: dict[tuple[str, ...], list[tuple[float, int]]] = {}
    for part in problem.parts:
        if part.machines not in largest:
            largest[part.machines] = sorted(
                {room for m in part.machines or rooms for room in rooms[m]}, reverse=True
            )
        if not part.pin.subcontract and (obstacle := _obstacle(problem, part, largest[part.machines])):
            fate = (
                "It must be made, so no plan is possible." if part.must_make else "It will be subcontracted."
            )
            yield Doubt(f"{quoted(part.name)} can never be made: {obstacle}. {fate}", schema.PARTS, part.name)


def _obstacle(problem: Problem, part: Part, rooms: list[tuple[float, int]]) -> str | None:
    """What keeps a part out even when it is alone and at its quickest. `rooms` has the most time first."""
    time = problem.milliseconds(min(speed.time for speed in part.speeds)) * part.quantity
    if time > problem.milliseconds(rooms[0][0]):
        return (
            f"at its quickest it takes {show(problem.time_of(time))} {problem.time_unit}, "
            f"and the time capacity is at most {show(rooms[0][0])}"
        )
    slots = 0
    for tool in map(problem.tool, part.tools):
        copies = -(-time // problem.milliseconds(tool.life))
        if copies > tool.copies:
            stock = f"wears out {copies:,} copies of {quoted(tool.name)}, and the stock is {tool.copies:,}"
            return f"it {stock}" if tool.copies else f"it needs {quoted(tool.name)}, which has no stock"
        slots += copies * tool.slots
    if slots <= rooms[0][1]:
        return None
    most = max(room_slots for room_time, room_slots in rooms if problem.milliseconds(room_time) >= time)
    return (
        f"its tools take {slots:,} slots, and the slot capacity is at most {most:,}" if slots > most else None
    )


def _no_costs(problem: Problem) -> Iterator[Doubt]:
    """With one period, subcontract costs alone make a real choice. With more, nothing tells them apart."""
    own = (
        cost
        for p in problem.parts
        for cost in (p.earliness_cost, p.tardiness_cost, *(s.cost for s in p.speeds))
    )
    if problem.periods > 1 and problem.parts and not any(own) and not any(t.cost for t in problem.tools):
        message = (
            "Processing, earliness, tardiness and tools all cost 0, so any plan that fits is as good as "
            "another. Enter due periods and costs to get a better one."
        )
        yield Doubt(message, schema.PARTS)


def _cheaper_outside(problem: Problem) -> Iterator[Doubt]:
    for part in problem.parts:
        cost = min(speed.cost for speed in part.speeds)
        if (
            part.subcontract_cost is not None
            and part.subcontract_cost < cost
            and not (part.must_make or part.pin)
        ):
            message = (
                f"{quoted(part.name)} is always cheaper to subcontract: that costs "
                f"{show(part.subcontract_cost)}, and making it at least {show(cost)}."
            )
            yield Doubt(message, schema.PARTS, part.name, schema.SUBCONTRACT_COST)


def _without_stock(problem: Problem) -> Iterator[Doubt]:
    empty = [tool.name for tool in problem.tools if not tool.copies]
    users = Counter(tool for part in problem.parts for tool in part.tools) if empty else Counter()
    for name in sorted(empty, key=lambda name: -users[name]):
        effect = f", so {users[name]:,} of the parts cannot be made" if users[name] else ""
        yield Doubt(f"tool {quoted(name)} has no stock{effect}.", schema.TOOLS, name, schema.COPIES)


def _units(problem: Problem) -> Iterator[Doubt]:
    unit = problem.time_unit
    ask = f"Are all times in the same unit? They were read as {unit}."
    times = [part.usual_speed.time * part.quantity for part in problem.parts]
    if not times:
        return
    typical, capacity = median(times), max(bucket.time_capacity for bucket in problem.buckets)
    shop = problem.time_capacity * problem.periods
    if 0 < capacity < typical or 0 < shop * _UNLIKELY_RATIO < sum(times):
        message = (
            f"the parts take {show(sum(times))} {unit}, and all periods together have {show(shop)}. {ask}"
        )
        yield Doubt(message, schema.PARTS)
    elif len(times) >= 5 and sum(times) * _UNLIKELY_RATIO < shop and sum(times) < capacity:
        yield Doubt(
            f"all parts take only {show(sum(times))} {unit}, and one period has {show(capacity)}. {ask}",
            schema.PARTS,
        )
    used = {tool for part in problem.parts for tool in part.tools}
    if used and (life := median(problem.tool(name).life for name in used)) * 2 < typical:
        yield Doubt(
            f"a typical tool lasts {show(life)} {unit}, but a typical part takes {show(typical)}. {ask}",
            schema.TOOLS,
        )
    for part in problem.parts:
        quickest, slowest = min(s.time for s in part.speeds), max(s.time for s in part.speeds)
        if slowest > 2 * _UNLIKELY_RATIO * quickest and part.usual_speed.cost:
            message = f"{quoted(part.name)} has the times {show(slowest)} and {show(quickest)}. {ask}"
            yield Doubt(message, schema.PARTS, part.name, schema.TIME)


def _periods(problem: Problem) -> Iterator[Doubt]:
    last, dues = problem.periods, [part.due_period for part in problem.parts]
    if len(dues) > 2 and (min(dues) > last or max(dues) < 1):
        message = (
            f"no part is due in periods 1 to {last}: they are due in {min(dues):,} to {max(dues):,}. "
            "Periods count from 1, so check the start date, or whether these are calendar weeks."
        )
        yield Doubt(message, schema.PARTS)
    overrides = {
        schema.CALENDAR: {entry.period for entry in problem.calendar},
        schema.TOOL_COSTS: {period for tool in problem.tools for period, _ in tool.period_costs},
    }
    for table, periods in overrides.items():
        if beyond := sorted(period for period in periods if period > last):
            yield Doubt(
                f"the last period is {last}, so rows for period {listed(beyond)} have no effect.", table
            )

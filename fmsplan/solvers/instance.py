"""A problem as the arrays that every method works on, and the way back to a plan."""

import math
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmsplan.exact_numbers import decimal
from fmsplan.plan import Plan
from fmsplan.problem import Part, Pin, Placement, Problem, Speed

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

SUBCONTRACT = -1
"""The bucket of a part that is not made."""

_FINEST_COST_STEP = 1e-6
_LONGEST_LIFE = 2**60


class Instance(NamedTuple):
    """Parts, buckets and tools by number. Numba kernels take it as it is.

    Times are whole numbers in the largest unit that keeps them exact, and are for the whole order, as
    are costs. Pins, machine limits and frozen periods are infinite costs; change costs are folded in.
    """

    speed_start: Ints
    """Part i has the speeds `speed_start[i]` to `speed_start[i + 1] - 1`, slowest and cheapest first."""
    speed_time: Ints
    speed_cost: Floats
    need_start: Ints
    """Part i needs the tools `need_tool[need_start[i]:need_start[i + 1]]`, in rising order."""
    need_tool: Ints
    due_period: Ints
    place_cost: Floats
    """By part and bucket: earliness or tardiness."""
    subcontract_cost: Floats
    bucket_period: Ints
    time_capacity: Ints
    slot_capacity: Ints
    tool_slots: Ints
    tool_life: Ints
    tool_stock: Ints
    tool_cost: Floats
    """By bucket and tool."""
    cost_step: float
    """Every plan's cost is a whole multiple of this; 0 if the costs have no such step."""


class Assignment(NamedTuple):
    """Each part's bucket, and one of its speeds as an index into `speed_time`, even if it is not made."""

    bucket: Ints
    speed: Ints

    def copy(self) -> "Assignment":
        return Assignment(self.bucket.copy(), self.speed.copy())


def encode(problem: Problem, earlier: Plan | None = None, change_cost: float = 0) -> Instance:
    """The problem's arrays. A part that leaves its place in `earlier` pays `change_cost`."""
    parts, tools, buckets = problem.parts, problem.tools, problem.buckets
    speeds = [_speeds(part, pin) for part, pin in zip(parts, problem.pins, strict=True)]
    orders = [(part, speed) for part, own in zip(parts, speeds, strict=True) for speed in own]
    times = [problem.milliseconds(speed.time) * part.quantity for part, speed in orders]
    lives = [problem.milliseconds(tool.life) for tool in tools]
    tick, all_time = math.gcd(*times, *lives) or 1, sum(times)
    needs = [sorted(problem.tool_index[name] for name in part.tools) for part in parts]
    bucket_period = _ints([bucket.period for bucket in buckets])

    tool_cost = np.tile(np.array([tool.cost for tool in tools], dtype=np.float64), (len(buckets), 1))
    for index, tool in enumerate(tools):
        for period, cost in tool.period_costs:
            tool_cost[bucket_period == period, index] = cost

    place_cost, subcontract_cost = _place_costs(problem, bucket_period)
    if earlier is not None and change_cost:
        for index, stays in earlier_places(problem, earlier).items():
            place_cost[index, ~stays[:-1]] += change_cost
            subcontract_cost[index] += 0 if stays[SUBCONTRACT] else change_cost

    return Instance(
        speed_start=_ints(np.cumsum([0, *map(len, speeds)])),
        speed_time=_ints([time // tick for time in times]),
        speed_cost=np.array([part.for_order(speed.cost) for part, speed in orders], dtype=np.float64),
        need_start=_ints(np.cumsum([0, *map(len, needs)])),
        need_tool=_ints([tool for need in needs for tool in need]),
        due_period=_ints([part.due_period for part in parts]),
        place_cost=place_cost,
        subcontract_cost=subcontract_cost,
        bucket_period=bucket_period,
        time_capacity=_ints([min(problem.milliseconds(b.time_capacity), all_time) // tick for b in buckets]),
        slot_capacity=_ints([bucket.slot_capacity for bucket in buckets]),
        tool_slots=_ints([tool.slots for tool in tools]),
        tool_life=_ints([min(life // tick, _LONGEST_LIFE) for life in lives]),
        tool_stock=_ints([tool.copies for tool in tools]),
        tool_cost=tool_cost,
        cost_step=_cost_step(problem, change_cost),
    )


def decode(problem: Problem, instance: Instance, assignment: Assignment) -> Plan:
    placements: list[Placement | None] = []
    speeds = (assignment.speed - instance.speed_start[:-1]).tolist()
    for part, pin, at, speed in zip(
        problem.parts, problem.pins, assignment.bucket.tolist(), speeds, strict=True
    ):
        if at == SUBCONTRACT:
            placements.append(None)
        else:
            bucket = problem.buckets[at]
            placements.append(Placement(bucket.period, _speeds(part, pin)[speed].time, bucket.machine))
    return Plan(problem, tuple(placements))


def all_subcontracted(instance: Instance) -> Assignment:
    return Assignment(
        np.full(len(instance.due_period), SUBCONTRACT, np.int64), instance.speed_start[:-1].copy()
    )


def carry_over(problem: Problem, instance: Instance, earlier: Plan) -> Assignment:
    """An earlier plan, perhaps of another problem, matched by part name. It may break capacities.

    Parts that are new, or no longer allowed where they were, are left out.
    """
    assignment = all_subcontracted(instance)
    for index, stays in earlier_places(problem, earlier).items():
        part = problem.parts[index]
        place = earlier.placement(part.name)
        allowed = np.flatnonzero(stays[:-1] & np.isfinite(instance.place_cost[index]))
        if place and len(allowed):
            assignment.bucket[index] = allowed[index % len(allowed)]
            times = [speed.time for speed in _speeds(part, problem.pins[index])]
            assignment.speed[index] += next(
                (k for k, t in enumerate(times) if t <= place.time), len(times) - 1
            )
    return assignment


def earlier_places(problem: Problem, earlier: Plan) -> dict[int, NDArray[np.bool_]]:
    """For each part that `earlier` has too, the buckets that count as staying; the last is the subcontractor.

    Where only one of the two shops has machines, the period alone counts. Where both have dates, a
    period is matched by its date, so that a plan can roll forward.
    """
    before = earlier.problem
    shift = 0
    if problem.start_date and before.start_date and problem.period_length == before.period_length:
        shift = round((problem.start_date - before.start_date).days / problem.period_length)
    masks: dict[tuple[int, str | None] | None, NDArray[np.bool_]] = {}
    places = {}
    for part, place in earlier:
        key = None if place is None else (place.period - shift, place.machine if problem.machines else None)
        if key not in masks:
            stays = [key in ((b.period, b.machine), (b.period, None)) for b in problem.buckets]
            masks[key] = np.array([*stays, key is None])
        if part.name in problem.part_index:
            places[problem.part_index[part.name]] = masks[key]
    return places


def evaluate(instance: Instance, assignment: Assignment) -> float:
    """An assignment's cost, or infinity if it breaks a rule."""
    made = assignment.bucket != SUBCONTRACT
    time = instance.speed_time[assignment.speed[made]]
    buckets, tools = instance.tool_cost.shape
    mounted = mount_bucket, mount_tool, copies = mounts(instance, assignment)
    slots = copies * instance.tool_slots[mount_tool].astype(float)
    if (
        np.any(np.bincount(assignment.bucket[made], time, buckets) > instance.time_capacity)
        or np.any(np.bincount(mount_tool, copies, tools) > instance.tool_stock)
        or np.any(np.bincount(mount_bucket, slots, buckets) > instance.slot_capacity)
    ):
        return math.inf
    return price(instance, assignment, mounted)


def price(
    instance: Instance, assignment: Assignment, mounted: tuple[Ints, Ints, Ints] | None = None
) -> float:
    """An assignment's cost, whether or not it fits. `mounted` is its `mounts`, if they are at hand."""
    made = assignment.bucket != SUBCONTRACT
    mount_bucket, mount_tool, copies = mounted or mounts(instance, assignment)
    return float(
        instance.speed_cost[assignment.speed[made]].sum()
        + instance.place_cost[made, assignment.bucket[made]].sum()
        + instance.subcontract_cost[~made].sum()
        + (copies * instance.tool_cost[mount_bucket, mount_tool]).sum()
    )


def mounts(instance: Instance, assignment: Assignment) -> tuple[Ints, Ints, Ints]:
    """The bucket, tool and copies of everything that an assignment mounts."""
    tools = max(1, len(instance.tool_life))
    user = np.repeat(np.arange(len(assignment.bucket)), np.diff(instance.need_start))
    made = assignment.bucket[user] != SUBCONTRACT
    user = user[made]
    cells, cell_of = np.unique(
        assignment.bucket[user] * tools + instance.need_tool[made], return_inverse=True
    )
    load = np.bincount(cell_of, instance.speed_time[assignment.speed[user]]).astype(np.int64)
    return cells // tools, cells % tools, -(-load // instance.tool_life[cells % tools])


def _ints(values: object) -> Ints:
    return np.array(values, dtype=np.int64)


def _speeds(part: Part, pin: Pin) -> tuple[Speed, ...]:
    pinned = None if pin.time is None else part.speed(pin.time)
    return (pinned,) if pinned else part.useful_speeds


def _place_costs(problem: Problem, bucket_period: Ints) -> tuple[Floats, Floats]:
    parts = problem.parts
    late = bucket_period[None, :] - _ints([part.due_period for part in parts])[:, None]
    earliness = np.array([part.for_order(part.earliness_cost) for part in parts], dtype=np.float64)
    tardiness = np.array([part.for_order(part.tardiness_cost) for part in parts], dtype=np.float64)
    place_cost = np.where(late > 0, tardiness[:, None], earliness[:, None]) * np.abs(late)
    subcontract_cost = np.full(len(parts), np.inf)
    machines = [machine.name for machine in problem.machines]
    for index, (part, pin) in enumerate(zip(parts, problem.pins, strict=True)):
        row = place_cost[index].reshape(problem.periods, -1)
        if part.subcontract_cost is not None and not (part.must_make or pin.makes):
            subcontract_cost[index] = part.for_order(part.subcontract_cost)
        if pin.subcontract:
            row[:] = np.inf
        elif pin.period is None:
            row[: problem.frozen_periods] = np.inf
        else:
            row[: pin.period - 1] = row[pin.period :] = np.inf
        if allowed := (pin.machine,) if pin.machine is not None else part.machines:
            row[:, [name not in allowed for name in machines]] = np.inf
    return place_cost, subcontract_cost


def _cost_step(problem: Problem, change_cost: float) -> float:
    costs = {change_cost}
    for part in problem.parts:
        costs.update((part.earliness_cost, part.tardiness_cost, part.subcontract_cost or 0))
        costs.update(speed.cost for speed in part.speeds)
    for tool in problem.tools:
        costs.update((tool.cost, *(cost for _, cost in tool.period_costs)))
    finest = decimal(_FINEST_COST_STEP)
    steps: list[Decimal] = [decimal(cost) / finest for cost in costs]
    if any(step != int(step) for step in steps):
        return 0.0
    return float((math.gcd(*map(int, steps)) or 1) * finest)

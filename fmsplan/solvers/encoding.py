"""From a problem to its arrays, and from an assignment back to a plan. Both count against the time limit."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain
from operator import attrgetter
from typing import Any

import numpy as np

from fmsplan.exact_numbers import decimal, plain
from fmsplan.plan import Plan
from fmsplan.problem import Placement, Problem
from fmsplan.solvers.earlier import Earlier, charge_moves
from fmsplan.solvers.instance import SUBCONTRACT, Assignment, Floats, Instance, Ints

_FINEST_COST_STEP = 1e-6
_LONGEST_LIFE = 2**60


def encode(problem: Problem, earlier: Earlier | None = None, change_cost: float = 0) -> Instance:
    """The problem's arrays. A part that leaves its `earlier` place pays `change_cost`."""
    parts, tools, buckets, speeds = problem.parts, problem.tools, problem.buckets, problem.speed_table
    quantity, due_period = (_ints(_field(parts, name)) for name in ("quantity", "due_period"))
    # A subcontract cost of None becomes NaN.
    earliness, tardiness, subcontracting = (
        np.array(_field(parts, f"{name}_cost"), np.float64)
        for name in ("earliness", "tardiness", "subcontract")
    )
    distinct, which = np.unique(speeds.time, return_inverse=True)
    times = _ints(map(problem.milliseconds, distinct.tolist()))[which] * quantity[speeds.part]
    lives = problem.tool_lives.values()
    tick, all_time = math.gcd(int(np.gcd.reduce(times)), *lives) or 1, sum(times.tolist())
    bucket_period = _ints(_field(buckets, "period"))
    late = bucket_period - due_period[:, None].astype(np.float64)
    tool_cost = _tool_costs(problem, bucket_period)
    tool_costs = np.unique(tool_cost)
    need_start, need_tool = _needs(problem)

    instance = Instance(
        speed_start=np.searchsorted(speeds.part, np.arange(len(parts) + 1)).astype(np.int64),
        speed_time=times // tick,
        speed_cost=speeds.cost * quantity[speeds.part],
        need_start=need_start,
        need_tool=need_tool,
        due_period=due_period,
        place_cost=np.where(late > 0, (tardiness * quantity)[:, None], (earliness * quantity)[:, None])
        * np.abs(late),
        subcontract_cost=subcontracting * quantity,
        bucket_period=bucket_period,
        time_capacity=_ints(min(problem.milliseconds(b.time_capacity), all_time) // tick for b in buckets),
        slot_capacity=_ints(_field(buckets, "slot_capacity")),
        tool_slots=_ints(_field(tools, "slots")),
        tool_life=_ints(min(life // tick, _LONGEST_LIFE) for life in lives),
        tool_stock=_ints(_field(tools, "copies")),
        tool_cost=tool_cost,
        cost_step=_cost_step(
            np.concatenate([earliness, tardiness, subcontracting, speeds.cost, tool_costs, [change_cost]])
        ),
    )
    _rule_out(problem, instance)
    if earlier is not None and change_cost:
        charge_moves(instance, earlier, change_cost)
    return instance


def decode(problem: Problem, assignment: Assignment) -> Plan:
    @cache
    def placement(at: int, time: float) -> Placement | None:
        bucket = problem.buckets[at]
        return None if at == SUBCONTRACT else Placement(bucket.period, plain(time), bucket.machine)

    times = problem.speed_table.time[assignment.speed]
    return Plan(problem, tuple(map(placement, assignment.bucket.tolist(), times.tolist())))


def _field(records: Sequence[object], name: str) -> list[Any]:
    return list(map(attrgetter(name), records))


def _ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, np.int64)


def _needs(problem: Problem) -> tuple[Ints, Ints]:
    names, tools = _field(problem.parts, "tools"), max(1, len(problem.tools))
    counts = _ints(map(len, names))
    tool = _ints(map(problem.tool_index.__getitem__, chain.from_iterable(names)))
    user = np.repeat(np.arange(len(names), dtype=np.int64), counts)
    return np.concatenate([[0], np.cumsum(counts)]), np.sort(user * tools + tool) % tools


def _tool_costs(problem: Problem, bucket_period: Ints) -> Floats:
    by_period = np.tile(np.array(_field(problem.tools, "cost"), np.float64), (problem.periods, 1))
    for index, tool in enumerate(problem.tools):
        for period, cost in tool.period_costs:
            by_period[period - 1 : period, index] = cost
    return by_period[bucket_period - 1]


def _rule_out(problem: Problem, instance: Instance) -> None:
    """Make infinitely dear what pins, machine limits and frozen periods forbid."""
    machines = _field(problem.buckets, "machine")

    @cache
    def forbidden(period: int | None, allowed: tuple[str, ...]) -> Ints:
        periods = instance.bucket_period
        wrong = periods <= problem.frozen_periods if period is None else periods != period
        return np.flatnonzero(wrong | [bool(allowed) and name not in allowed for name in machines])

    free = np.ones(len(problem.parts), np.bool_)
    for index, pin in problem.restricted.items():
        part, free[index] = problem.parts[index], False
        if part.must_make or pin.makes:
            instance.subcontract_cost[index] = np.inf
        allowed = part.machines if pin.machine is None else (pin.machine,)
        instance.place_cost[index][slice(None) if pin.subcontract else forbidden(pin.period, allowed)] = (
            np.inf
        )
    instance.place_cost[np.ix_(free, forbidden(None, ()))] = np.inf


def _cost_step(costs: Floats) -> float:
    finest, step = decimal(_FINEST_COST_STEP), 0
    for cost in np.unique(costs[~np.isnan(costs)]).tolist():
        steps = decimal(cost) / finest
        if steps != int(steps):
            return 0.0
        step = math.gcd(step, int(steps))
    return float((step or 1) * finest)

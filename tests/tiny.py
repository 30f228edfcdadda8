"""Tiny random problems, and their optimum by trying every plan, priced without the product's code."""

import itertools
import math
from collections import Counter
from fractions import Fraction

from hypothesis import strategies as st

from fmsplan import CalendarEntry, Machine, Pin
from tests.builders import part, shop, tool


@st.composite
def tiny_problems(draw, pins=True, machines=True):
    """Up to five parts, with decimal data, and at random a calendar, tool costs, machines and pins."""

    def whole(low, high):
        return draw(st.integers(low, high))

    def sometimes():
        return whole(0, 4) == 4

    time_scale, cost_scale = draw(st.sampled_from([1, 10])), draw(st.sampled_from([1, 4, 100, 7]))
    names = ["M1", "M2"] if machines and whole(0, 2) == 2 else []
    periods = whole(1, 2 if names else 3)
    tools = [
        tool(
            f"T{index}",
            slots=whole(0, 2),
            life=whole(2, 12) / time_scale,
            copies=whole(0, 4),
            cost=whole(0, 9) / cost_scale,
            period_costs=[(whole(1, periods), whole(0, 20) / cost_scale)] if sometimes() else [],
        )
        for index in range(whole(0, 4))
    ]
    parts = []
    for index in range(whole(1, 4 if names else 5)):
        speeds = [(whole(1, 8) / time_scale, whole(0, 20) / cost_scale) for _ in range(whole(1, 2))]
        fields = {"quantity": 2} if sometimes() else {}
        if pins and sometimes():
            choices = [Pin(period=whole(1, periods)), Pin(time=speeds[-1][0]), Pin(subcontract=True)]
            choices += [Pin(machine=name) for name in names]
            fields |= draw(st.sampled_from([{"must_make": True}, *({"pin": pin} for pin in choices)]))
        elif names and sometimes():
            fields["machines"] = [draw(st.sampled_from(names))]
        parts.append(
            part(
                f"P{index}",
                speeds,
                *(each.name for each in tools if draw(st.booleans())),
                due=whole(0, periods + 1),
                early=whole(0, 5) / cost_scale,
                late=whole(0, 12) / cost_scale,
                subcontract=(70 - whole(0, 70)) / cost_scale,
                **fields,
            )
        )
    calendar = []
    if sometimes():
        machine = draw(st.sampled_from([None, *names]))
        calendar = [CalendarEntry(whole(1, periods), time_capacity=whole(0, 9) / time_scale, machine=machine)]
    listed = [Machine(name, (12 - whole(0, 12)) / time_scale, 5 - whole(0, 5)) for name in names]
    problem = shop(parts, tools, periods, (16 - whole(0, 16)) / time_scale, 6 - whole(0, 6), machines=listed)
    return problem.replace(machines=listed, calendar=calendar, frozen_periods=int(pins and whole(0, 9) == 9))


def exact(number):
    return Fraction(str(number))


def best_cost(problem):
    """The least cost of any plan that keeps the rules, or None if there is none."""
    best = None
    options = [
        list(_options(problem, each, pin)) for each, pin in zip(problem.parts, problem.pins, strict=True)
    ]
    for choice in itertools.product(*options):
        cost = sum(option[0] for option in choice)
        if best is None or cost < best:
            tools = _tool_cost(problem, choice)
            if tools is not None and (best is None or cost + tools < best):
                best = cost + tools
    return None if best is None else float(best)


def _options(problem, each, pin):
    if not (each.must_make or pin.makes):
        yield exact(each.subcontract_cost) * each.quantity, None, 0
    for bucket, speed in itertools.product(() if pin.subcontract else problem.buckets, each.speeds):
        allowed = (
            (bucket.period == pin.period if pin.period else bucket.period > problem.frozen_periods)
            and pin.time in (None, speed.time)
            and pin.machine in (None, bucket.machine)
            and (not each.machines or bucket.machine in each.machines)
        )
        late = bucket.period - each.due_period
        cost = exact(speed.cost) + max(exact(each.tardiness_cost) * late, exact(each.earliness_cost) * -late)
        if allowed:
            yield cost * each.quantity, bucket, exact(speed.time) * each.quantity


def _tool_cost(problem, choice):
    busy, wear, slots, used = Counter(), Counter(), Counter(), Counter()
    for each, (_, bucket, time) in zip(problem.parts, choice, strict=True):
        if bucket:
            busy[bucket] += time
            for name in each.tools:
                wear[bucket, problem.tool(name)] += time
    if any(time > exact(bucket.time_capacity) for bucket, time in busy.items()):
        return None
    cost = 0
    for (bucket, needed), load in wear.items():
        copies = math.ceil(load / exact(needed.life))
        slots[bucket] += copies * needed.slots
        used[needed] += copies
        cost += copies * exact(dict(needed.period_costs).get(bucket.period, needed.cost))
        if slots[bucket] > bucket.slot_capacity or used[needed] > needed.copies:
            return None
    return cost

"""Tiny random problems, and their optimum by trying every plan, priced without the product's code."""

import itertools
import math
from collections import Counter, defaultdict
from fractions import Fraction

from hypothesis import strategies as st

from fmsplan import CalendarEntry, Machine, Pin
from tests.builders import part, shop, tool


@st.composite
def tiny_problems(draw, pins=True, machines=True, orders=False):
    """Up to five parts, with decimal data, and at random a calendar, tool costs, machines and pins.

    With `orders`, half of them also have wear by tool, lots, releases and set-ups.
    """

    def whole(low, high):
        return draw(st.integers(low, high))

    def sometimes():
        return whole(0, 4) == 4

    time_scale, cost_scale = draw(st.sampled_from([1, 10])), draw(st.sampled_from([1, 4, 100, 7]))
    names = ["M1", "M2"] if machines and whole(0, 2) == 2 else []
    orders = orders and draw(st.booleans())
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
    if orders:
        tools = [
            each.replace(**{draw(st.sampled_from(["life", "copies"])): None}) if sometimes() else each
            for each in tools
        ]
    parts = []
    for index in range(whole(1, (4 if names else 5) - orders)):
        speeds = [(whole(1, 8) / time_scale, whole(0, 20) / cost_scale) for _ in range(whole(1, 2))]
        fields = {"quantity": 2} if sometimes() else {}
        needs = [each.name for each in tools if draw(st.booleans())]
        if orders:
            speeds = [(time, cost, whole(1, 6) / 2) for time, cost in dict(speeds).items()]
            fields |= {"quantity": 3, "lot_size": 2} if not index and sometimes() else {}
            fields |= {"release_period": 2} if sometimes() else {}
            fields["cutting_times"] = {name: whole(1, 6) / time_scale for name in needs if not sometimes()}
            fields["item"] = draw(st.sampled_from(["X", "Y", None]))
            fields |= {"setup_time": whole(0, 3) / time_scale, "setup_cost": whole(0, 15) / cost_scale}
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
                *needs,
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
        list(_options(problem, each, each.pin, min(each.lot_size or each.quantity, each.quantity - done)))
        for each in problem.parts
        for done in range(0, each.quantity, each.lot_size or each.quantity)
    ]
    for choice in itertools.product(*options):
        cost = sum(option[0] for option in choice)
        if best is None or cost < best:
            tools = _shared_cost(problem, choice)
            if tools is not None and (best is None or cost + tools < best):
                best = cost + tools
    return None if best is None else float(best)


def _options(problem, each, pin, quantity):
    if not (each.must_make or pin.makes):
        yield exact(each.subcontract_cost) * quantity, None, each, None, quantity
    for bucket, speed in itertools.product(() if pin.subcontract else problem.buckets, each.speeds):
        allowed = (
            (bucket.period == pin.period if pin.period else bucket.period > problem.frozen_periods)
            and bucket.period >= (each.release_period or 1)
            and pin.time in (None, speed.time)
            and pin.machine in (None, bucket.machine)
            and (not each.machines or bucket.machine in each.machines)
        )
        late = bucket.period - each.due_period
        cost = exact(speed.cost) + max(exact(each.tardiness_cost) * late, exact(each.earliness_cost) * -late)
        if allowed:
            yield cost * quantity, bucket, each, speed, quantity


def _shared_cost(problem, choice):
    """The cost of set-ups and copies, or None if the choice breaks a capacity."""
    busy, wear, slots, used, items = Counter(), Counter(), Counter(), Counter(), defaultdict(list)
    for _, bucket, each, speed, quantity in choice:
        if bucket:
            busy[bucket] += exact(speed.time) * quantity
            items[bucket, each.item or each.name].append(each)
            for name in each.tools:
                cutting = dict(each.cutting_times).get(name, speed.time)
                wear[bucket, problem.tool(name)] += exact(cutting) * exact(speed.wear) * quantity
    cost = 0
    for (bucket, _), made in items.items():
        busy[bucket] += exact(max(each.setup_time for each in made))
        cost += exact(max(each.setup_cost for each in made))
    if any(time > exact(bucket.time_capacity) for bucket, time in busy.items()):
        return None
    for (bucket, needed), load in wear.items():
        copies = math.ceil(load / exact(needed.life)) if needed.life else 1
        slots[bucket] += copies * needed.slots
        used[needed] += copies
        cost += copies * exact(dict(needed.period_costs).get(bucket.period, needed.cost))
        if slots[bucket] > bucket.slot_capacity or (
            needed.copies is not None and used[needed] > needed.copies
        ):
            return None
    return cost

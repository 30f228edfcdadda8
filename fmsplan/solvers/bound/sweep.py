"""An augmented Lagrangian method. A sweep moves each part, then each mount's copies, then the prices.

Nothing here has to be accurate: it only looks for good prices, and `dual_bound` is true for any.
"""

import numpy as np

from fmsplan.solvers.bound.relaxation import Relaxation, Rules, first_link, first_share
from fmsplan.solvers.instance import Floats, Instance, Ints
from fmsplan.solvers.jit import inlined, lean_kernel, step

_LOOK_AROUND_EVERY = 4
"""Most sweeps move a part only among the few buckets where it is live."""


@lean_kernel
def sweep(
    instance: Instance, lp: Relaxation, scale: float, first: int, count: int, places: Ints, aims: Floats
) -> None:
    """Make `count` sweeps, after `first` earlier ones.

    `places` and `aims` are room for one part's buckets and choices.
    """
    for turn in range(first, first + count):
        for mount in range(len(lp.copies)):
            lp.mount_sum[mount] = lp.mount_count[mount] = 0
        for part in range(len(lp.worth)):
            look_around = turn == 0 or (turn + part) % _LOOK_AROUND_EVERY == 0
            _move_part(instance, lp, scale, part, look_around, places, aims)
        _move_copies(instance, lp, scale)
        for rules in (lp.time, lp.slots, lp.stock, lp.wear):
            for index in range(len(rules.price)):
                rules.price[index] = _pull(rules, index, scale)


@inlined
def _pull(rules: Rules, index: int, scale: float) -> float:
    """A rule's price, with the penalty on its present excess."""
    return max(0.0, rules.price[index] + scale * rules.stiffness[index] * rules.excess[index])


@inlined
def _move_part(
    instance: Instance, lp: Relaxation, scale: float, part: int, look_around: bool, places: Ints, aims: Floats
) -> None:
    """One projected gradient step on the part's shares."""
    tools = len(instance.tool_life)
    slowest, speeds = instance.speed_start[part], instance.speed_start[part + 1] - instance.speed_start[part]
    first_need, needs = instance.need_start[part], instance.need_start[part + 1] - instance.need_start[part]
    curvature = lp.time.stiffness[0] * float(instance.speed_time[slowest]) ** 2
    for need in range(first_need, first_need + needs):
        curvature += lp.wear.stiffness[instance.need_tool[need]] * float(instance.speed_time[slowest]) ** 2
        curvature += lp.least_copies[need] ** 2
    pace = 2 / (scale * curvature * (speeds + 1))

    aims[0] = lp.subcontracted[part] - pace * instance.subcontract_cost[part]
    found = 0
    for bucket in range(len(instance.time_capacity)):
        if not (look_around or lp.live[part, bucket]):
            continue
        cost, rate = instance.place_cost[part, bucket], _pull(lp.time, bucket, scale)
        least = cost + instance.speed_cost[slowest] + rate * instance.speed_time[slowest + speeds - 1]
        if not lp.live[part, bucket] and (least > lp.worth[part] or cost == np.inf):
            continue
        share, link = first_share(instance, part, bucket), first_link(instance, part, bucket)
        made = 0.0
        for k in range(speeds):
            made += lp.share[share + k]
        for k in range(needs):
            mount = bucket * tools + instance.need_tool[first_need + k]
            push = scale * (lp.least_copies[first_need + k] * made - lp.copies[mount])
            lp.link_price[link + k] = price = max(0.0, lp.link_price[link + k] + push)
            cost += lp.least_copies[first_need + k] * max(0.0, price + push)
            rate += _pull(lp.wear, mount, scale)
        for k in range(speeds):
            slope = cost + instance.speed_cost[slowest + k] + rate * instance.speed_time[slowest + k]
            aims[1 + found * speeds + k] = lp.share[share + k] - pace * slope
        places[found] = bucket
        found += 1

    level = _simplex_level(aims, 1 + found * speeds)
    lp.worth[part] = -level / pace
    lp.subcontracted[part] = max(0.0, aims[0] - level)
    for index in range(found):
        bucket = places[index]
        share, link = first_share(instance, part, bucket), first_link(instance, part, bucket)
        made = added_time = 0.0
        for k in range(speeds):
            moved = max(0.0, aims[1 + index * speeds + k] - level)
            added_time += (moved - lp.share[share + k]) * instance.speed_time[slowest + k]
            lp.share[share + k] = moved
            made += moved
        lp.time.excess[bucket] += added_time
        activity = made
        for k in range(needs):
            mount = bucket * tools + instance.need_tool[first_need + k]
            lp.wear.excess[mount] += added_time
            push = scale * (lp.least_copies[first_need + k] * made - lp.copies[mount])
            lp.mount_sum[mount] += max(0.0, lp.link_price[link + k] + push)
            lp.mount_count[mount] += made + lp.link_price[link + k] > 0
            activity += lp.link_price[link + k]
        lp.live[part, bucket] = activity > 0


@step
def _simplex_level(aims: Floats, count: int) -> float:
    """The level above which the first `count` aims add up to 1 (Michelot's method)."""
    level = -np.inf
    for index in range(count):
        level = max(level, aims[index] - 1)
    while True:
        total, above = -1.0, 0
        for index in range(count):
            total += aims[index] if aims[index] > level else 0.0
            above += aims[index] > level
        if not total / above > level:
            return level
        level = total / above


@inlined
def _move_copies(instance: Instance, lp: Relaxation, scale: float) -> None:
    tools = len(instance.tool_life)
    for bucket in range(len(instance.time_capacity)):
        for tool in range(tools):
            mount, slots = bucket * tools + tool, float(instance.tool_slots[tool])
            earned = lp.mount_sum[mount] + lp.life[mount] * _pull(lp.wear, mount, scale)
            paid = slots * _pull(lp.slots, bucket, scale) + _pull(lp.stock, tool, scale)
            curvature = lp.mount_count[mount] + lp.wear.stiffness[mount] * lp.life[mount] ** 2
            curvature += lp.slots.stiffness[bucket] * slots**2 + lp.stock.stiffness[tool]
            added = (earned - paid - instance.tool_cost[bucket, tool]) / (scale * curvature)
            added = max(added, -lp.copies[mount])
            lp.copies[mount] += added
            lp.wear.excess[mount] -= added * lp.life[mount]
            lp.slots.excess[bucket] += added * slots
            lp.stock.excess[tool] += added

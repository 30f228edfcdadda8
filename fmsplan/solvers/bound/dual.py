"""The bound that a set of prices proves."""

import math

from fmsplan.solvers.bound.relaxation import Relaxation, first_link
from fmsplan.solvers.instance import Instance
from fmsplan.solvers.jit import inlined, lean_kernel

_ROUNDING = 1e-11
"""More than a sum of many thousand terms can be off by, as a share of their size."""


@lean_kernel
def dual_bound(instance: Instance, lp: Relaxation) -> float:
    """Each part takes its cheapest choice at these prices, and the capacities are paid back at them."""
    _balance_mounts(instance, lp)
    for factor in lp.mount_sum:
        if math.isnan(factor):
            return 0.0
    paid = refund = 0.0
    for part in range(len(lp.worth)):
        paid += _cheapest_choice(instance, lp, part)
    for bucket in range(len(instance.time_capacity)):
        refund += lp.time.price[bucket] * instance.time_capacity[bucket]
        refund += lp.slots.price[bucket] * instance.slot_capacity[bucket]
    for tool in range(len(instance.tool_stock)):
        refund += lp.stock.price[tool] * instance.tool_stock[tool]
    return paid * (1 - _ROUNDING) - refund * (1 + _ROUNDING)


@inlined
def _balance_mounts(instance: Instance, lp: Relaxation) -> None:
    """Leave in `mount_sum` the factor on each mount's prices at which a copy earns just what it costs.

    Copies then drop out of the Lagrangian.
    """
    buckets, tools = instance.tool_cost.shape
    for mount in range(len(lp.life)):
        lp.mount_sum[mount] = lp.wear.price[mount] * lp.life[mount]
    for part in range(len(lp.worth)):
        for bucket in range(buckets):
            if lp.live[part, bucket]:
                link = first_link(instance, part, bucket) - instance.need_start[part]
                for need in range(instance.need_start[part], instance.need_start[part + 1]):
                    lp.mount_sum[bucket * tools + instance.need_tool[need]] += lp.link_price[link + need]
    for bucket in range(buckets):
        for tool in range(tools):
            cost = instance.tool_cost[bucket, tool] + lp.stock.price[tool]
            cost += lp.slots.price[bucket] * instance.tool_slots[tool]
            earned = lp.mount_sum[bucket * tools + tool]
            factor = cost / earned if earned > _ROUNDING * cost else 0.0
            lp.mount_sum[bucket * tools + tool] = factor if math.isfinite(earned) else math.nan


@inlined
def _cheapest_choice(instance: Instance, lp: Relaxation, part: int) -> float:
    buckets, tools = instance.tool_cost.shape
    slowest, quickest = instance.speed_start[part], instance.speed_start[part + 1] - 1
    cheapest = instance.subcontract_cost[part]
    for bucket in range(buckets):
        cost, rate = instance.place_cost[part, bucket], lp.time.price[bucket]
        if cost + instance.speed_cost[slowest] + rate * instance.speed_time[quickest] >= cheapest:
            continue
        link = first_link(instance, part, bucket) - instance.need_start[part]
        for need in range(instance.need_start[part], instance.need_start[part + 1]):
            mount = bucket * tools + instance.need_tool[need]
            cost += lp.mount_sum[mount] * lp.link_price[link + need] * lp.least_copies[need]
            rate += lp.mount_sum[mount] * lp.wear.price[mount]
        for speed in range(slowest, quickest + 1):
            cheapest = min(cheapest, cost + instance.speed_cost[speed] + rate * instance.speed_time[speed])
    return cheapest

"""What can be said of each part without a look at the others."""

import numpy as np

from fmsplan.solvers.instance import Floats, Instance, Ints


def quickest_times(instance: Instance) -> Ints:
    return instance.speed_time[instance.speed_start[1:] - 1]


def least_copies(instance: Instance) -> Ints:
    """By need: the copies that the part takes at its quickest."""
    times = np.repeat(quickest_times(instance), np.diff(instance.need_start))
    return -(-times // instance.tool_life[instance.need_tool])


def cheapest_costs(instance: Instance) -> Floats:
    """By part: its cost if capacities had no limit and tools were free."""
    made = instance.place_cost.min(axis=1) + instance.speed_cost[instance.speed_start[:-1]]
    return np.minimum(made, instance.subcontract_cost)


def narrowed(instance: Instance) -> Instance:
    """The same optimum, without the places where a part does not fit or is dearer than subcontracted."""
    parts, copies = len(instance.due_period), least_copies(instance)
    user = np.repeat(np.arange(parts), np.diff(instance.need_start))
    slots = np.bincount(user, copies * instance.tool_slots[instance.need_tool].astype(np.float64), parts)
    in_stock = np.bincount(user, copies > instance.tool_stock[instance.need_tool], parts) == 0
    slowest_cost = instance.speed_cost[instance.speed_start[:-1]]
    useful = (
        in_stock[:, None]
        & (slots[:, None] <= instance.slot_capacity)
        & (quickest_times(instance)[:, None] <= instance.time_capacity)
        & (instance.place_cost + slowest_cost[:, None] <= instance.subcontract_cost[:, None])
    )
    return instance._replace(place_cost=np.where(useful, instance.place_cost, np.inf))

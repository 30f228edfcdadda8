"""A problem as the arrays that every method works on, and what a choice of places and speeds comes to."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

SUBCONTRACT = -1
"""The bucket of a part that is not made."""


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


def all_subcontracted(instance: Instance) -> Assignment:
    return Assignment(
        np.full(len(instance.due_period), SUBCONTRACT, np.int64), instance.speed_start[:-1].copy()
    )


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

"""The strengthened linear program: a fractional plan, and a price on each of its rules."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmsplan.solvers.alone import cheapest_costs, least_copies, quickest_times
from fmsplan.solvers.instance import Floats, Instance
from fmsplan.solvers.jit import inlined

_WEAR_STIFFNESS = 0.2
"""Beside a link's, which is 1."""


class Rules(NamedTuple):
    """One family of rules of the form `excess <= 0`."""

    price: Floats
    excess: Floats
    stiffness: Floats
    """How much a unit of excess adds to the price, in units of the sweep's `scale`."""


class Relaxation(NamedTuple):
    """A mount is a tool in a bucket, numbered `bucket * tools + tool`."""

    share: Floats
    """How much of a part is made in a bucket at a speed; see `first_share`."""
    subcontracted: Floats
    copies: Floats
    """By mount."""
    life: Floats
    """By mount, and no longer than the bucket."""
    time: Rules
    slots: Rules
    stock: Rules
    wear: Rules
    """By mount: its parts' time is within its copies' life."""
    link_price: NDArray[np.float32]
    """A link is the rule that a part alone takes `least_copies` of a tool; see `first_link`."""
    least_copies: Floats
    """By need."""
    live: NDArray[np.bool_]
    """By part and bucket: whether any share or link price is above zero."""
    worth: Floats
    """By part: what its best choice costs, prices included."""
    mount_sum: Floats
    mount_count: Floats
    """Room for a sum over each mount's links, and for their number."""


def relax(instance: Instance) -> Relaxation:
    """The starting point: nothing is made, and a tool is paid for by the minute."""
    (buckets, tools), parts = instance.tool_cost.shape, len(instance.due_period)
    life = np.minimum(instance.tool_life, np.maximum(1.0, instance.time_capacity)[:, None]).ravel()
    time = float(quickest_times(instance).mean())
    slots = max(1.0, float(instance.tool_slots.mean())) if tools else 1.0

    def rules(limit: NDArray[np.number], stiffness: float | Floats) -> Rules:
        # A rule over many terms is made softer, or it would hold each of them in place.
        return Rules(np.zeros(len(limit)), -limit.astype(np.float64), np.full(len(limit), stiffness))

    wear = rules(np.zeros(len(life)), _WEAR_STIFFNESS / (np.maximum(life, time) * time))
    wear.price[:] = instance.tool_cost.ravel() / life
    return Relaxation(
        share=np.zeros(len(instance.speed_time) * buckets),
        subcontracted=np.ones(parts),
        copies=np.zeros(len(life)),
        life=life,
        time=rules(instance.time_capacity, 1 / time**2 / max(1, parts / buckets) ** 0.5),
        slots=rules(instance.slot_capacity, 1 / slots**2 / max(1, tools) ** 0.5),
        stock=rules(instance.tool_stock, 1 / buckets**0.5),
        wear=wear,
        link_price=np.zeros(len(instance.need_tool) * buckets, np.float32),
        least_copies=least_copies(instance).astype(np.float64),
        live=np.zeros((parts, buckets), np.bool_),
        worth=np.where(np.isfinite(instance.subcontract_cost), cheapest_costs(instance), np.inf),
        mount_sum=np.zeros(len(life)),
        mount_count=np.zeros(len(life)),
    )


@inlined
def first_share(instance: Instance, part: int, bucket: int) -> int:
    """Where the part's shares in the bucket start, one for each of its speeds."""
    first = instance.speed_start[part]
    return first * len(instance.time_capacity) + bucket * (instance.speed_start[part + 1] - first)


@inlined
def first_link(instance: Instance, part: int, bucket: int) -> int:
    """Where the part's links in the bucket start, one for each of its tools."""
    first = instance.need_start[part]
    return first * len(instance.time_capacity) + bucket * (instance.need_start[part + 1] - first)

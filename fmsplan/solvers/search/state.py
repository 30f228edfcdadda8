"""The arrays that the search keeps up to date, move by move.

They are records, not one array a field: what a move reads then lies together in memory. Indices are
unsigned, which spares every lookup the check for a negative one.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmsplan.solvers.instance import Floats, Instance

Record = Any
Records = NDArray[Any]
Indices = NDArray[np.uint32]

NOISE_BITS = 11
LARGEST_BATCH = 64


def _record(counts: str = "", amounts: str = "", indices: str = "") -> np.dtype[Any]:
    kinds = {"i8": counts, "f8": amounts, "u4": indices}
    return np.dtype([(name, kind) for kind, names in kinds.items() for name in names.split()], align=True)


# `next` and `previous` link the parts of one bucket into a ring, which the bucket's `cursor` goes round.
PART = _record(
    indices="bucket speed first_need end_need first_speed speeds next previous best_bucket best_speed"
)
SPEED = _record(counts="time", amounts="cost")
# `over` is use less capacity. `entry` is the tool's row in the batch's entries, if it has one.
TOOL = _record(counts="life", amounts="slots over price", indices="first_user end_user entry")
BUCKET = _record(amounts="time_over slots_over time_price slot_price", indices="size cursor")
# A tool in a bucket. `room` is the life left in its copies there.
CELL = _record(counts="room", amounts="cost")
# A tool that the batch needs. Its load is `whole` lives and a `rest`; `price` is that of one more copy.
ENTRY = _record(counts="load rest", amounts="whole slots price", indices="tool")
PLACE = _record(indices="part bucket speed")
# `broken` counts the capacities and stocks that are exceeded. The last two are the batch's sizes.
TALLY = _record(counts="random broken members entries", amounts="cost best_cost")
# One step of the schedule. A `give` is `0.5 / stiffness`; `Style` explains the rest.
STAGE = _record(
    amounts="temperature time_stiffness slot_stiffness stock_stiffness time_give slot_give stock_give "
    "learning push retime regroup victim_group victims margin nearest"
)


class State(NamedTuple):
    """One plan under search. The subcontractor is the bucket after the last, and has no limits."""

    tally: Records
    """One row."""
    stage: Records
    """One row: the schedule's step in force."""
    parts: Records
    speeds: Records
    tools: Records
    buckets: Records
    cells: Records
    need_tool: Indices
    """Each part's tools, rarest first: they are the first to show that a bucket is too dear."""
    user: Indices
    """The parts that need each tool, from its `first_user` to its `end_user`."""
    place_cost: Floats
    preference: Indices
    """Each part's buckets, by rising earliness or tardiness cost."""
    order: Indices
    """The parts that have a choice, in the order of their turns: by due period, to suit the cache."""
    noise: Floats
    members: Indices
    """The batch: parts of one bucket that are about to move together."""
    entries: Records
    undos: Records


def new_state(instance: Instance, random: np.random.Generator) -> State:
    """A state with every part at the subcontractor."""
    count = len(instance.subcontract_cost)
    tally = np.zeros(1, TALLY)
    tally["random"], tally["best_cost"] = random.integers(2**63), np.inf
    speeds = np.zeros(len(instance.speed_time), SPEED)
    speeds["time"], speeds["cost"] = instance.speed_time, instance.speed_cost
    cells = np.zeros(instance.tool_cost.shape, CELL)
    cells["cost"] = instance.tool_cost
    user = np.repeat(np.arange(count, dtype=np.uint32), np.diff(instance.need_start))
    popularity = np.bincount(instance.need_tool)
    return State(
        tally=tally,
        stage=np.zeros(1, STAGE),
        parts=_parts(instance),
        speeds=speeds,
        tools=_tools(instance),
        buckets=_buckets(instance),
        cells=cells,
        need_tool=instance.need_tool[np.lexsort((popularity[instance.need_tool], user))].astype(np.uint32),
        user=user[np.argsort(instance.need_tool, kind="stable")],
        place_cost=np.column_stack([instance.place_cost, instance.subcontract_cost]),
        preference=np.argsort(instance.place_cost, axis=1, kind="stable").astype(np.uint32),
        order=_order(instance, random),
        noise=random.gumbel(size=1 << NOISE_BITS),
        members=np.zeros(LARGEST_BATCH, np.uint32),
        entries=np.zeros(len(instance.tool_life), ENTRY),
        undos=np.zeros(LARGEST_BATCH, PLACE),
    )


def _order(instance: Instance, random: np.random.Generator) -> Indices:
    places = np.isfinite(instance.place_cost).sum(axis=1)
    choices = places * np.diff(instance.speed_start) + np.isfinite(instance.subcontract_cost)
    order = np.lexsort((random.random(len(places)), instance.due_period)).astype(np.uint32)
    return order[choices[order] > 1] if np.any(choices > 1) else order


def _parts(instance: Instance) -> Records:
    count, outside = instance.place_cost.shape
    parts = np.zeros(count, PART)
    parts["bucket"] = outside
    parts["speed"] = parts["first_speed"] = instance.speed_start[:-1]
    parts["speeds"] = np.diff(instance.speed_start)
    parts["first_need"], parts["end_need"] = instance.need_start[:-1], instance.need_start[1:]
    parts["next"], parts["previous"] = np.roll(np.arange(count), -1), np.roll(np.arange(count), 1)
    return parts


def _tools(instance: Instance) -> Records:
    tools = np.zeros(len(instance.tool_life), TOOL)
    tools["life"], tools["slots"], tools["over"] = (
        instance.tool_life,
        instance.tool_slots,
        -instance.tool_stock,
    )
    users = np.bincount(instance.need_tool, minlength=len(tools))
    tools["end_user"] = np.cumsum(users)
    tools["first_user"] = tools["end_user"] - users
    return tools


def _buckets(instance: Instance) -> Records:
    count, outside = instance.place_cost.shape
    buckets = np.zeros(outside + 1, BUCKET)
    buckets["time_over"][:outside] = -instance.time_capacity
    buckets["slots_over"][:outside] = -instance.slot_capacity
    buckets["size"][outside] = count
    return buckets

"""What the search for a bucket's most profitable pattern works on."""

from typing import NamedTuple

import numpy as np

from fmsplan.solvers.alone import quickest_times
from fmsplan.solvers.instance import Floats, Instance, Ints
from fmsplan.solvers.jit import inlined, step
from fmsplan.solvers.wear import least_wear, owners, quick_copies, wear_needs

copies_for = inlined(quick_copies)

NOT_MADE = -1
PATTERNS_KEPT = 8

DEPTH, FOUND, WORK, FREE_TIME, FREE_SLOTS, OVER_LIMIT = range(6)
"""Positions in `Pricing.counters`."""


class Pricing(NamedTuple):
    """A depth-first search over sets of parts, which can be left and taken up again.

    The members of the set are counted at their least time and wear until `choose_speeds` adds the rest.
    """

    speed_start: Ints
    speed_time: Ints
    need_start: Ints
    need_tool: Ints
    tool_life: Ints
    tool_slots: Ints
    tool_time: Ints
    """These are the instance's, with set-ups as tools."""
    wear: Ints
    """The least wear of each need, and then what each speed adds to it."""
    first_added: Ints
    """By speed: where that begins in `wear`; -1 if the speed adds neither time nor wear."""

    profit: Floats
    """By speed: the part's price less its cost in this bucket."""
    size: Floats
    """By part: the scale of its profit. One near zero would hold the search's prices in place."""
    copy_cost: Floats
    least: Ints
    most: Ints
    """By tool: the copies that the pattern may have."""
    to_beat: Floats
    """One number: the profit of the best pattern known, plus `margin`."""
    margin: Floats
    counters: Ints
    load: Ints
    copies: Ints

    member: Ints
    """By depth, as are the fields down to `slot_price`."""
    tool_bill: Floats
    candidate: Ints
    """The parts that may still join."""
    candidate_count: Ints
    weight: Floats
    """Candidates share the cost of a new copy in proportion to this."""
    bound_without: Floats
    """The most that is left to gain here once the next member has been ruled out."""
    time_price: Floats
    slot_price: Floats

    short_start: Ints
    short_tool: Ints
    """By candidate: the tools of which it would need another copy, one that others might share."""
    own_cost: Floats
    own_slots: Ints
    """By candidate: the copies that it would use up alone."""
    tool_weight: Floats
    gain: Floats
    """By candidate: what joining would add to the bound."""
    speed: Ints
    """By member, as are the next two."""
    profit_before: Floats
    profit_after: Floats

    found_speed: Ints
    found_copies: Ints
    """The latest improving patterns, in a ring."""


def new_pricing(instance: Instance, tool_time: Ints) -> Pricing:
    parts, tools = len(instance.due_period), len(instance.tool_life)

    def ints(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    least = least_wear(instance)
    added = instance.wear - least[wear_needs(instance)]
    adds = instance.speed_time > quickest_times(instance)[owners(instance.speed_start)]
    adds[owners(instance.wear_start)[added > 0]] = True
    return Pricing(
        speed_start=instance.speed_start,
        speed_time=instance.speed_time,
        need_start=instance.need_start,
        need_tool=instance.need_tool,
        tool_life=instance.tool_life,
        tool_slots=instance.tool_slots,
        tool_time=tool_time,
        wear=np.concatenate([least, added]),
        first_added=np.where(adds, len(least) + instance.wear_start[:-1], -1),
        profit=np.zeros(len(instance.speed_time)),
        size=np.ones(parts),
        copy_cost=np.zeros(tools),
        least=ints(tools),
        most=ints(tools),
        to_beat=np.zeros(1),
        margin=np.zeros(1),
        counters=ints(OVER_LIMIT + 1),
        load=ints(tools),
        copies=ints(tools),
        member=ints(parts + 1),
        tool_bill=np.zeros(parts + 1),
        candidate=ints(parts + 1, parts),
        candidate_count=ints(parts + 1),
        weight=np.ones((parts + 1, parts)),
        bound_without=np.zeros(parts + 1),
        time_price=np.zeros(parts + 1),
        slot_price=np.zeros(parts + 1),
        short_start=ints(parts + 1),
        short_tool=ints(len(instance.need_tool)),
        own_cost=np.zeros(parts),
        own_slots=ints(parts),
        tool_weight=np.zeros(tools),
        gain=np.zeros(parts),
        speed=ints(parts + 1),
        profit_before=np.zeros(parts + 1),
        profit_after=np.zeros(parts + 1),
        found_speed=ints(PATTERNS_KEPT, parts),
        found_copies=ints(PATTERNS_KEPT, tools),
    )


@inlined
def quickest(state: Pricing, part: int) -> int:
    return state.speed_time[state.speed_start[part + 1] - 1]


@inlined
def best_speed(state: Pricing, part: int, time_price: float) -> tuple[float, int]:
    """The part's greatest profit once its time is paid for, and that time."""
    best, best_time = -np.inf, 0
    for speed in range(state.speed_start[part], state.speed_start[part + 1]):
        profit = state.profit[speed] - time_price * state.speed_time[speed]
        if profit > best:
            best, best_time = profit, state.speed_time[speed]
    return best, best_time


@step
def add(state: Pricing, part: int, speed: int, sign: int) -> float:
    """Put a part's least time and wear on the bucket, or what a speed adds to them, or take either off.

    `speed` is `NOT_MADE` for the first. Gives the cost of the added copies.
    """
    first_need, least = state.need_start[part], quickest(state, part)
    first = first_need if speed == NOT_MADE else state.first_added[speed]
    state.counters[FREE_TIME] -= sign * (least if speed == NOT_MADE else state.speed_time[speed] - least)
    cost = 0.0
    for k in range(state.need_start[part + 1] - first_need):
        tool = state.need_tool[first_need + k]
        state.load[tool] += sign * state.wear[first + k]
        before = state.copies[tool]
        copies = max(state.least[tool], copies_for(state.load[tool], state.tool_life[tool]))
        if copies == before:
            continue
        state.counters[FREE_TIME] -= (copies - before) * state.tool_time[tool]
        state.copies[tool] = copies
        state.counters[FREE_SLOTS] -= (copies - before) * state.tool_slots[tool]
        state.counters[OVER_LIMIT] += int(copies > state.most[tool]) - int(before > state.most[tool])
        cost += (copies - before) * state.copy_cost[tool]
    return cost

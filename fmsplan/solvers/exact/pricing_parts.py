"""Branch and bound over the sets of parts that fit one bucket.

The bound pays for time and slots at a price, and splits the cost of each new copy among the candidates
that would need it. Any prices and any split give a true bound; a few rounds at each node improve them.
"""

import numpy as np

from fmsplan.solvers.exact.pricing_speeds import choose_speeds
from fmsplan.solvers.exact.pricing_state import (
    DEPTH,
    FREE_SLOTS,
    FREE_TIME,
    NOT_MADE,
    WORK,
    Pricing,
    add,
    best_speed,
    quickest,
)
from fmsplan.solvers.jit import inlined, lean_kernel

_RULED_OUT = 0.0
"""The weight of a candidate that is to leave the list."""
_HEAVIEST = 1e6
_ROUNDS, _ROUNDS_AT_ROOT = 2, 12
_SOFTNESS = 0.11
"""To steer the prices, a candidate goes from out to in as its gain rises by this share of its size."""
_MEMBER_RESPONSE = 0.3
_PRICE_PACE = 2.0


@lean_kernel
def advance(state: Pricing, work: int) -> bool:
    """Go on until the depth is below 0 or about `work` steps are done. False if the search is hopeless."""
    depth, until = state.counters[DEPTH], state.counters[WORK] + work
    while depth >= 0 and state.counters[WORK] < until:
        chosen = _examine(state, depth) if state.bound_without[depth] > state.to_beat[0] else -1
        if chosen < 0:
            depth -= 1
            if depth >= 0:
                add(state, state.member[depth], NOT_MADE, -1)
            continue
        part = state.member[depth] = state.candidate[depth, chosen]
        state.weight[depth, chosen] = _RULED_OUT
        cost = add(state, part, NOT_MADE, 1)
        depth += 1
        state.tool_bill[depth] = state.tool_bill[depth - 1] + cost
        _inherit(state, depth)
        if not choose_speeds(state, depth):
            return False
    state.counters[DEPTH] = depth
    return True


@inlined
def _inherit(state: Pricing, depth: int) -> None:
    state.time_price[depth], state.slot_price[depth] = (
        state.time_price[depth - 1],
        state.slot_price[depth - 1],
    )
    state.bound_without[depth] = np.inf
    state.candidate_count[depth] = state.candidate_count[depth - 1]
    for index in range(state.candidate_count[depth]):
        state.candidate[depth, index] = state.candidate[depth - 1, index]
        state.weight[depth, index] = state.weight[depth - 1, index]


@inlined
def _examine(state: Pricing, depth: int) -> int:
    """The candidate to branch on, or -1 if no larger set can beat the best pattern."""
    count = _sift(state, depth)
    if count == 0:
        return -1
    chosen, bound = -1, np.inf
    for _ in range(_ROUNDS if depth else _ROUNDS_AT_ROOT):
        state.counters[WORK] += count
        bound, chosen = _bound(state, depth)
        if bound <= state.to_beat[0]:
            return -1
        for index in range(count):
            if bound + state.gain[index] <= state.to_beat[0]:
                state.weight[depth, index] = _RULED_OUT
    if chosen >= 0:
        state.bound_without[depth] = bound - max(0.0, state.gain[chosen])
    return chosen


@inlined
def _sift(state: Pricing, depth: int) -> int:
    """Keep the candidates that still fit, and list the tools that each is short of."""
    count = 0
    for index in range(state.candidate_count[depth]):
        part = state.candidate[depth, index]
        time = quickest(state, part)
        if state.weight[depth, index] == _RULED_OUT or time > state.counters[FREE_TIME]:
            continue
        end, own_cost, own_slots, in_stock = state.short_start[count], 0.0, 0, True
        slots = 0
        for need in range(state.need_start[part], state.need_start[part + 1]):
            tool = state.need_tool[need]
            life, wear = state.tool_life[tool], state.wear[need]
            life_left = state.copies[tool] * life - state.load[tool]
            if wear > life_left:
                own = wear // life if wear >= life > life_left else 0
                short = int(wear - own * life > life_left)
                state.short_tool[end] = tool
                end += short
                own_cost += own * state.copy_cost[tool]
                own_slots += own * state.tool_slots[tool]
                slots += short * state.tool_slots[tool]
                time += short * state.tool_time[tool]
                in_stock &= state.copies[tool] + own + short <= state.most[tool]
        if in_stock and time <= state.counters[FREE_TIME] and own_slots + slots <= state.counters[FREE_SLOTS]:
            state.own_cost[count], state.own_slots[count] = own_cost, own_slots
            state.candidate[depth, count], state.weight[depth, count] = part, state.weight[depth, index]
            count += 1
            state.short_start[count] = end
    state.candidate_count[depth] = count
    return count


@inlined
def _bound(state: Pricing, depth: int) -> tuple[float, int]:
    """The most that any set below this node can make, and the candidate to branch on.

    Leaves better weights and prices for the next call.
    """
    count, time_price, slot_price = (
        state.candidate_count[depth],
        state.time_price[depth],
        state.slot_price[depth],
    )
    for tool in range(len(state.tool_weight)):
        state.tool_weight[tool] = 0.0
    for index in range(count):
        for short in range(state.short_start[index], state.short_start[index + 1]):
            state.tool_weight[state.short_tool[short]] += state.weight[depth, index]

    spare_time, spare_slots = float(state.counters[FREE_TIME]), float(state.counters[FREE_SLOTS])
    bound = time_price * spare_time + slot_price * spare_slots - state.tool_bill[depth]
    time_response = slot_response = 1e-300
    for level in range(depth):
        part = state.member[level]
        profit, time = best_speed(state, part, time_price)
        bound += profit + time_price * quickest(state, part)
        spare_time -= time - quickest(state, part)
        time_response += _MEMBER_RESPONSE * float(time) ** 2 / state.size[part]

    chosen, best_score = -1, -np.inf
    for index in range(count):
        part, weight = state.candidate[depth, index], state.weight[depth, index]
        if weight == _RULED_OUT:
            continue
        cost, slots = state.own_cost[index], float(state.own_slots[index])
        for short in range(state.short_start[index], state.short_start[index + 1]):
            tool = state.short_tool[short]
            share = weight / state.tool_weight[tool]
            cost += share * state.copy_cost[tool]
            slots += share * state.tool_slots[tool]
        cost += slot_price * slots
        profit, time = best_speed(state, part, time_price)
        gain = state.gain[index] = profit - cost
        bound += max(0.0, gain)
        if gain + cost > best_score:
            chosen, best_score = index, gain + cost

        ratio = min(4.0, max(0.25, profit / (cost + 1e-300)))
        state.weight[depth, index] = min(_HEAVIEST, max(1 / _HEAVIEST, weight * ratio))
        softness = 1 / (_SOFTNESS * state.size[part])
        taken = min(1.0, max(0.0, 0.5 + gain * softness))
        spare_time -= taken * time
        spare_slots -= taken * slots
        time_response += softness * float(time) ** 2
        slot_response += softness * slots**2

    state.time_price[depth] = max(0.0, time_price - _PRICE_PACE * spare_time / time_response)
    state.slot_price[depth] = max(0.0, slot_price - _PRICE_PACE * spare_slots / slot_response)
    return bound, chosen

"""The best speeds for a given set of parts."""

import numpy as np

from fmsplan.solvers.exact.pricing_state import (
    FOUND,
    FREE_SLOTS,
    FREE_TIME,
    NOT_MADE,
    OVER_LIMIT,
    PATTERNS_KEPT,
    WORK,
    Pricing,
    add,
    best_speed,
    quickest,
)
from fmsplan.solvers.jit import inlined

_MOST_STEPS = 3_000_000
_PRICE_TRIALS = 10


@inlined
def choose_speeds(state: Pricing, members: int) -> bool:
    """Record each choice of speeds that beats the best pattern. False if there were too many to try.

    A depth-first search, bounded by what the members still to come could make at the node's time price.
    """
    state.profit_before[0] = -state.tool_bill[members]
    price, low, high = state.time_price[members], 0.0, np.inf
    for _ in range(_PRICE_TRIALS):
        bound, spare = _bound(state, members, price)
        if bound <= state.to_beat[0]:
            return True
        tried = price
        if spare >= 0:
            high, price = price, 0.0 if high == np.inf and low == 0 else (low + price) / 2
        else:
            low, price = (
                price,
                (price + high) / 2 if high < np.inf else 2 * price + (bound - state.to_beat[0]) / -spare,
            )
        if high == 0:
            break
    price = tried

    level = 0
    state.speed[0] = NOT_MADE
    for _ in range(_MOST_STEPS):
        state.counters[WORK] += 1
        part, speed = state.member[level], state.speed[level]
        if speed != NOT_MADE and state.first_added[speed] >= 0:
            add(state, part, speed, -1)
        speed = state.speed_start[part] if speed == NOT_MADE else speed + 1
        if speed == state.speed_start[part + 1]:
            if level == 0:
                return True
            level -= 1
            continue
        state.speed[level] = speed
        profit = state.profit_before[level] + state.profit[speed]
        if state.first_added[speed] >= 0:
            profit -= add(state, part, speed, 1)
        if min(state.counters[FREE_TIME], state.counters[FREE_SLOTS], -state.counters[OVER_LIMIT]) < 0:
            continue
        if level + 1 == members:
            if profit > state.to_beat[0]:
                _record(state, members, profit)
        elif profit + state.profit_after[level + 1] + price * state.counters[FREE_TIME] > state.to_beat[0]:
            level += 1
            state.profit_before[level], state.speed[level] = profit, NOT_MADE
    return False


@inlined
def _bound(state: Pricing, members: int, price: float) -> tuple[float, int]:
    """The most that the set can make, and the time left over at the speeds that this price favours."""
    spare = state.counters[FREE_TIME]
    state.profit_after[members] = 0.0
    for level in range(members - 1, -1, -1):
        part = state.member[level]
        profit, time = best_speed(state, part, price)
        state.profit_after[level] = state.profit_after[level + 1] + profit + price * quickest(state, part)
        spare -= time - quickest(state, part)
    return state.profit_before[0] + state.profit_after[0] + price * state.counters[FREE_TIME], spare


@inlined
def _record(state: Pricing, members: int, profit: float) -> None:
    row = state.counters[FOUND] % PATTERNS_KEPT
    state.counters[FOUND] += 1
    state.to_beat[0] = profit + state.margin[0]
    for part in range(state.found_speed.shape[1]):
        state.found_speed[row, part] = NOT_MADE
    for level in range(members):
        state.found_speed[row, state.member[level]] = state.speed[level]
    for tool in range(len(state.copies)):
        state.found_copies[row, tool] = state.copies[tool]

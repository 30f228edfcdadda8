"""The annealing loop. A turn makes some moves, measures what they did, and undoes them unless they pay.

While the search is hot it trusts the estimate of the changes. In the exact stages a turn that passes is then
checked by handing out the copies of the tools that it touched, so the plan in hand can be run as it is.
"""

import math

import numpy as np

from fmsplan.solvers.dice import below, chance, draw, luck
from fmsplan.solvers.jit import inlined, lean_kernel, step
from fmsplan.solvers.mounted.estimate import learn_idle_prices
from fmsplan.solvers.mounted.handout import count_changes, hand_out, switch_sides
from fmsplan.solvers.mounted.moves import move_logged
from fmsplan.solvers.mounted.penalties import learn_prices
from fmsplan.solvers.mounted.pricing import NOWHERE, best_place, gather
from fmsplan.solvers.mounted.state import Indices, Records, State

_NEW_SPEED = 0.5
"""The chance that a lot looks for a place at another speed."""
_SWEEPS_BETWEEN_IDLE_PRICES = 3
_MOST_LOTS_SHUFFLED = 60


@lean_kernel
def anneal(state: State, stages: Records, order: Indices, sweeps: int, first: float, last: float) -> None:
    """Give the lots in `order` a turn `sweeps` times, going through the stages from `first` to before `last`.

    Moves that are waiting in the log are made first.
    """
    tally, stage = state.tally[0], state.stage[0]
    for sweep in range(sweeps):
        state.stage[0] = stages[int(first + (last - first) * sweep / sweeps)]
        tally.stamp, tally.touched = tally.stamp + 1, 0
        if tally.exact:
            tally.handed_out = tally.stamp
        move_logged(state, np.int64(0), tally.logged)
        tally.sweeps += 1
        if tally.sweeps % _SWEEPS_BETWEEN_IDLE_PRICES == 0 and (tally.counting or not (stage.exact or tally.local)):
            learn_idle_prices(state)
        learn_prices(state)
        tally.work += 3 * tally.tools * (tally.end_open - tally.first_open) // tally.machines
        if tally.exact != stage.exact or tally.logged:
            tally.exact, tally.handed_out = int(stage.exact), tally.handed_out * tally.local
            # In a local round, the tools that no move has touched keep their copies.
            for index in range(tally.tools if tally.exact or not tally.local else 0):
                if state.tools[index].touched >= tally.handed_out:
                    _renew(state, index)
            if tally.exact:
                tally.changes = count_changes(state)
        for turn in range(len(order)):
            _turn(state, np.int64(order[turn]))
        tally.logged, tally.turns = 0, tally.turns + len(order)
        if tally.exact and not (tally.counting or tally.broken or tally.short):
            tally.changes = count_changes(state)
        _keep_if_best(state)


@step
def _renew(state: State, index: int) -> float:
    """Hand a tool's copies out afresh, or outside the exact stages not at all. Gives the rise in their price."""
    tool = state.tools[index]
    if state.tally[0].exact:
        hand_out(state, index)
    else:
        state.handouts[index, 1 - tool.side].short = state.handouts[index, 1 - tool.side].quirk = 0
        for at in range(len(state.buckets) - 1):
            state.sisters[1 - tool.side, index, at] = 0
    return switch_sides(state, index)


@inlined
def _turn(state: State, lead: int) -> None:
    """A plain turn is one attempt. A push moves the lead first and, if that does not pay by itself, gives some
    victims an attempt to make room.
    """
    tally, stage, outside = state.tally[0], state.stage[0], len(state.buckets) - 1
    tally.stamp, tally.touched, tally.logged, tally.energy, tally.guess = tally.stamp + 1, 0, 0, 0.0, 0.0
    kind, allowed, hope = chance(tally), -stage.temperature * luck(tally, state.noise), stage.slack
    lot = state.lots[lead]
    retiming, pushing = kind < stage.retime or stage.tidy > 0, chance(tally) < stage.push * (stage.retime_push if kind < stage.retime else 1.0) and not stage.tidy
    special, attempts, at_fault = chance(tally), 1 + int(stage.victims) if pushing else 1, False
    if tally.exact and tally.short and lot.bucket != outside:
        for need in range(lot.first_need, lot.end_need):
            short = state.handouts[state.links[need], state.tools[state.links[need]].side].short
            hope += stage.shortage * short
            at_fault = at_fault or short > 0
    if stage.evict and lot.bucket != outside:
        at_fault = (
            at_fault or state.buckets[lot.bucket].time_over > 0 or state.buckets[lot.bucket].slots_over > 0
        )
    if at_fault and math.isfinite(state.place_cost[lead, -1]) and (stage.evict or special > 0.75):
        state.log[0].lot, state.log[0].bucket, state.log[0].speed = lead, outside, lot.speed
        tally.logged, attempts, allowed = 1, 0, math.inf if stage.evict else allowed
    elif special < stage.shuffle and not tally.local:
        allowed, attempts = allowed + stage.temperature * luck(tally, state.noise), 0
        _list_shuffle(state, np.int64(lot.bucket), allowed + hope)
    elif special > 1 - stage.retool and lot.first_need < lot.end_need:
        index = state.links[lot.first_need + below(tally, np.int64(lot.end_need) - int(lot.first_need))]
        state.touched[0], state.tools[index].quirk = index, draw(tally) * (draw(tally) & 3)
        tally.touched, attempts, allowed, hope = (
            1,
            0,
            allowed + stage.temperature * luck(tally, state.noise),
            math.inf,
        )
    if tally.logged:
        move_logged(state, np.int64(0), tally.logged)

    left = lot.bucket
    for attempt in range(attempts):
        index, behind = lead, False
        if attempt:
            behind = left != outside and tally.energy + tally.guess < stage.margin * stage.temperature and chance(tally) < stage.follow
            bucket = state.buckets[left if behind else lot.bucket]
            if not bucket.size:
                continue
            index = bucket.cursor = state.lots[bucket.cursor].next
            if index == lead:
                continue
        mover, opening = state.lots[index], pushing and not attempt
        can_retime = mover.speeds > 1 and mover.bucket != outside
        stay = can_retime and (behind or chance(tally) < stage.victim_retime if attempt else retiming)
        if stage.tidy and (not stay or mover.speed == mover.first_speed):
            return
        grouped = not stay and chance(tally) < (stage.victim_group if attempt else stage.regroup)
        speed = np.int64(mover.speed)
        if stay or (mover.speeds > 1 and not grouped and chance(tally) < _NEW_SPEED):
            speed = mover.first_speed + below(tally, mover.speeds - 1)
            speed = np.int64(mover.speed) - 1 if stage.tidy else speed + (speed >= mover.speed)
        if stay:
            state.log[tally.logged].lot, state.log[tally.logged].speed, tally.members = index, speed, 1
        else:
            gather(state, index, speed, grouped)
        limit = allowed + hope - tally.energy - tally.guess + opening * stage.margin * stage.temperature
        if attempt and attempt < attempts - 1:
            limit *= stage.firmness
        to, bonus = best_place(state, limit, opening, stay)
        if to == NOWHERE:
            if attempt:
                continue
            return
        for row in range(tally.logged, tally.logged + tally.members):
            state.log[row].bucket = to
        tally.logged += tally.members
        move_logged(state, tally.logged - tally.members, tally.logged)
        if not opening and (not attempt or tally.energy + tally.guess < allowed + bonus):
            allowed += bonus
            break
        if tally.energy + tally.guess < allowed:
            break

    if not (tally.logged or tally.touched):
        return
    if tally.energy + tally.guess < allowed + hope + 1e-6 * stage.temperature and (
        not tally.exact or _holds(state, allowed)
    ):
        return
    move_logged(state, tally.logged - 1, np.int64(-1))


@step
def _holds(state: State, allowed: float) -> bool:
    """Whether the turn pays with the copies handed out. If not, they are put back as they were."""
    tally, dearer, changes = state.tally[0], 0.0, state.tally[0].changes
    for row in range(tally.touched):
        dearer += _renew(state, np.int64(state.touched[row]))
    if tally.counting:
        changes = count_changes(state)
        dearer = tally.change_cost * (changes - tally.changes)
    if tally.energy + dearer < allowed + 1e-6 * state.stage[0].temperature:
        tally.changes = changes
        if tally.counting:
            _keep_if_best(state)
        return True
    for row in range(tally.touched):
        switch_sides(state, state.touched[row])
    return False


@step
def _list_shuffle(state: State, home: int, limit: float) -> None:
    """Log the moves that exchange whole buckets: two, or a row of one machine's, reversed or turned by one."""
    tally, outside, machines = state.tally[0], len(state.buckets) - 1, state.tally[0].machines
    if home == outside:
        return
    kind, machine, period = below(tally, 4 if machines > 1 else 3), home % machines, home // machines
    other = below(tally, tally.periods) * machines + machine
    if kind == 3:
        other = period * machines + below(tally, machines)
    low, high, stride = min(home, other), max(home, other), machines if 0 < kind < 3 else abs(home - other)
    rows, dearer, turn = 0, 0.0, stride if home < other else -stride
    for at in range(low, high + 1 if stride else 0, max(1, stride)):
        to = low + high - at
        if kind == 2:
            to = other if at == home else at - turn
        index = state.buckets[at].cursor
        for _ in range(state.buckets[at].size if to != at else 0):
            if rows == _MOST_LOTS_SHUFFLED:
                return
            state.log[rows].lot, state.log[rows].bucket, state.log[rows].speed = (
                index,
                to,
                state.lots[index].speed,
            )
            dearer += state.place_cost[index, to] - state.place_cost[index, at]
            index, rows = state.lots[index].next, rows + 1
    if dearer < limit + tally.change_cost * rows:
        tally.logged = rows


@step
def _keep_if_best(state: State) -> None:
    tally = state.tally[0]
    cost = tally.cost + tally.change_cost * tally.changes
    if not tally.exact or tally.broken or tally.short or cost >= tally.best_cost - 1e-12 * abs(cost):
        return
    tally.best_cost, tally.best_changes, rows = cost, tally.changes, 0
    for index in range(len(state.lots)):
        lot = state.lots[index]
        lot.best_bucket, lot.best_speed = lot.bucket, lot.speed
    for index in range(tally.tools):
        tool = state.tools[index]
        for row in range(state.handouts[index, tool.side].servings):
            state.servings[2, rows] = state.servings[tool.side, tool.first_serving + row]
            state.servings[2, rows].next = index
            rows += 1
    tally.best_servings = rows

"""Handing one tool's copies out to the buckets that need it, and counting the changes of all tools."""

import numpy as np

from fmsplan.solvers.jit import inlined, step
from fmsplan.solvers.mounted.moves import quick_copies
from fmsplan.solvers.mounted.penalties import load_bucket
from fmsplan.solvers.mounted.state import State

NO_WAIT = -(2**40)
"""The `since` of a copy that comes from elsewhere."""

# The manners of handing out, in the order in which they are tried while a tool runs short. The first uses a worn
# copy up beside a sister only where that pays, the second wherever a slot is free, and the third everywhere.
_PAYING, _THRIFTY, _DESPERATE = 0, 1, 2


@step
def hand_out(state: State, index: int) -> None:
    """Fill in the side of the tool's handout that is not in force."""
    tally, tool, buckets, cells = state.tally[0], state.tools[index], state.buckets, state.cells[index]
    machines, change, outside, side = tally.machines, tally.change_cost, len(buckets) - 1, 1 - tool.side
    result, sisters, servings = state.handouts[index, side], state.sisters[side, index], state.servings[side]
    pool = state.copies[len(state.copies) - 2 * int(tool.most_servings) - 1 :]
    for machine in range(machines):
        ahead, following = 0.0, 0.0
        for at in range(outside - machines + machine, -1, -machines):
            if cells[at].load:
                bucket = buckets[at]
                waits = tool.slots * (following - bucket.before - bucket.idle_price) < change
                bucket.ahead = ahead if waits else 0.0
                ahead, following = bucket.ahead + cells[at].load, bucket.before
    for manner in range(_DESPERATE + 1):
        started = 0
        for used in range(tool.first_used, tool.end_used):
            copy, source = pool[started], state.copies[used]
            copy.life, copy.machine, copy.bucket = source.life, source.machine, source.machine - machines
            copy.number, copy.busy = used - tool.first_used + 1, -1
            started += source.life > 0
        opened, count, short, cost = 0, 0, 0.0, 0.0
        for turn in range(2 * tally.periods):
            # In each period, first the machines whose own copy will do, and then the others.
            period, first = turn >> 1, (turn >> 1) * machines
            for at in range(first, first + machines):
                rest, bucket = cells[at].load, buckets[at]
                if not turn & 1:
                    sisters[at] = -1 if rest else 0
                if not rest or sisters[at] >= 0:
                    continue
                least = quick_copies(rest, tool.life)
                quirk = (
                    ((tool.quirk ^ at) * 6364136223846793005 * (tool.quirk | 1)) >> 40 if tool.quirk else -1
                )
                free = -bucket.slots_over + tool.slots * state.sisters[tool.side, index, at]
                taken = 0
                while rest > 0 and count < tool.most_servings:
                    spare = manner == _DESPERATE or free >= tool.slots * (
                        taken + quick_copies(rest, tool.life) + 1 - least
                    )
                    best, best_score, best_wait = -1, 4e6, change
                    for k in range(started + (opened < tool.fresh)):
                        copy = pool[k]
                        life, wait, score = copy.life if k < started else tool.life, change, 0.0
                        if k < started:
                            if copy.busy == period or not life:
                                continue
                            if copy.machine == at - first:
                                last = (
                                    buckets[copy.bucket].before + buckets[copy.bucket].idle_price
                                    if copy.bucket >= 0
                                    else 0.0
                                )
                                wait = min(change, tool.slots * (bucket.before - last))
                            elif copy.machine >= 0:
                                # Its own machine may want it, now or next.
                                own = first + copy.machine
                                if cells[own].load and (own > at or sisters[own] < 0):
                                    score += 3e3
                                elif own + machines < outside and cells[own + machines].load:
                                    score += 1e3
                        share, is_own = life * tool.per_tick, k < started and copy.machine == at - first
                        if life >= rest:
                            if is_own and wait < change:
                                score += 1e4 + share - 2.0 * copy.bucket / outside
                            elif (life >= rest + bucket.ahead or manner != _PAYING) != (quirk & 7 == 0):
                                score += 2e4 + share - 100.0 * is_own
                            else:
                                score += 2e4 + 2e3 - share - 0.3 * is_own
                        else:
                            pays = wait + tool.slots * bucket.idle_price <= change * share
                            wanted = (manner != _PAYING or pays) != (quirk & 56 == 0)
                            if spare and wanted and score < 3e3:
                                # Before a copy that comes in, but after one that is there and will do.
                                score += (1.5e4 if manner == _PAYING else 5e3) - 100.0 * is_own - share
                            else:
                                score += 3e4 - 1e4 * share - 0.1 * is_own
                        if score < best_score:
                            best, best_score, best_wait = k, score, wait
                    tally.work += 8 + 4 * started
                    if best < 0 or (not turn & 1 and not 9e3 < best_score < 1.1e4):
                        break
                    copy = pool[best]
                    if best == started:
                        opened, started = opened + 1, started + 1
                        copy.life, copy.machine = tool.life, -1
                        copy.number = np.int64(tool.end_used) - int(tool.first_used) + opened
                    serving = servings[tool.first_serving + count]
                    serving.bucket, serving.number, serving.slots = at, copy.number, tool.slots
                    serving.since = copy.bucket if copy.machine == at - first else NO_WAIT
                    drawn = min(rest, copy.life)
                    rest, count, taken, cost = rest - drawn, count + 1, taken + 1, cost + best_wait
                    copy.life, copy.machine, copy.bucket, copy.busy = (
                        copy.life - drawn,
                        at - first,
                        at,
                        period,
                    )
                    if not copy.life:
                        started -= 1
                        pool[best] = pool[started]
                if turn & 1 or not rest:
                    sisters[at] = max(0, taken - least)
                    cost += tool.slots * bucket.idle_price * max(taken, least)
                    short += (rest > 0) + rest * tool.per_tick
        tally.work += 3 * outside
        result.servings, result.short, result.cost, result.quirk = count, short, cost, tool.quirk
        if not short:
            return


@inlined
def switch_sides(state: State, index: int) -> float:
    """Put the tool's other handout in force. Gives the rise in the price of its changes."""
    tally, stage, tool = state.tally[0], state.stage[0], state.tools[index]
    old = np.int64(tool.side)
    side = tool.side = 1 - old
    for at in range(len(state.buckets) - 1):
        more = state.sisters[side, index, at] - state.sisters[old, index, at]
        if more:
            load_bucket(tally, stage, state.buckets[at], state.leans, at, 0, more * tool.slots)
    before, after = state.handouts[index, old], state.handouts[index, side]
    tally.energy += stage.shortage * (after.short - before.short)
    tally.short += int(after.short > 0) - int(before.short > 0)
    tool.quirk = after.quirk
    return after.cost - before.cost


@step
def count_changes(state: State) -> int:
    """The changes that are left when idle copies stay wherever they can, as `plan/` keeps them."""
    tally, buckets, outside = state.tally[0], state.buckets, len(state.buckets) - 1
    machines, changes, servings = tally.machines, 0, state.servings.reshape(-1)
    end = len(servings) - 1
    for at in range(outside):
        buckets[at].free, buckets[at].waits = -buckets[at].slots_over, end
    for index in range(tally.tools):
        tool = state.tools[index]
        first = np.int64(tool.side) * state.servings.shape[1] + int(tool.first_serving)
        for row in range(first, first + state.handouts[index, tool.side].servings):
            serving = servings[row]
            if serving.since == NO_WAIT:
                changes += 1
            elif serving.since + machines != serving.bucket:
                # Each bucket lists the waits that end there: narrow tools first, then short waits.
                before, after = end, np.int64(buckets[serving.bucket].waits)
                while after != end and (
                    servings[after].slots < serving.slots
                    or (servings[after].slots == serving.slots and servings[after].since > serving.since)
                ):
                    before, after = after, np.int64(servings[after].next)
                serving.next = after
                if before == end:
                    buckets[serving.bucket].waits = row
                else:
                    servings[before].next = row
        tally.work += 4 + 8 * state.handouts[index, tool.side].servings
    for at in range(outside):
        row = np.int64(buckets[at].waits)
        while row != end:
            serving, fits = servings[row], True
            for between in range(serving.since + machines, at, machines):
                fits = fits and buckets[between].free >= serving.slots
            for between in range(serving.since + machines, at if fits else 0, machines):
                buckets[between].free -= serving.slots
            changes, row = changes + (not fits), np.int64(serving.next)
    return changes

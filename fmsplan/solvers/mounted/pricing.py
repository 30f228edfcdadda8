"""Choosing a move without making it. The prices here only propose: a move is judged once it is made."""

import math

import numpy as np

from fmsplan.solvers.dice import NOISE_BITS, below, draw, luck
from fmsplan.solvers.jit import inlined
from fmsplan.solvers.mounted.estimate import presence_price, refresh_changes
from fmsplan.solvers.mounted.moves import quick_copies
from fmsplan.solvers.mounted.penalties import rise
from fmsplan.solvers.mounted.state import (
    CHANGES,
    CLOSED,
    SCORE,
    CROWDING,
    IDLE,
    LARGEST_BATCH,
    ROOM,
    SLOTS,
    TIME,
    WINDOW,
    State,
)

NOWHERE = -1
_MOST_USERS_SCANNED = 128
_PERIODS_CORRECTED = 2


@inlined
def gather(state: State, lead: int, speed: int, grouped: bool) -> None:
    """List a batch behind the log: one lot and, if `grouped`, others in its bucket of its item or with a tool."""
    tally, lot, first = state.tally[0], state.lots[lead], state.tally[0].logged
    state.log[first].lot, state.log[first].speed, members = lead, speed, 1
    needs, setups = (
        np.int64(lot.end_need) - int(lot.first_need),
        np.int64(lot.end_setup) - int(lot.first_setup),
    )
    if grouped and needs + setups:
        dice = draw(tally)
        by_item = setups > 0 and (needs == 0 or dice & 7 != 0)
        tool = state.tools[state.links[lot.first_setup if by_item else lot.first_need + below(tally, needs)]]
        everyone = lot.bucket != len(state.buckets) - 1 and dice & (24 if by_item else 8) != 0
        most, users = (
            LARGEST_BATCH if everyone else 2 + (dice >> 5 & 1),
            np.int64(tool.end_user) - int(tool.first_user),
        )
        at = below(tally, users)
        for _ in range(min(users, _MOST_USERS_SCANNED)):
            at = at + 1 if at + 1 < users else 0
            user = state.links[tool.first_user + at]
            if state.lots[user].bucket == lot.bucket and user != lead and members < most:
                state.log[first + members].lot, state.log[first + members].speed = (
                    user,
                    state.lots[user].speed,
                )
                members += 1
        tally.work += min(users, _MOST_USERS_SCANNED)
    rows = 0
    for member in range(first, first + members):
        lot = state.lots[state.log[member].lot]
        needs, first_wear = np.int64(lot.end_need) - int(lot.first_need), state.speeds[lot.speed].first_wear
        for k in range(needs + np.int64(lot.end_setup) - int(lot.first_setup)):
            kind = state.links[lot.first_need + k if k < needs else lot.first_setup + k - needs]
            tool, load = state.tools[kind], state.wear[first_wear + k] if k < needs else 1
            # A tool's row number may be left over from an earlier batch.
            if member > first and tool.entry < rows and state.entries[tool.entry].tool == kind:
                state.entries[tool.entry].load += load
            else:
                tool.entry, state.entries[rows].tool, state.entries[rows].load = rows, kind, load
                rows += 1
    tally.members, tally.entries = members, rows


@inlined
def best_place(state: State, limit: float, pushing: bool, stay: bool) -> tuple[int, float]:
    """Where the batch goes, and the luck that it has there. NOWHERE if nothing beats `limit`.

    When `pushing`, a bucket is judged at the going prices however full it is, as another lot is about to make
    room. With `stay`, only its lead lot's new speed in its own bucket is priced.
    """
    tally, stage, sums, leans, rows = state.tally[0], state.stage[0], state.sums, state.leans, state.rows
    outside, machines, first = len(state.buckets) - 1, tally.machines, tally.logged
    lead = state.lots[state.log[first].lot]
    home, old, new = np.int64(lead.bucket), state.speeds[lead.speed], state.speeds[state.log[first].speed]
    here = state.buckets[home]
    period = tally.cost_stride * here.period if home != outside else 0
    longer = new.time - old.time
    dearer = (
        state.speed_cost[new.first_cost + period]
        - state.speed_cost[old.first_cost + period]
        + new.guess
        - old.guess
    )
    if stay:
        slots = 0.0
        for k in range(np.int64(lead.end_need) - int(lead.first_need)):
            kind = state.links[lead.first_need + k]
            tool, more = state.tools[kind], state.wear[new.first_wear + k] - state.wear[old.first_wear + k]
            lean = tool.price + stage.life_stiffness * tool.over
            dearer += rise(lean, stage.life_stiffness, more * tool.per_tick, stage.life_give)
            copies = quick_copies(more - state.cells[kind, home].room, tool.life)
            if copies:
                slots += copies * tool.slots
                dearer += copies * rows[kind, CROWDING, home]
        dearer += (
            rise(leans[TIME, home], stage.time_stiffness, longer, stage.time_give) + slots * here.idle_price
        )
        dearer += rise(leans[SLOTS, home], stage.slot_stiffness, slots, stage.slot_give)
        if pushing:
            dearer += longer * here.time_price - rise(leans[TIME, home], stage.time_stiffness, longer, stage.time_give)
        bonus = stage.temperature * luck(tally, state.noise)
        tally.work += 30 + 4 * (np.int64(lead.end_need) - int(lead.first_need))
        return home if dearer - bonus < limit else NOWHERE, bonus

    # The window holds the batch's bucket, its cheapest one, or any.
    dice = draw(tally)
    centre = (
        home
        if home != outside and dice & 1
        else np.int64(lead.favourite)
        if dice & 14
        else below(tally, outside)
    )
    lowest = min(centre - below(tally, WINDOW), tally.end_open - WINDOW)
    start = np.uint32(max(tally.first_open, lowest))
    time, making, leaving, subcontracting = 0, 0.0, 0.0, 0.0
    for k in range(WINDOW):
        sums[k] = sums[WINDOW + k] = sums[2 * WINDOW + k] = 0
        leans[SCORE, k] = leans[CLOSED, start + k]
    for member in range(first, first + tally.members):
        index = state.log[member].lot
        speed = state.speeds[state.lots[index].speed]
        time += speed.time
        making += state.speed_cost[speed.first_cost + period] + speed.guess
        subcontracting += state.place_cost[index, -1]
        leaving -= state.place_cost[index, -1 if home == outside else home]
        for k in range(WINDOW):
            leans[SCORE, k] += state.place_cost[index, start + k]
        for k in range(min(WINDOW, outside - np.int64(start)) if tally.cost_stride else 0):
            there = state.speed_cost[speed.first_cost + state.buckets[start + k].period]
            leans[SCORE, k] += there - state.speed_cost[speed.first_cost + period]

    freed_time, freed_slots, whole_slots, wearing = time, 0.0, 0.0, 0.0
    for row in range(tally.entries):
        kind, load = state.entries[row].tool, state.entries[row].load
        tool = state.tools[kind]
        if kind >= tally.tools:
            if home != outside and state.cells[kind, home].load == load:
                freed_time += tool.time
                leaving -= tool.cost
            cost, setup = np.float32(tool.cost), np.float32(tool.time)
            for k in range(WINDOW):
                lacking = np.float32(rows[kind, ROOM, start + k] == 0)
                sums[k] += lacking * cost
                sums[2 * WINDOW + k] += lacking * setup
            continue
        if tool.stale:
            refresh_changes(tally, tool, kind, state.buckets, state.cells, rows, state.resident)
        lean, freed = tool.price + stage.life_stiffness * tool.over, 0
        if home != outside:
            cell = state.cells[kind, home]
            freed = quick_copies(-load - cell.room, tool.life)
            if lean > 0:
                leaving += rise(lean, stage.life_stiffness, -load * tool.per_tick, stage.life_give)
            lean -= stage.life_stiffness * load * tool.per_tick
        worn = load
        if tally.members == 1:
            worn = state.wear[new.first_wear + row]
        wearing += rise(lean, stage.life_stiffness, worn * tool.per_tick, stage.life_give)
        if worn > tool.life:
            whole_slots += (worn - 1) // tool.life * tool.slots
            worn = (worn - 1) % tool.life + 1
        share, width = np.float32(worn * tool.per_tick), np.float32(tool.slots)
        for k in range(WINDOW):
            room = rows[kind, ROOM, start + k]
            lacking = np.float32(share > room)
            sums[k] += (
                lacking * rows[kind, CROWDING, start + k]
                + np.float32(room == 0) * rows[kind, CHANGES, start + k]
            )
            sums[WINDOW + k] += lacking * width
        if not freed:
            continue
        # The rows count the copies that are about to leave: as rivals in their period, and as uses on their machine.
        freed_slots += freed * tool.slots
        if rows[kind, CROWDING, home] > 0:
            crowd = state.crowds[kind, here.period]
            lean = crowd.price + stage.crowd_stiffness * crowd.over
            leaving += rise(lean, stage.crowd_stiffness, freed, stage.crowd_give)
            relief = rise(lean + stage.crowd_stiffness * freed, stage.crowd_stiffness, 1.0, stage.crowd_give)
            relief -= rows[kind, CROWDING, home]
            beside = home - int(here.machine) - np.int64(start)
            for k in range(max(0, beside), min(WINDOW, beside + machines)):
                sums[k] += relief * (share > rows[kind, ROOM, start + k])
        if state.cells[kind, home].load == load:
            leaving -= rows[kind, CHANGES, home]
            resident = state.resident[kind, here.machine]
            for at in range(
                home - _PERIODS_CORRECTED * machines, home + (_PERIODS_CORRECTED + 1) * machines, machines
            ):
                if start <= at < min(start + WINDOW, outside) and at != home and rows[kind, ROOM, at] == 0:
                    alone = presence_price(
                        tally, state.buckets, state.cells, kind, tool.slots, resident, at, home
                    )
                    sums[at - start] += alone - rows[kind, CHANGES, at]
            tally.work += 25
    tally.work += 150 + 20 * tally.entries

    chosen, bonus = NOWHERE, 0.0
    if home != outside:
        leaving += rise(leans[TIME, home], stage.time_stiffness, -freed_time, stage.time_give) - making
        leaving += rise(leans[SLOTS, home], stage.slot_stiffness, freed_slots, stage.slot_give)
        leaving += freed_slots * here.idle_price
        lucky = stage.temperature * luck(tally, state.noise)
        if leaving + subcontracting - lucky < limit and not pushing:
            chosen, bonus, limit = outside, lucky, leaving + subcontracting - lucky
    anywhere, lucks = leaving + making + dearer + wearing, np.uint32(draw(tally) >> (32 - NOISE_BITS))
    time_stiffness, slot_stiffness, time_give, slot_give = (
        stage.time_stiffness,
        stage.slot_stiffness,
        stage.time_give,
        stage.slot_give,
    )
    temperature, taken = stage.temperature, float(time + longer)
    if pushing:
        for k in range(min(WINDOW, outside - np.int64(start))):
            bucket = state.buckets[start + k]
            leans[SCORE, k] += (taken + sums[2 * WINDOW + k]) * bucket.time_price
            leans[SCORE, k] += (whole_slots + sums[WINDOW + k]) * bucket.slot_price
    else:
        for k in range(WINDOW):
            for_time = rise(leans[TIME, start + k], time_stiffness, taken + sums[2 * WINDOW + k], time_give)
            for_slots = rise(
                leans[SLOTS, start + k], slot_stiffness, whole_slots + sums[WINDOW + k], slot_give
            )
            leans[SCORE, k] += for_time + for_slots
    for k in range(WINDOW):
        idle = (whole_slots + sums[WINDOW + k]) * leans[IDLE, start + k]
        leans[SCORE, k] += anywhere + sums[k] + idle - temperature * state.noise[lucks + k]
    if start <= home < start + WINDOW:
        leans[SCORE, home - start] = math.inf
    for k in range(WINDOW):
        if leans[SCORE, k] < limit:
            chosen, bonus, limit = np.int64(start) + k, temperature * state.noise[lucks + k], leans[SCORE, k]
    return chosen, bonus

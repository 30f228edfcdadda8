"""Making a move: the one place that changes a state's plan."""

from fmsplan.solvers.jit import inlined
from fmsplan.solvers.search.state import Record, State


@inlined
def copies_for(lack: int, life: int) -> int:
    """`ceil(lack / life)`, with no division in the usual cases -1, 0 and 1."""
    if lack > life or lack <= -2 * life:
        return -(-lack // life)
    return int(lack > 0) - int(lack <= -life)


@inlined
def move(state: State, index: int, to: int, speed: int) -> None:
    tally, part, outside = state.tally[0], state.parts[index], len(state.cells)
    home = part.bucket
    tally.cost += state.place_cost[index, to] - state.place_cost[index, home]
    if home != outside:
        tally.cost -= state.speeds[part.speed].cost
        _add_time(state, part, home, -state.speeds[part.speed].time)
    if to != outside:
        tally.cost += state.speeds[speed].cost
        _add_time(state, part, to, state.speeds[speed].time)
    if to != home:
        _relink(state, index, state.buckets[home], state.buckets[to])
    part.bucket, part.speed = to, speed


@inlined
def _add_time(state: State, part: Record, at: int, time: int) -> None:
    tally, bucket = state.tally[0], state.buckets[at]
    slots, cost = 0.0, 0.0
    broken = -int(bucket.time_over > 0) - int(bucket.slots_over > 0)
    for need in range(part.first_need, part.end_need):
        index = state.need_tool[need]
        tool, cell = state.tools[index], state.cells[at, index]
        copies = copies_for(time - cell.room, tool.life)
        cell.room += copies * tool.life - time
        slots += copies * tool.slots
        cost += copies * cell.cost
        broken += int(tool.over + copies > 0) - int(tool.over > 0)
        tool.over += copies
    bucket.time_over += time
    bucket.slots_over += slots
    tally.broken += broken + int(bucket.time_over > 0) + int(bucket.slots_over > 0)
    tally.cost += cost


@inlined
def _relink(state: State, index: int, left: Record, joined: Record) -> None:
    part = state.parts[index]
    state.parts[part.previous].next, state.parts[part.next].previous = part.next, part.previous
    if left.cursor == index:
        left.cursor = part.next
    if joined.size == 0:
        part.next = part.previous = joined.cursor = index
    else:
        after = state.parts[joined.cursor]
        part.next, part.previous = joined.cursor, after.previous
        state.parts[after.previous].next = index
        after.previous = index
    left.size -= 1
    joined.size += 1

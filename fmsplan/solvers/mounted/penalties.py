"""What it costs to use a capacity: an augmented Lagrangian, as in the search for the paper's model.

The capacities are a bucket's time and slots, a tool's copies in one period, and all its copies' life.
"""

from fmsplan.solvers.jit import inlined, step
from fmsplan.solvers.mounted.state import CLOSED, CROWDING, IDLE, SLOTS, TIME, Records, State
from fmsplan.solvers.records import Record


@inlined
def rise(lean: float, stiffness: float, more: float, give: float) -> float:
    """What the penalty rises by with this much more in use. `lean` is its slope now, before the cut at 0."""
    after, before = max(0.0, lean + stiffness * more), max(0.0, lean)
    return (after * after - before * before) * give


@inlined
def load_bucket(
    tally: Record, stage: Record, bucket: Record, leans: Records, at: int, time: int, slots: float
) -> None:
    """Use this much more time and this many more slots."""
    tally.energy += rise(leans[TIME, at], stage.time_stiffness, time, stage.time_give)
    tally.energy += rise(leans[SLOTS, at], stage.slot_stiffness, slots, stage.slot_give)
    tally.broken -= int(bucket.time_over > 0) + int(bucket.slots_over > 0)
    bucket.time_over += time
    bucket.slots_over += slots
    tally.broken += int(bucket.time_over > 0) + int(bucket.slots_over > 0)
    leans[TIME, at] = bucket.time_price + stage.time_stiffness * bucket.time_over
    leans[SLOTS, at] = bucket.slot_price + stage.slot_stiffness * bucket.slots_over


@inlined
def price_crowding(stage: Record, crowd: Record, rows: Records, tool: int, first: int, machines: int) -> None:
    """Write the price of one more copy into the buckets of a period, from `first` on."""
    lean = crowd.price + stage.crowd_stiffness * crowd.over
    price = rise(lean, stage.crowd_stiffness, 1.0, stage.crowd_give)
    if price != rows[tool, CROWDING, first]:
        for at in range(first, first + machines):
            rows[tool, CROWDING, at] = price


@step
def learn_prices(state: State) -> None:
    """Raise the price of what is overused, lower that of what is left over, and apply the stage in force."""
    tally, stage = state.tally[0], state.stage[0]
    for at in range(len(state.buckets) - 1):
        bucket = state.buckets[at]
        time_lean, slot_lean = (
            stage.time_stiffness * bucket.time_over,
            stage.slot_stiffness * bucket.slots_over,
        )
        if not state.leans[CLOSED, at]:
            bucket.time_price = max(0.0, bucket.time_price + stage.learning * time_lean)
            bucket.slot_price = max(0.0, bucket.slot_price + stage.learning * slot_lean)
        state.leans[TIME, at] = bucket.time_price + time_lean
        state.leans[SLOTS, at] = bucket.slot_price + slot_lean
        state.leans[IDLE, at] = bucket.idle_price
    tally.work += 3 * tally.tools * (tally.end_open - tally.first_open) // tally.machines
    for index in range(tally.tools):
        tool = state.tools[index]
        tool.price = max(0.0, tool.price + stage.learning * stage.life_stiffness * tool.over)
        for period in range(tally.first_open // tally.machines, tally.end_open // tally.machines):
            crowd = state.crowds[index, period]
            if crowd.price > 0 or crowd.over >= 0:
                crowd.price = max(0.0, crowd.price + stage.learning * stage.crowd_stiffness * crowd.over)
                price_crowding(stage, crowd, state.rows, index, period * tally.machines, tally.machines)

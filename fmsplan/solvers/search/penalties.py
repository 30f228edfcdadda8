"""What it costs to use a capacity: an augmented Lagrangian.

Each capacity has a price, and the marginal cost of using it is `price + stiffness * over`, never below
0. While the stiffness is low a part can enter a full period at about the going price, and another can
leave in its own turn. Exchanges that hard limits would need long chains for then happen one step at a time.
"""

from fmsplan.solvers.jit import inlined
from fmsplan.solvers.records import Record
from fmsplan.solvers.search.state import State


@inlined
def bucket_penalty(stage: Record, bucket: Record, time: float, slots: float) -> float:
    """The penalty with this much more time and this many more slots in use."""
    for_time = max(0.0, bucket.time_price + stage.time_stiffness * (bucket.time_over + time))
    for_slots = max(0.0, bucket.slot_price + stage.slot_stiffness * (bucket.slots_over + slots))
    return for_time * for_time * stage.time_give + for_slots * for_slots * stage.slot_give


@inlined
def stock_penalty(stage: Record, tool: Record, copies: float) -> float:
    """The penalty with this many more copies in use."""
    marginal = max(0.0, tool.price + stage.stock_stiffness * (tool.over + copies))
    return marginal * marginal * stage.stock_give


@inlined
def learn_prices(state: State) -> None:
    """Raise the price of what is overused, and lower that of what is left over."""
    stage = state.stage[0]
    for index in range(len(state.cells)):
        bucket = state.buckets[index]
        time_rise = stage.learning * stage.time_stiffness * bucket.time_over
        slot_rise = stage.learning * stage.slot_stiffness * bucket.slots_over
        bucket.time_price = max(0.0, bucket.time_price + time_rise)
        bucket.slot_price = max(0.0, bucket.slot_price + slot_rise)
    for index in range(len(state.tools)):
        tool = state.tools[index]
        tool.price = max(0.0, tool.price + stage.learning * stage.stock_stiffness * tool.over)

"""How a round cools and stiffens, scaled to the problem's own costs and sizes.

A round has three phases. It cools with soft capacities, then hardens them, and last settles: a few
sweeps in which the stiffness grows until no saving is worth the least excess.
"""

from dataclasses import dataclass

import numpy as np

from fmsplan.solvers.instance import Floats, Instance
from fmsplan.solvers.records import Records
from fmsplan.solvers.search.scale import Scale, machine_count
from fmsplan.solvers.search.state import STAGE

STAGES = 256
"""The stages of cooling and hardening. Those of settling follow."""
SETTLING_STAGES = 12

# A turn looks at all of a part's nearest buckets, and at ever fewer of the rest.
_NEAREST_PERIODS = 3
_NEAREST_BUCKETS = (10, 40)

Path = tuple[float, float, float]
"""A value at the start, after cooling and after hardening. It changes geometrically in between."""


@dataclass(frozen=True)
class Style:
    """A way to run a round. A slack is the excess that costs half a temperature: the usual size of one."""

    temperature: Path
    """In what making a part typically saves."""
    time_slack: Path
    """In parts' times, for each square root of the parts in a bucket."""
    slot_slack: Path
    """In tools' slots, for each square root of the tools of a part."""
    stock_slack: Path
    """In copies."""
    hardening: float
    """That phase's share of the round."""
    learning: float
    """How much of an excess's marginal penalty goes into the price after a sweep."""
    retime: float
    """The chance that a turn tries another speed."""
    regroup: float
    """The chance that a part takes others that share a tool along."""
    push: Path
    """The chance that a turn pushes into a bucket whether or not there is room."""
    margin: float
    """How many temperatures a push may lose at the going prices."""
    victims: int
    """How many parts get an attempt to make room for a push."""
    victim_group: float
    """`regroup`, for those."""


SOFT = Style(
    temperature=(0.08, 0.007, 0.0025),
    time_slack=(0.4, 0.33, 0.002),
    slot_slack=(2.0, 0.17, 0.03),
    stock_slack=(2.0, 0.24, 0.075),
    hardening=0.25,
    learning=0.095,
    retime=0.42,
    regroup=0.22,
    push=(0.02, 0.25, 0.25),
    margin=4,
    victims=5,
    victim_group=0.2,
)
"""For buckets that hold many parts, each of which changes little."""

FIRM = Style(
    temperature=(0.07, 0.01, 0.006),
    time_slack=(0.35, 0.11, 0.001),
    slot_slack=(2.5, 0.08, 0.015),
    stock_slack=(1.4, 0.45, 0.16),
    hardening=0.33,
    learning=0.12,
    retime=0.5,
    regroup=0.08,
    push=(0.035, 0.06, 0.06),
    margin=4,
    victims=8,
    victim_group=0.45,
)
"""For small shops, where a plan that nearly fits may be far from any that does."""

HOT = Style(
    temperature=(0.35, 0.12, 0.01),
    time_slack=(0.35, 0.15, 0.002),
    slot_slack=(0.28, 0.2, 0.02),
    stock_slack=(1.3, 0.35, 0.08),
    hardening=0.12,
    learning=0.6,
    retime=0.25,
    regroup=0.05,
    push=(0.1, 0.3, 0.5),
    margin=8,
    victims=14,
    victim_group=0.2,
)
"""For a few limits that every part runs into. Prices vary widely, so valid plans turn up throughout."""


def stages(instance: Instance, style: Style, scale: Scale) -> Records:
    high, low = scale.high, scale.low
    part_time = instance.speed_time[instance.speed_start[:-1]].mean()
    in_bucket = min(instance.time_capacity.mean() / part_time, len(instance.due_period))
    needed_slots = instance.tool_slots[instance.need_tool].mean() if len(instance.need_tool) else 1
    units = {
        "time": part_time * np.sqrt(max(1, in_bucket)),
        "slot": max(1, needed_slots) * np.sqrt(max(1, np.diff(instance.need_start).mean())),
        "stock": 1,
    }

    def along(path: Path | Floats, settled: float) -> Floats:
        knots = (0, STAGES * (1 - style.hardening), STAGES, STAGES + SETTLING_STAGES - 3)
        return np.exp(np.interp(np.arange(len(table)), knots, np.log([*path, settled])))

    table = np.zeros(STAGES + SETTLING_STAGES, STAGE)
    temperature = np.array(style.temperature)
    table["temperature"] = along(temperature * (high, low, low), temperature[-1] * low / 100)
    unbearable = 4 * scale.most + high
    for name, unit in units.items():
        stiffness = temperature * high / (unit * np.array(getattr(style, f"{name}_slack"))) ** 2
        table[f"{name}_stiffness"] = along(stiffness, max(stiffness[-1], unbearable))
        table[f"{name}_give"] = 0.5 / table[f"{name}_stiffness"]
    table["push"] = along(style.push, style.push[-1])
    table["learning"][:STAGES] = style.learning
    for name in ("retime", "regroup", "victim_group", "victims", "margin"):
        table[name] = getattr(style, name)
    table["nearest"] = np.clip(_NEAREST_PERIODS * machine_count(instance), *_NEAREST_BUCKETS)
    return table

"""How a round cools and stiffens, scaled to the problem's own costs and sizes.

A round has three phases. It cools with soft capacities, then hardens them, and last settles: a few
sweeps in which the stiffness grows until no saving is worth the least excess.
"""

from dataclasses import dataclass

import numpy as np

from fmsplan.solvers.instance import Floats, Instance
from fmsplan.solvers.search.state import STAGE, Records

STAGES = 256
"""The stages of cooling and hardening. Those of settling follow."""
SETTLING_STAGES = 12

Path = tuple[float, float, float]
"""A value at the start, after cooling and after hardening. It changes geometrically in between."""


@dataclass(frozen=True)
class Style:
    """A slack is the excess that costs half a temperature, so the usual size of an excess."""

    temperature: Path = (0.08, 0.009, 0.004)
    """In what making a part typically saves."""
    time_slack: Path = (0.35, 0.15, 0.0015)
    """In parts' times, for each square root of the parts in a bucket."""
    slot_slack: Path = (1.0, 0.15, 0.03)
    """In tools' slots, for each square root of the tools of a part."""
    stock_slack: Path = (1.3, 0.35, 0.08)
    """In copies."""
    push: Path = (0.03, 0.3, 0.3)
    hardening: float = 0.22
    """Its share of the round."""
    learning: float = 0.055
    retime: float = 0.25
    regroup: float = 0.2
    victim_group: float = 0.25
    victims: float = 4
    respeed: float = 0.5
    margin: float = 3
    ptool: float = 0.5


def stages(instance: Instance, style: Style) -> Records:
    high, low = _cost_scales(instance)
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
    unbearable = 4 * _dearest_part(instance) + high
    for name, unit in units.items():
        stiffness = temperature * high / (unit * np.array(getattr(style, f"{name}_slack"))) ** 2
        table[f"{name}_stiffness"] = along(stiffness, max(stiffness[-1], unbearable))
        table[f"{name}_give"] = 0.5 / table[f"{name}_stiffness"]
    table["push"] = along(style.push, style.push[-1])
    table["learning"][:STAGES] = style.learning
    for name in ("retime", "regroup", "victim_group", "victims", "respeed", "margin", "ptool"):
        table[name] = getattr(style, name)
    return table


def _cost_scales(instance: Instance) -> tuple[float, float]:
    """The size of the largest and of the finest choices that matter.

    Usually both are what making a part saves. Where subcontracting is priced out of reach, the costs
    of tools, speeds and periods are far smaller, and the round must cool down to them.
    """
    cheapest = instance.speed_cost[instance.speed_start[:-1]]
    nearest = np.sort(instance.place_cost, axis=1)
    free = np.isfinite(nearest[:, 0])
    saving = instance.subcontract_cost[free] - cheapest[free] - nearest[free, 0]
    saving = saving[np.isfinite(saving) & (saving > 0)]

    # With machines, several buckets cost the same: look two periods away.
    further = min(nearest.shape[1] - 1, 2 * int(np.sum(instance.bucket_period == 1)))
    shifting = nearest[free, further] - nearest[free, 0]
    lesser = (
        _typical(instance.speed_cost[instance.speed_start[1:] - 1] - cheapest)
        + _typical(shifting[np.isfinite(shifting)])
        + _typical(instance.tool_cost[0, instance.need_tool]) * np.diff(instance.need_start).mean()
    )
    high = _typical(saving) or 3 * lesser or 1.0
    low = min(high, 3 * lesser or high, 2 * float(np.median(saving)) if len(saving) else high)
    return high, low


def _typical(costs: Floats) -> float:
    """The mean, with the few largest cut down to size."""
    return float(np.minimum(costs, np.quantile(costs, 0.9, method="higher")).mean()) if len(costs) else 0.0


def _dearest_part(instance: Instance) -> float:
    """No move of one part can save more."""
    costs = (instance.place_cost, instance.subcontract_cost, instance.speed_cost)
    most = sum(cost.max(initial=0, where=np.isfinite(cost)) for cost in costs)
    return float(most + instance.tool_cost.max(initial=0) * np.diff(instance.need_start).max())

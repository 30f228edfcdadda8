"""How a round cools and stiffens, scaled to the problem's own costs and sizes.

A round cools with soft capacities and then hardens them. From some point on it hands out the copies of every
plan that it moves to. Last it settles: a few sweeps in which no saving is worth the least excess.
"""

from dataclasses import dataclass

import numpy as np

from fmsplan.solvers.instance import Floats, Instance
from fmsplan.solvers.mounted.state import STAGE, Records
from fmsplan.solvers.search.scale import Scale

STAGES = 256
"""The stages of cooling and hardening. Those of settling follow, one that evicts, and one that tidies."""
SETTLING = 8
EVICTING, TIDYING = STAGES + SETTLING, STAGES + SETTLING + 1

Path = tuple[float, float, float]
"""A value at the start, after cooling and after hardening. It changes geometrically in between."""


@dataclass(frozen=True)
class Style:
    """A way to run a round. A slack is the excess that costs half a temperature: the usual size of one."""

    temperature: Path = (0.06, 0.008, 0.003)
    """In what making a lot typically saves."""
    time_slack: Path = (0.35, 0.23, 0.001)
    """In lots' times, for each square root of the lots in a bucket."""
    slot_slack: Path = (3.0, 0.15, 0.02)
    """In tools' slots, for each square root of the tools of a lot."""
    crowd_slack: Path = (1.0, 0.24, 0.075)
    """In copies."""
    life_slack: Path = (0.5, 0.1, 0.03)
    """In lives."""
    hardening: float = 0.5
    """That phase's share of the round."""
    exact: float = 0.08
    """The share of the round, at its end, in which copies are handed out."""
    learning: float = 0.095
    """How much of an excess's marginal penalty goes into the price after a sweep."""
    idle_learning: float = 0.3
    retime: float = 0.35
    """The chance that a turn tries another speed."""
    regroup: float = 0.3
    """The chance that a lot takes others along that share its set-up or a tool."""
    push: Path = (0.02, 0.45, 0.35)
    """The chance that a turn pushes into a bucket whether or not there is room."""
    margin: float = 6
    """How many temperatures a push may lose at the going prices."""
    victims: float = 8
    """How many lots get an attempt to make room for a push."""
    victim_group: float = 0.25
    """`regroup`, for those."""
    victim_retime: float = 0.6
    """`retime`, for those."""
    follow: float = 0.3
    """The chance that a victim is a lot that the push left behind, which may now slow down."""
    firmness: float = 0.3
    """The share of what a push still lacks that one victim must make up, unless it is the last."""
    retime_push: float = 0.5
    """A factor on `push` for a turn that tries another speed."""
    shuffle: float = 0.1
    """The chance that a turn exchanges whole buckets, where each holds one lot. It falls with more."""
    retool: float = 0.05
    """The chance that an exact turn only hands one tool's copies out in another way."""
    slack: float = 0
    """By how many changes the estimate may be against a move that is still checked exactly."""


LARGE = Style()
BRIEF = Style(exact=0.04, push=(0.01, 0.15, 0.2), learning=0.18, hardening=0.35)
"""For a round of few sweeps: prices must be found sooner, and the dear turns are rarer."""
SMALL = Style(exact=0.6, slack=1)
"""For a shop so small that every exact turn can count all changes."""


def stages(instance: Instance, style: Style, scale: Scale, change_cost: float, tie: float) -> Records:
    """`tie` is the least difference in cost that the end of a round must see."""
    lot_time = instance.speed_time[instance.speed_start[:-1]].mean()
    open_time = instance.time_capacity[instance.time_capacity > 0]
    in_bucket = max(1, min(open_time.mean() / lot_time if len(open_time) else 1, len(instance.due_period)))
    needed_slots = instance.tool_slots[instance.need_tool].mean() if len(instance.need_tool) else 1
    units = {
        "time": lot_time * np.sqrt(in_bucket),
        "slot": max(1, needed_slots) * np.sqrt(max(1, np.diff(instance.need_start).mean())),
        "crowd": 1,
        "life": 1,
    }
    table = np.zeros(TIDYING + 1, STAGE)

    def along(path: Path | Floats, settled: float) -> Floats:
        knots = (0, STAGES * (1 - style.hardening), STAGES, STAGES + SETTLING - 3)
        return np.exp(np.interp(np.arange(len(table)), knots, np.log([*path, settled])))

    temperature, unbearable = np.array(style.temperature), 4 * scale.most + scale.high
    table["temperature"] = along(temperature * (scale.high, scale.low, scale.low), tie / 20)
    for name, unit in units.items():
        stiffness = temperature * scale.high / (unit * np.array(getattr(style, f"{name}_slack"))) ** 2
        # The handout decides whether a tool's life suffices, so that penalty need not become unbearable.
        table[f"{name}_stiffness"] = along(stiffness, max(stiffness[-1], 0 if name == "life" else unbearable))
        table[f"{name}_give"] = 0.5 / table[f"{name}_stiffness"]
    table["shortage"] = along(np.array((0.05, 0.3, 3)) * scale.high, unbearable)
    table["push"] = along(style.push, style.push[-1])
    table["learning"][:STAGES] = style.learning
    for name in (
        "retime",
        "regroup",
        "victim_group",
        "victims",
        "margin",
        "idle_learning",
        "follow",
        "victim_retime",
        "firmness",
        "retime_push",
    ):
        table[name] = getattr(style, name)
    table["shuffle"] = style.shuffle / in_bucket**2
    table["exact"] = np.arange(len(table)) >= STAGES * (1 - style.exact)
    table["retool"], table["slack"] = (
        table["exact"] * style.retool,
        table["exact"] * style.slack * change_cost,
    )
    table["evict"][EVICTING] = table["tidy"][TIDYING] = 1
    return table

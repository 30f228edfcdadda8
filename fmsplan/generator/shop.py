"""A random shop with more work than it can do, so that time, slots and stock all bind."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from random import Random

from fmsplan.generator.names import MACHINE_KINDS, MATERIALS, PART_KINDS, tool_types
from fmsplan.problem import Machine, Part, Problem, Speed, Tool

# Each is a share of what it would take to make every part in its due period at its slowest speed.
_TIME_SHARE = 0.8
_SLOT_SHARE = 0.68
_TIGHT_STOCK_SHARE = (0.65, 1.0)
_LOOSE_STOCK_SHARE = (1.2, 1.7)

# Orders bunch a little in the middle of the horizon, which pushes some early and some late.
_DUE_SPREAD = (1.3, 1.3)
_TOOLS_IN_A_KIT = 9
_MACHINE_SIZES = (1.2, 1.0, 0.8)


def generate(parts: int, periods: int, *, seed: int = 0, tight: bool = True, machines: int = 0) -> Problem:
    """A generated shop.

    Parts come in families that draw most of their tools from one kit. `tight` gives the tools less
    stock than making everything on time would take; otherwise they have more. With `machines`, the
    shop has that many unlike ones, and some families run on only some of them.
    """
    if parts < 1 or periods < 1 or machines < 0:
        raise ValueError("A shop needs at least one part and one period, and no fewer than 0 machines.")
    random = Random(seed)
    tools = [
        Tool(name, slots=slots, life=10 * random.randint(12, 36), copies=0, cost=random.randint(4, 20))
        for name, slots in islice(tool_types(), max(_TOOLS_IN_A_KIT, round(2.6 * parts**0.7)))
    ]
    machine_names = [
        f"{MACHINE_KINDS[index % len(MACHINE_KINDS)]} {index // len(MACHINE_KINDS) + 1}"
        for index in range(machines)
    ]
    orders = _parts(random, parts, periods, [tool.name for tool in tools], machine_names)

    needed = _copies_needed(orders, tools, max(1, machines))
    share = _TIGHT_STOCK_SHARE if tight else _LOOSE_STOCK_SHARE
    tools = [
        tool.replace(copies=max(1, round(needed[tool.name] * random.uniform(*share))))
        for tool in tools
        if needed[tool.name]
    ]
    time = _TIME_SHARE * sum(part.usual_speed.time for part in orders) / periods
    slots = _SLOT_SHARE * sum(needed[tool.name] * tool.slots for tool in tools) / periods
    listed = _machines(machine_names, time, slots)
    return Problem(
        tuple(orders),
        tuple(tools),
        periods=periods,
        time_capacity=sum(machine.time_capacity for machine in listed) or _tens(time),
        slot_capacity=sum(machine.slot_capacity for machine in listed) or math.ceil(slots),
        machines=tuple(listed),
    )


def _parts(
    random: Random, count: int, periods: int, tools: Sequence[str], machines: Sequence[str]
) -> list[Part]:
    kits = [random.sample(tools, _TOOLS_IN_A_KIT) for _ in range(max(2, len(tools) // 5))]
    # Every third family cannot run on the last machine.
    limits = [machines[:-1] if family % 3 == 2 else () for family in range(len(kits))]
    parts = []
    for number in range(1, count + 1):
        family = random.randrange(len(kits))
        needs = random.sample(kits[family], random.randint(2, 6)) + random.sample(tools, random.randint(0, 2))
        speeds = _speeds(random)
        parts.append(
            Part(
                f"{PART_KINDS[family % len(PART_KINDS)]}-{number:0{len(str(count))}}",
                due_period=1 + int(random.betavariate(*_DUE_SPREAD) * periods) % periods,
                earliness_cost=random.randint(3, 12),
                tardiness_cost=random.randint(10, 40),
                subcontract_cost=round(speeds[0].cost * random.uniform(1.3, 2.8)) + random.randint(30, 100),
                speeds=tuple(speeds),
                tools=tuple(needs),
                machines=tuple(limits[family]),
                extra=(("Material", MATERIALS[family % len(MATERIALS)]),),
            )
        )
    return parts


def _speeds(random: Random) -> list[Speed]:
    """Slowest first. Each minute saved costs more than the one before."""
    time = random.randint(20, 100)
    speeds = [Speed(time, round(time * random.uniform(0.95, 1.3)))]
    per_minute = random.uniform(0.6, 1.1)
    for _ in range(random.randint(1, 3)):
        saved = max(1, round(speeds[-1].time * random.uniform(0.1, 0.2)))
        speeds.append(Speed(speeds[-1].time - saved, speeds[-1].cost + math.ceil(saved * per_minute)))
        per_minute *= random.uniform(1.3, 1.8)
    return speeds


def _copies_needed(parts: Sequence[Part], tools: Sequence[Tool], machines: int) -> Counter[str]:
    """Each tool's copies if every part ran in its due period, on the machines in turn."""
    loads: Counter[tuple[str, int, int]] = Counter()
    for index, part in enumerate(parts):
        for name in part.tools:
            loads[name, part.due_period, index % machines] += int(part.usual_speed.time)
    life = {tool.name: tool.life for tool in tools}
    needed: Counter[str] = Counter()
    for (name, _, _), load in loads.items():
        needed[name] += math.ceil(load / life[name])
    return needed


def _machines(names: Sequence[str], time: float, slots: float) -> list[Machine]:
    sizes = [_MACHINE_SIZES[index % len(_MACHINE_SIZES)] for index in range(len(names))]
    return [
        Machine(name, _tens(time * size / sum(sizes)), math.ceil(slots * size / sum(sizes)))
        for name, size in zip(names, sizes, strict=True)
    ]


def _tens(time: float) -> int:
    return 10 * math.ceil(time / 10)

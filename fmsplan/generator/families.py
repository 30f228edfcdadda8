"""What all generated shops share: families of parts with their tool kits, speeds and machines."""

import math
from collections.abc import Sequence
from random import Random

from fmsplan.problem import Machine, Speed

_MACHINE_SIZES = (1.2, 1.0, 0.8)
# Orders bunch a little in the middle of the horizon, which pushes some early and some late.
_DUE_SPREAD = (1.3, 1.3)


def check_size(parts: int, periods: int, machines: int) -> None:
    if parts < 1 or periods < 1 or machines < 0:
        raise ValueError("A shop needs at least one part and one period, and no fewer than 0 machines.")


def kits(random: Random, tools: Sequence[str], size: int, count: int) -> list[list[str]]:
    """For each family, the tools that its parts mostly draw from."""
    return [random.sample(tools, size) for _ in range(max(2, count))]


def allowed_machines(family: int, machines: Sequence[str]) -> tuple[str, ...]:
    """Every third family cannot run on the last machine."""
    return tuple(machines[:-1]) if family % 3 == 2 else ()


def due_index(random: Random, periods: int) -> int:
    """One of so many periods, from 0."""
    return int(random.betavariate(*_DUE_SPREAD) * periods) % periods


def speeds(random: Random) -> list[Speed]:
    """Slowest first. Each minute saved costs more than the one before."""
    time = random.randint(20, 100)
    found = [Speed(time, round(time * random.uniform(0.95, 1.3)))]
    per_minute = random.uniform(0.6, 1.1)
    for _ in range(random.randint(1, 3)):
        saved = max(1, round(found[-1].time * random.uniform(0.1, 0.2)))
        found.append(Speed(found[-1].time - saved, found[-1].cost + math.ceil(saved * per_minute)))
        per_minute *= random.uniform(1.3, 1.8)
    return found


def unlike_machines(names: Sequence[str], time: float, slots: float) -> list[Machine]:
    """Machines of three sizes that share this much time and this many slots."""
    sizes = [_MACHINE_SIZES[index % len(_MACHINE_SIZES)] for index in range(len(names))]
    return [
        Machine(name, tens(time * size / sum(sizes)), math.ceil(slots * size / sum(sizes)))
        for name, size in zip(names, sizes, strict=True)
    ]


def tens(time: float) -> int:
    return 10 * math.ceil(time / 10)

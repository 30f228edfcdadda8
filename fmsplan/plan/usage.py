"""What the parts in one bucket use: time, tool copies and slots."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from fmsplan.exact_numbers import decimal, plain
from fmsplan.problem import Bucket, Part, Placement, Problem, Tool


@dataclass(frozen=True)
class Mount:
    """The copies of one tool in one magazine and period."""

    tool: Tool
    period: int
    machine: str | None
    copies: int
    load: float
    """The summed time of the parts that need it there."""

    @property
    def slots(self) -> int:
        return self.copies * self.tool.slots

    @property
    def cost(self) -> float:
        return plain(decimal(self.tool.cost_in(self.period)) * self.copies)

    @property
    def life_used(self) -> float:
        """The share of the mounted copies' life that is used, from 0 to 1."""
        return min(1.0, self.load / (self.copies * self.tool.life))


@dataclass(frozen=True)
class Usage:
    """What a plan puts into one bucket."""

    bucket: Bucket
    parts: tuple[Part, ...]
    """In the order of making: earliest due first, then the dearest to be late, then input order."""
    starts: tuple[float, ...]
    """When each of `parts` starts, counted from the start of the period."""
    mounts: tuple[Mount, ...]
    time: float
    slots: int


def usage_of(problem: Problem, bucket: Bucket, members: Sequence[tuple[Part, Placement]]) -> Usage:
    """What these parts, at these speeds, use in one bucket."""
    members = sorted(members, key=lambda member: _urgency(member[0]))
    loads: dict[int, int] = defaultdict(int)
    clock, starts = 0, []
    for part, place in members:
        time = problem.milliseconds(place.time) * part.quantity
        starts.append(problem.time_of(clock))
        clock += time
        for name in part.tools:
            loads[problem.tool_index[name]] += time
    mounts = []
    for index, load in sorted(loads.items()):
        tool = problem.tools[index]
        copies = -(-load // problem.milliseconds(tool.life))
        mounts.append(Mount(tool, bucket.period, bucket.machine, copies, problem.time_of(load)))
    parts = tuple(part for part, _ in members)
    slots = sum(mount.slots for mount in mounts)
    return Usage(bucket, parts, tuple(starts), tuple(mounts), problem.time_of(clock), slots)


def _urgency(part: Part) -> tuple[int, int, float]:
    day = part.due_date.toordinal() if part.due_date else 0
    return part.due_period, day, -part.for_order(part.tardiness_cost)

"""What the parts in one bucket use: time, tool copies and slots."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

from fmsplan.exact_numbers import exact_multiple, exact_sum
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
        return exact_multiple(self.tool.cost_in(self.period), self.copies)

    @property
    def life_used(self) -> float:
        """The share of the mounted copies' life that is used, from 0 to 1."""
        return min(1.0, self.load / (self.copies * self.tool.life))


@dataclass(frozen=True)
class Usage:
    """What a plan puts into one bucket. What only reports need is worked out when they ask."""

    problem: Problem = field(repr=False, compare=False)
    bucket: Bucket
    members: Sequence[tuple[Part, Placement]]
    loads: dict[str, int]
    """By tool, in milliseconds."""
    copies: dict[str, int]
    time: float
    slots: int
    tool_cost: float

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """In the order of making: earliest due first, then the dearest to be late, then input order."""
        return tuple(part for part, _ in self._in_order)

    @cached_property
    def starts(self) -> tuple[float, ...]:
        """When each of `parts` starts, counted from the start of the period."""
        times = (self.problem.milliseconds(place.time) * part.quantity for part, place in self._in_order)
        return tuple(map(self.problem.time_of, accumulate(times, initial=0)))[:-1]

    @cached_property
    def mounts(self) -> tuple[Mount, ...]:
        problem, period, machine = self.problem, self.bucket.period, self.bucket.machine
        return tuple(
            Mount(problem.tool(name), period, machine, self.copies[name], problem.time_of(self.loads[name]))
            for name in sorted(self.loads, key=problem.tool_index.__getitem__)
        )

    @cached_property
    def _in_order(self) -> list[tuple[Part, Placement]]:
        return sorted(self.members, key=lambda member: _urgency(member[0]))


def usage_of(problem: Problem, bucket: Bucket, members: Sequence[tuple[Part, Placement]]) -> Usage:
    """What these parts, at these speeds, use in one bucket."""
    loads: dict[str, int] = defaultdict(int)
    total = 0
    for part, place in members:
        time = problem.milliseconds(place.time) * part.quantity
        total += time
        for name in part.tools:
            loads[name] += time
    lives, tools, tool_index = problem.tool_lives, problem.tools, problem.tool_index
    copies, slots, costs = {}, 0, []
    for name, load in loads.items():
        tool = tools[tool_index[name]]
        copies[name] = count = -(-load // lives[name])
        slots += count * tool.slots
        costs.append(exact_multiple(tool.cost_in(bucket.period), count))
    return Usage(
        problem, bucket, members, dict(loads), copies, problem.time_of(total), slots, exact_sum(costs)
    )


def copies_used(usages: Sequence[Usage]) -> Counter[str]:
    """Each tool's copies over all of them."""
    used: dict[str, int] = defaultdict(int)
    for usage in usages:
        for name, copies in usage.copies.items():
            used[name] += copies
    return Counter(used)


def _urgency(part: Part) -> tuple[int, int, float]:
    day = part.due_date.toordinal() if part.due_date else 0
    return part.due_period, day, -part.for_order(part.tardiness_cost)

"""A placement for every part."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, groupby

from fmsplan.errors import InputError
from fmsplan.exact_numbers import exact_sum
from fmsplan.plan.costs import Costs, price, price_together
from fmsplan.plan.rules import Violation, capacity_violations, part_violations
from fmsplan.plan.usage import Mount, Usage, copies_used, usage_of
from fmsplan.problem import Part, Placement, Problem, Tool


@dataclass(frozen=True)
class Plan:
    """A placement for each of the problem's parts, in their order. None means subcontracted.

    A plan may break rules, as a hand-edited one can: see `violations`.
    """

    problem: Problem
    placements: tuple[Placement | None, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "placements", tuple(self.placements))
        if len(self.placements) != len(self.problem.parts):
            raise InputError(["A plan needs one placement for each part."])
        if faults := list(self._unknown_choices()):
            raise InputError(faults)

    def __iter__(self) -> Iterator[tuple[Part, Placement | None]]:
        return zip(self.problem.parts, self.placements, strict=True)

    def placement(self, part: str) -> Placement | None:
        return self.placements[self.problem.part_index[part]]

    def moved(self, changes: Mapping[str, Placement | None]) -> "Plan":
        """This plan with some parts placed elsewhere."""
        placements = list(self.placements)
        for name, placement in changes.items():
            placements[self.problem.part_index[name]] = placement
        return Plan(self.problem, tuple(placements))

    def freeze(self, periods: int) -> Problem:
        """The problem with its first periods held as this plan has them. 0 thaws them all."""
        held = [(part.name, place) for part, place in self if place and place.period <= periods]
        return self.problem.replace(frozen_periods=periods, frozen=held)

    @cached_property
    def part_costs(self) -> tuple[Costs, ...]:
        """Each part's own costs. Tool copies are shared, so they are no part's."""
        return tuple(price(part, place) for part, place in self)

    @cached_property
    def costs(self) -> Costs:
        return Costs.sum(self.period_costs.values())

    @cached_property
    def period_costs(self) -> dict[int | None, Costs]:
        """The costs of each period, and under None those of the subcontracted parts."""
        costs: dict[int | None, Costs] = {}
        for period, group in groupby(self.usage, lambda usage: usage.bucket.period):
            usages = list(group)
            members = chain.from_iterable(usage.members for usage in usages)
            costs[period] = price_together(members, exact_sum(usage.tool_cost for usage in usages))
        costs[None] = price_together((part, None) for part, place in self if place is None)
        return costs

    @cached_property
    def usage(self) -> tuple[Usage, ...]:
        """One for each of `problem.buckets`."""
        members: list[list[tuple[Part, Placement]]] = [[] for _ in self.problem.buckets]
        for part, place in self:
            if place:
                members[self.problem.bucket_index[place.period, place.machine]].append((part, place))
        buckets = zip(self.problem.buckets, members, strict=True)
        return tuple(usage_of(self.problem, bucket, parts) for bucket, parts in buckets)

    @cached_property
    def mounts(self) -> tuple[Mount, ...]:
        return tuple(mount for usage in self.usage for mount in usage.mounts)

    @cached_property
    def copies_used(self) -> Counter[str]:
        """Each tool's copies over all periods and machines."""
        return copies_used(self.usage)

    def copies(self, tool: Tool | str, period: int) -> int:
        """A tool's copies in one period, over all machines."""
        name = tool if isinstance(tool, str) else tool.name
        return sum(usage.copies.get(name, 0) for usage in self.usage if usage.bucket.period == period)

    @cached_property
    def starts(self) -> dict[str, float]:
        """When each made part starts, counted from the start of its period."""
        return {p.name: start for u in self.usage for p, start in zip(u.parts, u.starts, strict=True)}

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        """Every rule that the plan breaks. A valid plan has none."""
        problem = self.problem
        found = list(capacity_violations(problem, self.usage))
        for index, place in enumerate(self.placements):
            if index in problem.restricted or (place and place.period <= problem.frozen_periods):
                found += part_violations(problem, problem.parts[index], problem.pins[index], place)
        return tuple(found)

    def _unknown_choices(self) -> Iterator[str]:
        for part, place in self:
            if place is None:
                if part.subcontract_cost is None:
                    yield f'Part "{part.name}" has no subcontract cost, so it cannot be subcontracted.'
            elif (place.period, place.machine) not in self.problem.bucket_index:
                where = self.problem.place_name(place.period, place.machine)
                yield f'Part "{part.name}": there is no {where}.'
            elif part.speed(place.time) is None:
                yield f'Part "{part.name}": {place.time} is not one of its times.'

"""The exact price of moving one part while every other stays, and the rules that the move would break."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from fmsplan.analysis.wording import costs_words, duration
from fmsplan.exact_numbers import decimal, plain
from fmsplan.plan import Plan, Usage
from fmsplan.plan.costs import price
from fmsplan.plan.rules import lot_violations
from fmsplan.problem import Part, Placement
from fmsplan.wording import counted, listed

_TOOLS_NAMED = 3


@dataclass(frozen=True)
class Blocker:
    """A rule that stands in the way. `short` is the time, slots or copies of `tool` that are missing."""

    rule: Literal["time", "slots", "stock", "pin", "machine", "frozen"]
    text: str
    short: float = 0
    tool: str | None = None


@dataclass(frozen=True)
class Alternative:
    """The plan with one part placed otherwise. A `placement` of None is the subcontractor."""

    placement: Placement | None
    extra_cost: float
    """How much more the whole plan would cost, tool copies included."""
    extra_copies: int
    """How many more tool copies the whole plan would use."""
    blockers: tuple[Blocker, ...] = ()
    current: bool = False
    """Whether this is what the plan does."""

    @property
    def text(self) -> str:
        """What blocks it, or else what it costs: `12 minutes short and 2 slots short`, `costs 40 more`."""
        if self.current:
            return "as planned" + (f", but {self.obstacles}" if self.blockers else "")
        return self.obstacles or costs_words(self.extra_cost)

    @property
    def obstacles(self) -> str:
        """The blockers in one phrase, with several tools named together."""
        texts = [blocker.text for blocker in self.blockers]
        tools = [f'"{blocker.tool}"' for blocker in self.blockers if blocker.tool]
        if len(tools) > 1:
            del texts[-len(tools) :]
            if len(tools) > _TOOLS_NAMED + 1:
                tools[_TOOLS_NAMED:] = [f"{len(tools) - _TOOLS_NAMED} more"]
            texts.append(f"tools {listed(tools, most=None)} are out of stock")
        return ", ".join(texts)


class Pricer:
    """Prices one part's places from the plan's usage, so that the work does not grow with the other parts."""

    def __init__(self, plan: Plan, part: Part) -> None:
        self.problem = problem = plan.problem
        self.part = part
        self.place = place = plan.placement(part.name)
        self.lot = problem.lots_of(part.name)[0]
        self.pin = self.lot.pin
        self._plan = plan
        self._tools = [problem.tool(name) for name in part.tools]
        self._loads: dict[int, dict[str, int]] = {}
        self._home = problem.bucket_index[place.period, place.machine] if place else None
        self._own_time = self._time(place) if place else 0
        self._freed = self._copies_added(self._home, self._own_time) if self._home is not None else {}
        self._cost_now = self._cost(place, self._freed)

    def alternative(self, place: Placement | None) -> Alternative:
        added: dict[str, int] = {}
        blockers = list(self._rule_blockers(place))
        if place:
            bucket = self.problem.bucket_index[place.period, place.machine]
            added = self._copies_added(bucket, self._time(place))
            blockers += self._capacity_blockers(bucket, self._time(place), added)
        extra_cost = plain(self._cost(place, added) - self._cost_now)
        extra_copies = sum(added.values()) - sum(self._freed.values())
        return Alternative(place, extra_cost, extra_copies, tuple(blockers), current=place == self.place)

    def _time(self, place: Placement) -> int:
        return self.problem.milliseconds(place.time) * self.part.quantity

    def _cost(self, place: Placement | None, copies: dict[str, int]) -> Decimal:
        tools = (decimal(t.cost_in(place.period)) * copies[t.name] for t in self._tools if place)
        return sum(tools, decimal(price(self.lot, place).total))

    def _copies_added(self, bucket: int, time: int) -> dict[str, int]:
        """The copies that the part adds to a bucket that holds only the other parts."""
        if bucket not in self._loads:
            self._loads[bucket] = self._others_loads(self._plan.usage[bucket], bucket == self._home)
        added = {}
        for tool in self._tools:
            load, life = self._loads[bucket].get(tool.name, 0), self.problem.milliseconds(tool.life)
            added[tool.name] = -(-(load + time) // life) + -load // life
        return added

    def _others_loads(self, usage: Usage, is_home: bool) -> dict[str, int]:
        needed, own = set(self.part.tools), self._own_time if is_home else 0
        mounts = (mount for mount in usage.mounts if mount.tool.name in needed)
        return {mount.tool.name: self.problem.milliseconds(mount.load) - own for mount in mounts}

    def _capacity_blockers(self, bucket: int, time: int, added: dict[str, int]) -> Iterator[Blocker]:
        problem, usage = self.problem, self._plan.usage[bucket]
        time += problem.milliseconds(usage.time)
        slots = usage.slots + sum(tool.slots * added[tool.name] for tool in self._tools)
        if bucket == self._home:
            time -= self._own_time
            slots -= sum(tool.slots * self._freed[tool.name] for tool in self._tools)
        if (short := time - problem.milliseconds(usage.bucket.time_capacity)) > 0:
            yield Blocker(
                "time", f"{duration(problem, problem.time_of(short))} short", problem.time_of(short)
            )
        if (short := slots - usage.bucket.slot_capacity) > 0:
            yield Blocker("slots", f"{counted(short, 'slot')} short", short)
        for tool in self._tools:
            used = self._plan.copies_used[tool.name] - self._freed.get(tool.name, 0) + added[tool.name]
            if (short := used - tool.copies) > 0:
                text = f'tool "{tool.name}" is out of stock' + (
                    f" ({short:,} copies short)" if short > 1 else ""
                )
                yield Blocker("stock", text, short, tool.name)

    def _rule_blockers(self, place: Placement | None) -> Iterator[Blocker]:
        part = self.part
        broken = {violation.rule for violation in lot_violations(self.lot, place)}
        if "machine" in broken:
            yield Blocker("machine", "this machine cannot make it")
        if "frozen" in broken:
            yield Blocker("frozen", "the period is frozen")
        if "pin" not in broken:
            return
        if place is None and part.must_make:
            yield Blocker("pin", "it must be made in the shop")
        elif any(
            violation.rule == "pin" for violation in lot_violations(replace(self.lot, pin=part.pin), place)
        ):
            yield Blocker("pin", "against its pin")
        else:
            yield Blocker("frozen", "it is in a frozen period")

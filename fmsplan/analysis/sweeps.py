"""The cost of a problem over a grid of time and slot capacities."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import TypeVar

from fmsplan.analysis.budget import Budget
from fmsplan.errors import InputError, NoPlanError
from fmsplan.exact_numbers import decimal, plain
from fmsplan.plan import Plan
from fmsplan.problem import Problem
from fmsplan.problem.record import number_fault
from fmsplan.result import Result
from fmsplan.solvers import Progress, Stop

MOST_POINTS = 2_500
# A run that is shorter than this spends most of its time being set up, so one visit does better than two.
_SECONDS_A_PART = 0.0003

_Point = tuple[float, int]
_Capacity = TypeVar("_Capacity", float, int)


@dataclass(frozen=True)
class SweepPoint:
    """The cheapest plan that the sweep found to fit these capacities."""

    time_capacity: float
    slot_capacity: int
    cost: float | None
    """None where no plan was found that meets the pins."""
    searched: bool
    """False where the sweep ended before its turn. It then has another point's plan, if one fits."""
    _found: Result | None = field(repr=False, compare=False)

    @cached_property
    def result(self) -> Result | None:
        """The plan, of the problem with this point's capacities."""
        if self._found is None:
            return None
        plan = self._found.plan
        problem = plan.problem.replace(time_capacity=self.time_capacity, slot_capacity=self.slot_capacity)
        return replace(self._found, plan=Plan(problem, plan.placements))


def sweep(
    problem: Problem,
    times: Iterable[float],
    slots: Iterable[int],
    *,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    start: Plan | None = None,
    stop: Stop | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> list[SweepPoint]:
    """Plan at every pair of a time and a slot capacity, listed by rising time and then slots.

    Every point gets the cheapest of all plans found that fit it, so more capacity never costs more.
    The time limit is for the whole sweep, 30 s unless given; `iterations` is for each run.
    After `stop` or Ctrl-C the points are returned as they stand.
    """
    grid = _Grid(problem, sorted(set(times)), sorted(set(slots)))
    budget = Budget(
        2 * len(grid.points),
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        threads=threads,
        stop=stop,
        progress=progress,
    )
    if start is not None and start.problem == problem and not start.violations:
        grid.offer(Result(start, method=method))
    # On the way up a neighbour's plan fits as it is. On the way down, what was learned later is cut to fit.
    visits = [(point, False) for point in grid.points]
    if (share := budget.share()) is None or share >= _SECONDS_A_PART * len(problem.parts):
        visits += [(point, True) for point in reversed(grid.points)]
    budget.runs = len(visits)
    with suppress(KeyboardInterrupt):
        for point, down in visits:
            if budget.over and grid.searched:
                break
            if grid.is_settled(point):
                budget.skip()
            else:
                grid.search(point, budget, (down and grid.plan_above(point)) or grid.plan(point) or start)
    return [grid.answer(point) for point in grid.points]


def steps(first: float, last: float, step: float) -> list[float]:
    """The values from `first` to `last`, both included, in exact steps. The last step may be shorter."""
    faults = [number_fault(first), number_fault(last), number_fault(step, positive=True)]
    if any(faults):
        raise InputError(
            f"A range's {n} {f}." for n, f in zip(("start", "end", "step"), faults, strict=True) if f
        )
    if last < first:
        raise InputError([f"A range must rise, but {last} is below {first}."])
    if (whole_steps := int((decimal(last) - decimal(first)) / decimal(step))) >= MOST_POINTS:
        raise InputError([f"A sweep has at most {MOST_POINTS:,} points. Take larger steps."])
    values = [plain(decimal(first) + decimal(step) * number) for number in range(whole_steps + 1)]
    return values if values[-1] == last else [*values, plain(last)]


class _Grid:
    """The best plan and bound so far at each point."""

    def __init__(self, problem: Problem, times: list[float], slots: list[int]) -> None:
        if not 0 < len(times) * len(slots) <= MOST_POINTS:
            raise InputError(
                [f"A sweep has from 1 to {MOST_POINTS:,} points, not {len(times) * len(slots):,}."]
            )
        self.points = list(product(times, slots))
        self.searched: set[_Point] = set()
        self._problem = problem
        self._best: dict[_Point, Result] = {}
        self._bounds: dict[_Point, float] = {}
        self._impossible: set[_Point] = set()
        shop = problem.replace(parts=(), tools=())
        self._time_room = {
            time: [shop.milliseconds(b.time_capacity) for b in shop.replace(time_capacity=time).buckets]
            for time in times
        }
        self._slot_room = {s: [b.slot_capacity for b in shop.replace(slot_capacity=s).buckets] for s in slots}

    def plan(self, point: _Point) -> Plan | None:
        return self._best[point].plan if point in self._best else None

    def plan_above(self, point: _Point) -> Plan | None:
        """The plan of the next larger point on either axis; of those two, the nearer in cost."""
        time, slots = point
        above = (
            (next((t for t in self._time_room if t > time), None), slots),
            (time, next((s for s in self._slot_room if s > slots), None)),
        )
        found = [result for other, result in self._best.items() if other in above]
        return max(found, key=lambda result: result.cost).plan if found else None

    def is_settled(self, point: _Point) -> bool:
        proven = point in self._best and self._bounds.get(point, -1) >= self._best[point].cost
        return proven or point in self._impossible

    def search(self, point: _Point, budget: Budget, start: Plan | None) -> None:
        self.searched.add(point)
        time, slots = point
        smaller = [(t, s) for t, s in self.points if t <= time and s <= slots]
        try:
            result = budget.solve(self._problem.replace(time_capacity=time, slot_capacity=slots), start)
        except NoPlanError as error:
            self._impossible.update(smaller if error.proven else ())
            return
        self.offer(result)
        # Less capacity allows no cheaper plan, so a bound holds there too.
        if result.bound is not None:
            self._bounds |= {other: max(result.bound, self._bounds.get(other, 0)) for other in smaller}

    def offer(self, result: Result) -> None:
        """Give the plan to every point where it fits and is the cheapest yet."""
        times = [self._problem.milliseconds(usage.time) for usage in result.plan.usage]
        slots = [usage.slots for usage in result.plan.usage]
        for point in product(_roomy_enough(self._time_room, times), _roomy_enough(self._slot_room, slots)):
            if point not in self._best or result.cost < self._best[point].cost:
                self._best[point] = result

    def answer(self, point: _Point) -> SweepPoint:
        found = self._best.get(point)
        found = found and replace(found, bound=self._bounds.get(point))
        searched = point in self.searched or self.is_settled(point)
        return SweepPoint(*point, found.cost if found else None, searched, found)


def _roomy_enough(rooms: dict[_Capacity, list[int]], used: list[int]) -> list[_Capacity]:
    return [key for key, room in rooms.items() if all(u <= r for u, r in zip(used, room, strict=True))]

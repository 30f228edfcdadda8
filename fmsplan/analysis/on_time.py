"""The price of making one part on time, and the parts that give way to it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from fmsplan.analysis.budget import Budget
from fmsplan.analysis.comparison import Change, compare
from fmsplan.analysis.explanation import find_part
from fmsplan.analysis.window import cut_out, periods_around
from fmsplan.errors import InputError, NoPlanError
from fmsplan.exact_numbers import exact_sum
from fmsplan.plan import Plan
from fmsplan.problem import Part, Problem
from fmsplan.result import Result
from fmsplan.solvers import Progress, Stop

_TIME_LIMIT = 4.0
# Of an average part's cost. With no change cost, dozens of parts trade places for next to nothing.
_CHANGE_COST_SHARE = 0.03


@dataclass(frozen=True)
class OnTime:
    """A plan with one part pinned to its due period."""

    result: Result = field(repr=False)
    price: float
    """What it costs more than the best plan found without the pin."""
    saved_anyway: float
    """What the search saved without the pin. The total cost changes by the price less this."""
    changes: tuple[Change, ...]
    """The other parts that give way."""


def why_never_on_time(problem: Problem, part: Part) -> str | None:
    """Why no pin can make the part on time, if its due period cannot be planned."""
    if part.due_period < 1:
        return "It was due before the first period."
    if part.due_period > problem.periods:
        return "It is due after the last period. Plan more periods to make it on time."
    if part.due_period <= problem.frozen_periods:
        return "Its due period is frozen. Freeze fewer periods, or pin it there to overrule that."
    return None


def make_on_time(
    plan: Plan,
    part: str,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    change_cost: float | None = None,
    stop: Stop | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> OnTime:
    """Replan with the part pinned to its due period, after the same effort without the pin.

    In a large shop only the periods near that one are replanned, unless that gives no plan. Otherwise the
    search's gains elsewhere would hide the price. Unless they are given, the time limit is 4 s and the
    change cost 3% of an average part's cost.

    Raises `InputError` if the due period cannot be planned, and `NoPlanError` like `solve`.
    """
    problem, wanted = plan.problem, find_part(plan.problem, part)
    if reason := why_never_on_time(problem, wanted):
        raise InputError([f'Part "{part}" cannot be made on time. {reason}'])
    pin = wanted.pin.replace(period=wanted.due_period, subcontract=False)
    budget = Budget(
        2,
        method=method,
        time_limit=_TIME_LIMIT if time_limit is None and iterations is None else time_limit,
        iterations=iterations,
        seed=seed,
        threads=threads,
        stop=stop,
        progress=progress,
    )
    seconds = budget.share()
    if change_cost is None:
        change_cost = round(_CHANGE_COST_SHARE * plan.costs.total / len(problem.parts), 2)

    def replan(asked: Problem, start: Plan) -> Plan:
        return _keeping_speeds(start, budget.solve(asked, start, seconds, change_cost).plan, change_cost)

    def without_and_with_pin(start: Plan) -> tuple[Plan, Plan]:
        unpinned = replan(start.problem, start)
        return unpinned, replan(start.problem.replace_part(part, pin=pin), unpinned)

    before = plan if plan.violations else cut_out(plan, periods_around(plan, wanted))
    try:
        unpinned, on_time = without_and_with_pin(before)
    except NoPlanError:
        if before is plan:
            raise
        before = plan
        unpinned, on_time = without_and_with_pin(before)
    # A plan with the pin is also a plan without it, unless the part was pinned elsewhere.
    rivals = (before, unpinned, Plan(before.problem, on_time.placements))
    without = min(rival.costs.total for rival in rivals if not rival.violations)
    whole = plan.moved({each.name: place for each, place in on_time})
    return OnTime(
        Result(
            Plan(problem.replace_part(part, pin=pin), whole.placements), method=method, seconds=budget.seconds
        ),
        price=exact_sum((on_time.costs.total, -without)),
        saved_anyway=exact_sum((before.costs.total, -without)),
        changes=tuple(change for change in compare(unpinned, on_time).changes if change.part != part),
    )


def _keeping_speeds(before: Plan, after: Plan, change_cost: float) -> Plan:
    """`after` with the old speeds wherever no part came or went, if the new ones save too little."""
    same_parts = [
        [part.name for part in new.parts]
        for old, new in zip(before.usage, after.usage, strict=True)
        if {part.name for part in old.parts} == {part.name for part in new.parts}
    ]
    old_places = {
        name: before.placement(name)
        for names in same_parts
        for name in names
        if before.placement(name) != after.placement(name)
    }
    calmer = after.moved(old_places) if old_places else after
    too_dear = calmer.costs.total - after.costs.total > change_cost * len(old_places)
    return after if calmer.violations or too_dear else calmer

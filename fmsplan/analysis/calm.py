"""Replanning that changes as little as pays."""

from dataclasses import KW_ONLY, dataclass, field
from typing import Unpack

from fmsplan.analysis.budget import Budget, Limits
from fmsplan.analysis.comparison import compare
from fmsplan.analysis.trial import Trial
from fmsplan.errors import NoPlanError
from fmsplan.plan import Plan
from fmsplan.plan.rules import lot_violations
from fmsplan.problem import Lot, Placement, Problem
from fmsplan.result import Result

TOLERANCE = 0.009
"""How much dearer than the free run's plan a calm one may be."""
_RUNS = 4
# The first change cost tried is what this many changes would have to share the tolerance.
_FIRST_CHANGES = 6
_STEP = 3


@dataclass(frozen=True)
class CalmResult(Result):
    """A calm plan, with the bound of a run that was free to change everything."""

    _: KW_ONLY
    afresh: Result = field(repr=False)
    """The cheapest plan that was found, however much it changes."""


def replan_calmly(
    problem: Problem,
    start: Plan,
    *,
    change_cost: float | None = None,
    method: str = "auto",
    seed: int = 0,
    **limits: Unpack[Limits],
) -> CalmResult:
    """Of the plans found within 1% of a free run's cost, the one that changes the fewest orders of `start`.

    The free run gives the bound. The other runs try change costs, unless one is given: its plan is then
    the answer, whatever it costs. The time limit is 10 s unless given. Raises `NoPlanError` like `solve`.
    """
    budget = Budget(problem, _RUNS if change_cost is None else 2, method, seed, limits, 10)
    free = budget.solve(problem, start)
    plans, homes = [free.plan], _homes(problem, start)
    charge = TOLERANCE * free.cost / _FIRST_CHANGES if change_cost is None else change_cost
    low, high = 0.0, 0.0
    budget.method = "search" if method == "auto" else method
    for _ in range(budget.runs - 1):
        if budget.stopped or not charge:
            break
        try:
            found = budget.solve(problem, start, None, round(charge, 2) or 0.01).plan
        except NoPlanError:
            continue
        plans.append(found)
        if _is_within(found, min(plans, key=lambda plan: plan.rank)):
            low = charge
            if not compare(start, found).moved:
                break
        else:
            high = charge
        charge = (low * high) ** 0.5 if low and high else low * _STEP if low else high / _STEP
    best = min(plans, key=lambda plan: plan.rank)
    if change_cost is None:
        limit = best.costs.total * (1 + TOLERANCE)
        near = sorted((p for p in plans if _is_within(p, best)), key=lambda p: _unrest(start, p))[:2]
        calm = min((_settled(p, homes, limit - p.costs.total) for p in near), key=lambda p: _unrest(start, p))
    else:
        calm = _settled(plans[-1], homes, float("inf"), change_cost)
    best = min(best, calm, key=lambda plan: plan.rank)
    return CalmResult(
        calm,
        method=method,
        bound=_bound(free, calm),
        seconds=budget.seconds,
        afresh=Result(best, method=method, bound=_bound(free, best), seconds=budget.seconds),
    )


def _bound(free: Result, plan: Plan) -> float | None:
    return None if free.bound is None or plan.left_out else min(free.bound, plan.costs.total)


def _is_within(plan: Plan, best: Plan) -> bool:
    return plan.rank <= (best.rank[0], best.costs.total * (1 + TOLERANCE))


def _unrest(start: Plan, plan: Plan) -> tuple[int, float]:
    return len(compare(start, plan).changes), plan.costs.total


def _homes(problem: Problem, start: Plan) -> dict[int, Placement | None]:
    """By the index of each lot that could be as it was: its place in `start`."""
    shift, homes = problem.periods_since(start.problem), {}
    lots = {(lot.part.name, lot.number): lot for lot in problem.lots}
    for old, place in start.lots:
        lot = lots.get((old.part.name, old.number))
        if lot is None or old.index in start.waiting:
            continue
        home = place and Placement(place.period - shift, place.time, place.machine)
        if home is None:
            known = not lot.stays_undone and lot.part.subcontract_cost is not None
        else:
            known = (home.period, home.machine) in problem.bucket_index and bool(lot.part.speed(home.time))
        if known and not any(lot_violations(lot, home)):
            homes[lot.index] = home
    return homes


def _settled(
    plan: Plan, homes: dict[int, Placement | None], slack: float, most: float = float("inf")
) -> Plan:
    """With lots put back in place and speed: the cheapest first, for `slack` in all and `most` each."""
    problem, trial = plan.problem, Trial(plan)
    away = [problem.lots[index] for index, home in homes.items() if plan.placements[index] != home]
    steps: list[tuple[Lot, Placement | None]] = []
    left = slack
    while prices := [
        (price, lot.index)
        for lot in away
        if (price := _price(trial, lot, homes[lot.index])) <= min(left, most) and price < float("inf")
    ]:
        for _, index in sorted(prices):
            lot = problem.lots[index]
            if (price := _price(trial, lot, homes[index])) <= min(left, most) and price < float("inf"):
                trial.move(lot, homes[index])
                steps.append((lot, homes[index]))
                left -= price
        away = [lot for lot in away if trial.places[lot.index] != homes[lot.index]]
    # Where tools stay mounted those prices were estimates.
    while steps:
        settled = plan.moved({lot.key: home for lot, home in steps})
        if not settled.violations and settled.costs.total <= plan.costs.total + slack:
            return settled
        steps = steps[: len(steps) // 2]
    return plan


def _price(trial: Trial, lot: Lot, home: Placement | None) -> float:
    """Of putting one lot back. Infinite if there is no room."""
    now = trial.places[lot.index]
    if (
        home
        and not (now and trial.at(now) == trial.at(home))
        and trial.spare_time(trial.at(home)) < lot.milliseconds(home.time)
    ):
        return float("inf")
    trial.move(lot, None)
    blocked = home is not None and trial.lacks(lot, home)
    price = float("inf") if blocked else float(trial.adding(lot, home).cost - trial.adding(lot, now).cost)
    trial.move(lot, now)
    return price

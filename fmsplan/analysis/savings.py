"""What one more hour, slot or tool copy would save."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

from fmsplan.analysis.budget import Budget
from fmsplan.errors import InputError
from fmsplan.exact_numbers import MILLISECONDS, exact_sum
from fmsplan.plan import Plan
from fmsplan.problem import Machine, Problem
from fmsplan.result import Result
from fmsplan.solvers import Progress, Stop

Resource = Literal["time", "slots", "stock"]

_ROUNDS = 2
_MOST_MACHINES = 6


@dataclass(frozen=True)
class Saving:
    """One more hour or slot per period, on `machine` if there are any, or one more copy of `tool`."""

    resource: Resource
    machine: str | None
    tool: str | None
    saving: float
    result: Result = field(repr=False)
    """The plan that saves it, of the problem with the extra."""

    @property
    def text(self) -> str:
        if self.tool is not None:
            return f'One more copy of tool "{self.tool}"'
        on = "" if self.machine is None else f' on machine "{self.machine}"'
        return f"One more {'hour' if self.resource == 'time' else 'slot'} per period{on}"


@dataclass(frozen=True)
class Ranking:
    """The savings, the largest first, each counted from `baseline`."""

    baseline: Result = field(repr=False)
    """The best plan found for the unchanged problem. It may be cheaper than the plan that was given."""
    savings: tuple[Saving, ...]


@dataclass(frozen=True)
class _Extra:
    resource: Resource
    problem: Problem
    machine: str | None = None
    tool: str | None = None


def rank_savings(
    plan: Plan,
    *,
    tools: int = 4,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    stop: Stop | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Ranking:
    """Replan with one more hour, one more slot, and one more copy of each of the scarcest `tools`.

    After each such run the unchanged problem gets a run of the same length, going on from the plan just
    found. What the search would have found anyway thus lowers the baseline, and is not counted as saved.
    The time limit is for all runs together, 30 s unless given. After `stop`, untried extras are left out.
    """
    if plan.violations:
        raise InputError([f"The plan breaks a rule, so replan it first. {plan.violations[0]}"])
    extras = [*_more_capacity(plan), *_more_stock(plan, tools)]
    budget = Budget(
        2 * _ROUNDS * len(extras),
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        threads=threads,
        stop=stop,
        progress=progress,
    )
    baseline = Result(plan, method=method)
    found: dict[int, Result] = {}
    with suppress(KeyboardInterrupt):
        for index, extra in [*enumerate(extras)] * _ROUNDS:
            if budget.over:
                break
            seconds, known = budget.share(), _best_for(extra.problem, found.get(index), baseline)
            richer = budget.improve(known, known.plan, seconds)
            if baseline.status == "optimal":
                budget.skip()
            else:
                baseline = budget.improve(_best_for(plan.problem, baseline, richer), richer.plan, seconds)
            # A control run that Stop cut short has not had the same effort.
            if not budget.stopped:
                found[index] = richer
    savings = (_saving(extras[index], result, baseline) for index, result in found.items())
    return Ranking(baseline, tuple(sorted(savings, key=lambda each: -each.saving)))


def _best_for(problem: Problem, own: Result | None, other: Result) -> Result:
    """The problem's own result, or a result for other capacities if that is cheaper and fits."""
    if own and own.cost <= other.cost:
        return own
    borrowed = Result(Plan(problem, other.plan.placements), method=other.method)
    return own if own and borrowed.plan.violations else borrowed


def _saving(extra: _Extra, result: Result, baseline: Result) -> Saving:
    result = _best_for(extra.problem, result, baseline)
    return Saving(extra.resource, extra.machine, extra.tool, exact_sum((baseline.cost, -result.cost)), result)


def _more_capacity(plan: Plan) -> Iterator[_Extra]:
    """As with the sliders, a period that the calendar sets keeps its capacity."""
    problem = plan.problem

    def plus_an_hour(time: float) -> float:
        return problem.time_of(problem.milliseconds(time) + MILLISECONDS["hours"])

    if not problem.machines:
        yield _Extra("time", problem.replace(time_capacity=plus_an_hour(problem.time_capacity)))
        yield _Extra("slots", problem.replace(slot_capacity=problem.slot_capacity + 1))
    for machine in _busiest_machines(plan):
        more: dict[Resource, Machine] = {
            "time": machine.replace(time_capacity=plus_an_hour(machine.time_capacity)),
            "slots": machine.replace(slot_capacity=machine.slot_capacity + 1),
        }
        for resource, richer in more.items():
            machines = [richer if each is machine else each for each in problem.scaled_machines]
            yield _Extra(resource, problem.replace(machines=machines), machine=machine.name)


def _busiest_machines(plan: Plan) -> list[Machine]:
    fullness: dict[str | None, float] = defaultdict(float)
    for usage in plan.usage:
        bucket = usage.bucket
        shares = usage.time / (bucket.time_capacity or 1), usage.slots / (bucket.slot_capacity or 1)
        fullness[bucket.machine] += max(shares)
    return sorted(plan.problem.scaled_machines, key=lambda m: -fullness[m.name])[:_MOST_MACHINES]


def _more_stock(plan: Plan, most: int) -> Iterator[_Extra]:
    """Of the tools that a part is short of, those whose parts cost the most above their least."""
    problem = plan.problem
    at_stake: dict[str, float] = defaultdict(float)
    for (part, place), costs in zip(plan, plan.part_costs, strict=True):
        time = problem.milliseconds(part.useful_speeds[-1].time) * part.quantity
        short = []
        for tool in map(problem.tool, part.tools):
            needed = 1 if place else -(-time // problem.milliseconds(tool.life))
            if plan.copies_used[tool.name] + needed > tool.copies:
                short.append(tool.name)
        # A part that lacks several tools is the less likely to be helped by one of them.
        for name in short:
            at_stake[name] += max(0, costs.total - part.for_order(part.usual_speed.cost)) / len(short)
    for name in sorted(at_stake, key=lambda name: -at_stake[name])[:most]:
        tools = [
            tool.replace(copies=tool.copies + 1) if tool.name == name else tool for tool in problem.tools
        ]
        yield _Extra("stock", problem.replace(tools=tools), tool=name)

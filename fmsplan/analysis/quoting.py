"""What a new order would cost for each date, and who would give way to it."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cached_property
from itertools import count
from math import prod
from typing import Any, NamedTuple, Unpack

from fmsplan.analysis.budget import Budget, Limits
from fmsplan.analysis.comparison import compare
from fmsplan.analysis.explanation import did_you_mean
from fmsplan.analysis.limiting import is_about_a_customer
from fmsplan.analysis.needed import needed_moves
from fmsplan.analysis.phrases import quoted
from fmsplan.analysis.savings import require_sound
from fmsplan.analysis.trial import Trial
from fmsplan.analysis.week.corrections import ADDED
from fmsplan.errors import InputError, NoPlanError
from fmsplan.exact_numbers import exact_sum, plain
from fmsplan.plan import Plan
from fmsplan.problem import Part, Pin, Placement, Problem
from fmsplan.problem.record import Extra, number_fault
from fmsplan.result import Result

QUOTE_SECONDS = 10.0
# Of an average lot's cost: what moving another order must save for the new one.
_CHANGE_COST_SHARE = 0.02
_DESCRIPTION = re.compile(r"descr|bezeichn|benennung|text|name", re.IGNORECASE)


class _Way(NamedTuple):
    """A plan with the new order."""

    plan: Plan
    extra_cost: float
    moved: tuple[str, ...]
    late: tuple[str, ...]
    outside: tuple[str, ...]
    ready: int
    """The period in which the new order's last lot is made."""


@dataclass(frozen=True)
class Offer:
    """The new order, made in the shop by `period`."""

    period: int
    extra_cost: float | None
    """What the plan's cost rises by. None if no way was found."""
    moved: tuple[str, ...]
    """The orders that leave their place."""
    late: tuple[str, ...]
    """The orders that become late, or later."""
    outside: tuple[str, ...]
    """Those of `moved` that go to the subcontractor."""
    order: str
    """The new order's name."""
    _plan: Plan | None = field(repr=False, compare=False)

    @cached_property
    def result(self) -> Result | None:
        """The plan to go on with if the offer is accepted. The new order is a rush order in it."""
        if self._plan is None:
            return None
        problem = self._plan.problem
        problem = problem.replace_part(self.order, **_due(problem, self.period))
        return Result(Plan(problem, self._plan.placements, magazines=self._plan.magazines), method="quote")


def quote(
    plan: Plan,
    item: str,
    quantity: int,
    *,
    name: str | None = None,
    method: str = "search",
    seed: int = 0,
    **limits: Unpack[Limits],
) -> list[Offer]:
    """An offer for each period. `item` is an item's number or description, or a part to copy.

    Other orders move only to make room, so what a search would gain anyway is no part of the price, and none
    of them is left without a place. The time limit is for all periods together, 10 s unless given.
    Raises `InputError` for an unknown item, or a plan that breaks a rule.
    """
    problem, order = plan.problem, new_order(plan, item, quantity, name)
    first = problem.frozen_periods + 1
    dates = [
        p
        for p in range(first, problem.periods + 1)
        if any(b.time_capacity for b in problem.buckets if b.period == p)
    ]
    budget = Budget(problem, max(1, len(dates)), method, seed, limits, QUOTE_SECONDS)
    change_cost = round(_CHANGE_COST_SHARE * plan.costs.total / max(1, len(problem.lots)), 2) or 0.01
    ways: list[_Way] = []

    def merit(way: _Way) -> tuple[float, int]:
        return way.extra_cost + change_cost * len(way.moved), way.ready

    with suppress(KeyboardInterrupt):
        # From the last date backwards: a way that is ready early serves all the dates in between.
        for period in reversed(dates):
            if budget.stopped or any(way.ready <= period for way in ways[-1:]):
                budget.skip()
                continue
            asked = problem.replace(parts=[*problem.parts, order.replace(**_due(problem, period))])
            fitted = _fitted_in(plan, asked)
            found = [_way(plan, fitted)] if fitted else []
            try:
                if not (budget.over and ways):
                    searched = budget.solve(asked, fitted or plan, None, change_cost).plan
                    found.append(
                        _way(plan, needed_moves(plan, searched, range(len(problem.lots), len(asked.lots))))
                    )
            except NoPlanError as error:
                if error.proven:
                    break
            ways += sorted(filter(None, found), key=merit)[:1]
    offers, best = [], None
    for period in range(1, problem.periods + 1):
        for way in (way for way in ways if way.ready == period):
            if best is None or (way.extra_cost <= best.extra_cost and merit(way) < merit(best)):
                best = way
        figures = (best.extra_cost, best.moved, best.late, best.outside) if best else (None, (), (), ())
        offers.append(Offer(period, *figures, order.name, best and best.plan))
    return offers


def quotable(problem: Problem) -> dict[str, str]:
    """What can be quoted, each with its description: the items, and the parts that have none."""
    extras: dict[str, Extra] = {item.name: item.extra for item in problem.items}
    for part in problem.parts:
        extras[part.item or part.name] = (*extras.get(part.item or part.name, ()), *part.extra)
    return {key: " ".join(filter(None, (key, _description(extra)))) for key, extra in extras.items()}


def new_order(plan: Plan, item: str, quantity: int, name: str | None = None) -> Part:
    """The order to be quoted, with its item's own columns, due in the last period. Raises `InputError`."""
    problem = plan.problem
    if fault := number_fault(quantity, least=1, whole=True):
        raise InputError([f"The quantity {fault}."])
    model = _model(problem, str(item).strip())
    if name in problem.part_index:
        raise InputError([f'There is already an order "{name}". Choose another name.'])
    require_sound(plan)
    names = (f"Quote {number}" for number in count(1))
    order = model.replace(
        name=name or next(each for each in names if each not in problem.part_index),
        quantity=int(quantity),
        earliness_cost=0,
        release_period=None,
        release_date=None,
        pin=Pin(),
        lot_pins=(),
        rush=True,
        corrected=(ADDED,),
        **_due(problem, problem.periods),
    )
    if order.subcontract_cost is None and problem.shop.subcontracting:
        order = order.replace(must_make=problem.shop.subcontract_percent is None)
    return order


def _model(problem: Problem, wanted: str) -> Part:
    key = _key(problem, wanted)
    orders = [part for part in problem.parts if part.item == key]
    item = next((item for item in problem.items if item.name == key), None)
    if item and item.speeds:
        own = dict(_common(orders)) | dict(item.extra)
        return item.order(key, due_period=1, extra=tuple(own.items()))
    orders = orders or ([problem.part(key)] if key in problem.part_index else [])
    if not orders:
        raise InputError([f'Item "{key}" has no time, so it cannot be quoted. Give it one in Items.'])
    return orders[-1].replace(extra=_common(orders))


def _key(problem: Problem, wanted: str) -> str:
    labels = quotable(problem)
    if wanted in labels or wanted in problem.part_index:
        return wanted
    text = wanted.casefold()
    names = {
        key: (key.casefold(), label.casefold(), label[len(key) + 1 :].casefold())
        for key, label in labels.items()
    }
    exact = [key for key, own in names.items() if text and text in own]
    exact = exact or [name for name in problem.part_index if name.casefold() == text]
    # Whole words only, since "A1" does not mean item A17.
    words = re.compile(rf"(?<!\w){re.escape(text)}(?!\w)")
    found = exact or [key for key, own in names.items() if text and words.search(own[2])]
    if len(found) > 1:
        raise InputError(
            [f'"{wanted}" could mean {quoted((labels[key] for key in found), 6)}. Give the number.']
        )
    if not found:
        known = [*labels, *(label[len(key) + 1 :] for key, label in labels.items()), *problem.part_index]
        raise InputError([f'There is no item or part "{wanted}".{did_you_mean(wanted, filter(None, known))}'])
    return found[0]


def _common(orders: list[Part]) -> Extra:
    """The carried columns that are the item's, and not one order's."""
    extras = [set(order.extra) for order in orders]
    own = (pair for order in orders[-1:] for pair in order.extra if all(pair in extra for extra in extras))
    return tuple(pair for pair in own if not is_about_a_customer(pair[0]))


def _description(extra: Extra) -> str:
    likely = (
        str(value)
        for header, value in extra
        if _DESCRIPTION.search(header) and not is_about_a_customer(header)
    )
    return next(likely, "")


def _due(problem: Problem, period: int) -> dict[str, Any]:
    day = problem.period_start(period)
    return {"due_period": period, "due_date": day and day + timedelta(problem.period_length - 1)}


def _fitted_in(plan: Plan, asked: Problem) -> Plan | None:
    """With each new lot in the cheapest place that has room as the plan stands."""
    lots = asked.lots[len(plan.placements) :]
    waiting = plan.waiting | {lot.index for lot in lots}
    trial = Trial(
        Plan(asked, (*plan.placements, *[None] * len(lots)), magazines=plan.magazines, waiting=waiting)
    )
    for lot in lots:
        every = (Placement(b.period, speed.time, b.machine) for b in lot.places for speed in lot.speeds)
        roomy = (
            place for place in every if trial.spare_time(trial.at(place)) >= lot.milliseconds(place.time)
        )
        if not (free := [place for place in roomy if not trial.lacks(lot, place)]):
            return None
        trial.move(lot, min(free, key=lambda place: trial.adding(lot, place).cost))
    fitted = plan.on(asked, trial.places)
    return None if fitted.violations else fitted


def _way(before: Plan, after: Plan) -> _Way | None:
    """None if it takes another order's place for good, which has no price."""
    count, order = len(before.placements), after.problem.parts[-1].name
    if {lot.index for lot in after.left_out} - {lot.index for lot in before.left_out}:
        return None
    changes = [change for change in compare(before, after).moved if change.part != order]
    extra = exact_sum((after.costs.total, -before.costs.total))
    own = exact_sum(costs.total for costs in after.lot_costs[count:])
    if extra < own:
        # The moves also save something without the new order, and that is not its merit.
        without = after.on(before.problem, after.placements[:count])
        extra = max(
            own, extra, 0 if without.violations else exact_sum((after.costs.total, -without.costs.total))
        )
    return _Way(
        after,
        plain(round(extra, 6)),
        tuple(change.part for change in changes),
        tuple(change.part for change in changes if _is_later(before, after, change.part)),
        tuple(change.part for change in changes if change.kind == "subcontracted"),
        max(place.period for place in after.placements[count:] if place),
    )


def _is_later(before: Plan, after: Plan, name: str) -> bool:
    """Whether the order's last piece comes later after its due period, or more pieces come that late."""
    old, new = (
        [
            (late, lot.quantity)
            for lot, at in plan.lots_of(name)
            if at and (late := at.period - lot.part.due_period) > 0
        ]
        for plan in (before, after)
    )
    return max(new, default=(0,))[0] > max(old, default=(0,))[0] or sum(map(prod, new)) > sum(map(prod, old))

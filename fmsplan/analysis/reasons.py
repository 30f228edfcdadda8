"""The few sentences that sum up a part's alternatives."""

from collections.abc import Iterator, Sequence

from fmsplan.analysis.alternatives import Alternative, Pricer
from fmsplan.analysis.wording import duration, pin_words, place_words, sentence_case
from fmsplan.plan.costs import price
from fmsplan.plan.rules import capacity_violations
from fmsplan.plan.timing import is_sped_up
from fmsplan.plan.usage import usage_of
from fmsplan.problem import Placement
from fmsplan.wording import counted, money


def headline(pricer: Pricer) -> str:
    """What the plan does with the part, and what that costs."""
    problem, part, place = pricer.problem, pricer.part, pricer.place
    costs = price(pricer.lot, place)
    if place is None:
        return f'Part "{part.name}" is subcontracted, at a cost of {money(costs.subcontracting)}.'
    where = problem.place_name(place.period, place.machine)
    if not (late := place.period - part.due_period):
        return f'Part "{part.name}" is made on time, in {where}.'
    return (
        f'Part "{part.name}" is {counted(abs(late), "period")} {"late" if late > 0 else "early"}, '
        f"which costs {money(costs.earliness + costs.tardiness)}. "
        f"It is due in {problem.period_name(part.due_period)} and made in {where}."
    )


def reasons(pricer: Pricer, alternatives: Sequence[Alternative]) -> Iterator[str]:
    """Pins first, then the period, the speed, and any move that would be cheaper."""
    part, place, pin = pricer.part, pricer.place, pricer.pin
    yield from _pins(pricer)
    now = next(each for each in alternatives if each.current)
    if now.blockers:
        yield f"The plan breaks a rule here: {now.obstacles}."
    if place is None and not pin.subcontract:
        yield from _why_subcontracted(pricer, alternatives)
    if place and place.period != part.due_period and pin.period is None:
        yield from _why_not_when_due(pricer, alternatives)
        if place.period > part.due_period and alternatives[-1].placement is None and not pin.makes:
            yield f"Subcontracting it{_outcome(alternatives[-1])}."
    if place and is_sped_up(part, place) and pin.time is None:
        yield _why_sped_up(pricer, place)
    best = _cheapest_free(alternatives)
    if best and best.extra_cost < 0:
        yield (
            f"This plan can be improved: {place_words(pricer.problem, part, best.placement)}, {best.text}. "
            "Searching longer should find that."
        )


def _pins(pricer: Pricer) -> Iterator[str]:
    problem, part = pricer.problem, pricer.part
    if part.pin:
        yield f"It is pinned to {pin_words(problem, part, part.pin)}."
    if pricer.pin != part.pin and pricer.pin.period:
        yield f"{sentence_case(problem.period_name(pricer.pin.period))} is frozen, so it stays as it was."
    if part.must_make and not pricer.pin.makes:
        yield "It must be made in the shop."


def _why_subcontracted(pricer: Pricer, alternatives: Sequence[Alternative]) -> Iterator[str]:
    problem, part = pricer.problem, pricer.part
    if problem.frozen_periods >= problem.periods:
        yield "Every period is frozen."
        return
    if obstacle := _obstacle_even_alone(pricer):
        yield f"It fits in no period, even with the shop to itself. {obstacle}"
        return
    if (least := part.for_order(part.usual_speed.cost)) > price(pricer.lot, None).total:
        yield f"That is cheaper than making it, which costs at least {money(least)} before tools."
        return
    yield from _why_not_when_due(pricer, alternatives)
    best = _cheapest_free([each for each in alternatives if each.placement])
    if best is None or best.placement is None:
        yield "No period has room for it unless other parts give way."
    elif best.placement.period != part.due_period and best.extra_cost >= 0:
        where = problem.place_name(best.placement.period, best.placement.machine)
        yield f"The cheapest place with room is {where}, which {best.text}."


def _obstacle_even_alone(pricer: Pricer) -> str:
    """What stops the part in the roomiest place, if something stops it in every place."""
    problem, part = pricer.problem, pricer.part
    time = part.useful_speeds[-1].time
    sizes = {
        (bucket.time_capacity, bucket.slot_capacity): bucket
        for bucket in reversed(problem.buckets)
        if bucket.period > problem.frozen_periods and bucket.machine in (part.machines or [bucket.machine])
    }
    obstacle = ""
    for _, bucket in sorted(sizes.items()):
        alone = usage_of(problem, bucket, [(pricer.lot, Placement(bucket.period, time, bucket.machine))])
        if not (broken := list(capacity_violations(problem, [alone]))):
            return ""
        needs = {
            "time": f"It takes at least {duration(problem, alone.time)}, "
            f"and the time capacity is {duration(problem, bucket.time_capacity)}.",
            "slots": f"Its tools take {counted(alone.slots, 'slot')}, "
            f"and the magazine has {bucket.slot_capacity}.",
        }
        obstacle = " ".join(needs.get(violation.rule, violation.message) for violation in broken[:3])
    return obstacle


def _why_not_when_due(pricer: Pricer, alternatives: Sequence[Alternative]) -> Iterator[str]:
    problem, part, place = pricer.problem, pricer.part, pricer.place
    if part.due_period < 1:
        yield "It was due before the first period, so it is late whenever it is made."
    elif part.due_period > problem.periods:
        yield "It is due after the last period, so it is early whenever it is made."
    elif part.due_period <= problem.frozen_periods:
        yield f"It cannot go into {problem.period_name(part.due_period)}, which is frozen."
    nearest = min(max(part.due_period, problem.frozen_periods + 1), problem.periods)
    if place and place.period == nearest:
        return
    allowed = (pricer.pin.machine,) if pricer.pin.machine else part.machines
    options = [
        (each, each.placement)
        for each in alternatives
        if each.placement and each.placement.period == nearest
        if not allowed or each.placement.machine in allowed
    ]
    options.sort(key=lambda pair: (len(pair[0].blockers), pair[0].extra_cost))
    for each, there in options[: 3 if options[0][0].blockers else 1]:
        yield f"Making it in {problem.place_name(there.period, there.machine)}{_outcome(each)}."


def _why_sped_up(pricer: Pricer, place: Placement) -> str:
    problem, part = pricer.problem, pricer.part
    usual = pricer.alternative(Placement(place.period, part.usual_speed.time, place.machine))
    extra = price(pricer.lot, place).processing - price(pricer.lot, usual.placement).processing
    return (
        f"It is sped up from {duration(problem, part.for_order(part.usual_speed.time))} "
        f"to {duration(problem, part.for_order(place.time))}, which costs {money(extra)}. "
        f"The usual speed{_outcome(usual)}."
    )


def _outcome(alternative: Alternative) -> str:
    if alternative.blockers:
        return f" is blocked: {alternative.text}"
    if alternative.extra_cost > 0 and (copies := alternative.extra_copies) > 0:
        return f" {alternative.text}, with {counted(copies, 'more tool copy', 'more tool copies')}"
    return f" {alternative.text}"


def _cheapest_free(alternatives: Sequence[Alternative]) -> Alternative | None:
    free = (each for each in alternatives if not each.blockers and not each.current)
    return min(free, key=lambda each: each.extra_cost, default=None)

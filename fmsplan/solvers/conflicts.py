"""Why pins cannot hold, in words that name the parts and the capacity."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from fmsplan.exact_numbers import show
from fmsplan.plan.rules import Violation, capacity_violations
from fmsplan.plan.usage import usage_of
from fmsplan.problem import Bucket, Part, Pin, Placement, Problem
from fmsplan.solvers.alone import narrowed
from fmsplan.solvers.instance import Instance

_NAMES_SHOWN = 12
_REASONS_SHOWN = 10


def certain_conflicts(problem: Problem, instance: Instance) -> list[str]:
    """Reasons that each prove the pins impossible. They take every part at its quickest allowed speed."""
    required = np.isinf(instance.subcontract_cost)
    if not required.any():
        return []
    homeless = _parts(problem, required & np.isinf(narrowed(instance).place_cost).all(axis=1))
    reasons = [
        reason for part, pin in homeless[:_REASONS_SHOWN] for reason in _fits_nowhere(problem, part, pin)
    ]
    if not reasons:
        fixed = _parts(problem, required & (np.isfinite(instance.place_cost).sum(axis=1) == 1))
        reasons = [*_overfull_buckets(problem, fixed)] or [
            *_overfull_shop(problem, _parts(problem, required))
        ]
    return reasons[:_REASONS_SHOWN]


def likely_conflicts(problem: Problem, instance: Instance) -> list[str]:
    """What to look at when no plan was found although no simple count rules one out."""
    required, allowed = np.flatnonzero(np.isinf(instance.subcontract_cost)), np.isfinite(instance.place_cost)
    members: dict[Bucket, list[tuple[Part, Placement]]] = defaultdict(list)
    spare = np.array([bucket.time_capacity for bucket in problem.buckets], np.float64)
    # The parts with the fewest places go first, each to where it breaks the least.
    for index in required[np.argsort(allowed[required].sum(axis=1), kind="stable")].tolist():
        part, at = problem.parts[index], int(np.where(allowed[index], spare, -np.inf).argmax())
        place = _quickest(part, problem.pins[index], problem.buckets[at])
        members[problem.buckets[at]].append((part, place))
        spare[at] -= place.time * part.quantity
    usages = [usage_of(problem, bucket, parts) for bucket, parts in members.items()]
    broken = islice(capacity_violations(problem, usages), _REASONS_SHOWN)
    names = [problem.parts[index].name for index in required]
    return [
        f"These parts must be made, and compete for capacity: {_listed(names)}.",
        *(f"Spread evenly, they break this: {_named(violation)}" for violation in broken),
        "Release a pin, or add capacity.",
    ]


def _parts(problem: Problem, chosen: NDArray[np.bool_]) -> list[tuple[Part, Pin]]:
    return [(problem.parts[index], problem.pins[index]) for index in np.flatnonzero(chosen).tolist()]


def _places(problem: Problem, part: Part, pin: Pin) -> list[Bucket]:
    periods = [pin.period] if pin.period else range(problem.frozen_periods + 1, problem.periods + 1)
    every: list[str | None] = [machine.name for machine in problem.machines]
    machines: Sequence[str | None] = [pin.machine] if pin.machine else part.machines or every or [None]
    return [
        problem.buckets[problem.bucket_index[period, machine]] for period in periods for machine in machines
    ]


def _quickest(part: Part, pin: Pin, bucket: Bucket) -> Placement:
    return Placement(bucket.period, pin.time or min(speed.time for speed in part.speeds), bucket.machine)


def _fits_nowhere(problem: Problem, part: Part, pin: Pin) -> Iterator[str]:
    places = _places(problem, part, pin)
    if not places:
        yield f'Part "{part.name}" must be made, but every period is frozen.'
        return
    broken: list[Violation] = []
    for bucket in sorted(places, key=lambda b: (-b.time_capacity, -b.slot_capacity)):
        alone = usage_of(problem, bucket, [(part, _quickest(part, pin, bucket))])
        if not (found := list(capacity_violations(problem, [alone]))):
            return
        broken = broken or found
    yield f'Part "{part.name}" must be made, but does not fit even alone. ' + " ".join(map(str, broken))


def _overfull_buckets(problem: Problem, fixed: Sequence[tuple[Part, Pin]]) -> Iterator[str]:
    members: dict[Bucket, list[tuple[Part, Placement]]] = defaultdict(list)
    for part, pin in fixed:
        bucket = _places(problem, part, pin)[0]
        members[bucket].append((part, _quickest(part, pin, bucket)))
    usages = [usage_of(problem, bucket, parts) for bucket, parts in members.items()]
    return map(_named, capacity_violations(problem, usages))


def _overfull_shop(problem: Problem, bound: Sequence[tuple[Part, Pin]]) -> Iterator[str]:
    """Pool a period's machines, then all periods: what does not fit the pool fits no split of it."""
    groups: dict[int | None, list[tuple[Part, Pin]]] = defaultdict(list)
    for part, pin in bound:
        for period in {pin.period, None}:
            groups[period].append((part, pin))
    for period, parts in groups.items():
        buckets = [bucket for bucket in problem.buckets if period in (None, bucket.period)]
        capacity = sum(problem.milliseconds(bucket.time_capacity) for bucket in buckets)
        slots = sum(bucket.slot_capacity for bucket in buckets)
        usage = usage_of(
            problem, buckets[0], [(part, _quickest(part, pin, buckets[0])) for part, pin in parts]
        )
        where = f"{problem.period_name(period)} has" if period else "all periods together have"
        names = f"Parts: {_listed([part.name for part, _ in parts])}."
        if problem.milliseconds(usage.time) > capacity:
            yield (
                f"The parts that must be made take {show(usage.time)} {problem.time_unit}, "
                f"but {where} a time capacity of {show(problem.time_of(capacity))}. {names}"
            )
        if usage.slots > slots:
            yield f"The parts that must be made need {usage.slots} slots, but {where} {slots}. {names}"
        if period is None:
            yield from (_named(v) for v in capacity_violations(problem, [usage]) if v.rule == "stock")


def _named(violation: Violation) -> str:
    return f"{violation} Parts: {_listed(violation.parts)}."


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(f'"{name}"' for name in names[:_NAMES_SHOWN]) + more

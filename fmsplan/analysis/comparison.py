"""What moved between two plans."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from fmsplan.analysis.wording import place_words
from fmsplan.exact_numbers import exact_sum
from fmsplan.plan import Plan
from fmsplan.problem import Placement
from fmsplan.wording import counted, listed

Kind = Literal["new", "removed", "subcontracted", "made", "later", "earlier", "machine", "speed"]

KIND_WORDS: dict[Kind, str] = {
    "new": "new",
    "removed": "removed",
    "subcontracted": "now subcontracted",
    "made": "now made",
    "later": "later",
    "earlier": "earlier",
    "machine": "on another machine",
    "speed": "at another speed",
}


@dataclass(frozen=True)
class Change:
    """One part that two plans treat differently. A placement is None where it is subcontracted or absent."""

    part: str
    kind: Kind
    before: Placement | None
    after: Placement | None
    cost_change: float
    """In the part's own costs. Tool copies are shared, so they are no part's."""
    before_text: str
    after_text: str

    @property
    def text(self) -> str:
        """For example `now subcontracted`."""
        return KIND_WORDS[self.kind]


@dataclass(frozen=True)
class Comparison:
    """The parts that changed, by kind of change and then by its cost."""

    changes: tuple[Change, ...]
    cost_change: float
    """The second plan's total cost less the first's."""

    @property
    def moved(self) -> tuple[Change, ...]:
        """The parts that left their period, machine or subcontractor. These are what a change cost counts."""
        return tuple(change for change in self.changes if change.kind not in ("new", "removed", "speed"))

    @property
    def summary(self) -> str:
        """For example `3 parts changed: 1 new and 2 later.`"""
        if not self.changes:
            return "No part changed."
        kinds = Counter(change.text for change in self.changes)
        counts = listed([f"{number:,} {kind}" for kind, number in kinds.items()], most=None)
        return f"{counted(len(self.changes), 'part')} changed: {counts}."


def compare(before: Plan, after: Plan) -> Comparison:
    """What changed from one plan to another, perhaps of other input. Parts are matched by name.

    Where both plans have dates, periods are matched by date. Machines count only where both have them.
    """
    shift = after.problem.periods_since(before.problem)
    changes = []
    for name in after.problem.part_index | before.problem.part_index:
        if kind := _kind(before, after, name, shift):
            (old, old_cost, old_text), (new, new_cost, new_text) = _side(before, name), _side(after, name)
            changes.append(Change(name, kind, old, new, exact_sum((new_cost, -old_cost)), old_text, new_text))
    order = list(KIND_WORDS)
    changes.sort(key=lambda change: (order.index(change.kind), -abs(change.cost_change)))
    return Comparison(tuple(changes), exact_sum((after.costs.total, -before.costs.total)))


def _kind(before: Plan, after: Plan, name: str, shift: int) -> Kind | None:
    if name not in before.problem.part_index:
        return "new"
    if name not in after.problem.part_index:
        return "removed"
    old, new = before.placement(name), after.placement(name)
    if old is None or new is None:
        return "subcontracted" if old else "made" if new else None
    if later := new.period + shift - old.period:
        return "later" if later > 0 else "earlier"
    if old.machine and new.machine and old.machine != new.machine:
        return "machine"
    return None if before.problem.milliseconds(old.time) == after.problem.milliseconds(new.time) else "speed"


def _side(plan: Plan, name: str) -> tuple[Placement | None, float, str]:
    if name not in plan.problem.part_index:
        return None, 0, ""
    part, place = plan.problem.part(name), plan.placement(name)
    return place, plan.part_costs[plan.problem.part_index[name]].total, place_words(plan.problem, part, place)

"""Why a part is where it is."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from fmsplan.analysis.alternatives import Alternative, Pricer
from fmsplan.analysis.reasons import headline, reasons
from fmsplan.analysis.wording import place_words, sentence_case
from fmsplan.errors import InputError
from fmsplan.plan import Plan
from fmsplan.plan.timing import is_sped_up, timing
from fmsplan.problem import Bucket, Part, Placement, Problem


@dataclass(frozen=True)
class Explanation:
    """A part's place in plain words, with its alternatives. Each moves this part and leaves all others."""

    problem: Problem = field(repr=False)
    part: Part
    placement: Placement | None
    headline: str
    reasons: tuple[str, ...]
    alternatives: tuple[Alternative, ...]
    """One for each period and machine, at its best speed; one for each other speed where the part is now;
    and last the subcontractor, if the part has a subcontract cost."""

    @property
    def status(self) -> str:
        """`subcontracted`, `late`, `early` or `on time`."""
        return timing(self.problem.lots_of(self.part.name)[0], self.placement).lower()

    @property
    def sped_up(self) -> bool:
        return is_sped_up(self.part, self.placement)

    def __str__(self) -> str:
        lines = (
            f"  {sentence_case(place_words(self.problem, self.part, each.placement))}: {each.text}"
            for each in self.alternatives
        )
        return "\n".join(
            (self.headline, *self.reasons, "", "With every other part left where it is:", *lines)
        )

    def to_json(self) -> dict[str, Any]:
        """What `fmsplan explain --json` prints. Times are the whole order's."""
        return {
            "part": self.part.name,
            "due_period": self.part.due_period,
            **self._place_json(self.placement),
            "status": self.status,
            "sped_up": self.sped_up,
            "headline": self.headline,
            "reasons": list(self.reasons),
            "alternatives": [
                {
                    **self._place_json(each.placement),
                    "current": each.current,
                    "extra_cost": each.extra_cost,
                    "extra_copies": each.extra_copies,
                    "blockers": [
                        {"rule": b.rule, "short": b.short, "tool": b.tool, "text": b.text}
                        for b in each.blockers
                    ],
                    "text": each.text,
                }
                for each in self.alternatives
            ],
        }

    def _place_json(self, place: Placement | None) -> dict[str, Any]:
        fields = {"period": place and place.period, "time": place and self.part.for_order(place.time)}
        return fields | ({"machine": place and place.machine} if self.problem.machines else {})


def explain(plan: Plan, part: str) -> Explanation:
    """Why a part is subcontracted, late, early or sped up. Raises `InputError` for an unknown name."""
    found = find_part(plan.problem, part)
    pricer = Pricer(plan, found)
    alternatives = [each for bucket in plan.problem.buckets for each in _in_bucket(pricer, bucket)]
    if found.subcontract_cost is not None:
        alternatives.append(pricer.alternative(None))
    return Explanation(
        plan.problem,
        found,
        pricer.place,
        headline(pricer),
        tuple(reasons(pricer, alternatives)),
        tuple(alternatives),
    )


def find_part(problem: Problem, name: str) -> Part:
    if name in problem.part_index:
        return problem.part(name)
    names = {each.casefold(): each for each in problem.part_index}
    close = difflib.get_close_matches(name.casefold(), names, n=1)
    hint = f' Did you mean "{names[close[0]]}"?' if close else ""
    raise InputError([f'There is no part "{name}".{hint}'])


def _in_bucket(pricer: Pricer, bucket: Bucket) -> Iterable[Alternative]:
    place, times = pricer.place, [speed.time for speed in pricer.part.useful_speeds]
    if place and (place.period, place.machine) == (bucket.period, bucket.machine):
        own = sorted({*times, place.time}, reverse=True)
        return [pricer.alternative(Placement(place.period, time, place.machine)) for time in own]
    times = [pricer.pin.time] if pricer.pin.time else times
    options = [pricer.alternative(Placement(bucket.period, time, bucket.machine)) for time in times]
    # The quickest speed uses the least of everything, so it is the nearest miss.
    fitting = (each for each in options if not each.blockers)
    return [min(fitting, key=lambda each: each.extra_cost, default=options[-1])]

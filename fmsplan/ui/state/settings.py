"""How a tab plans."""

from dataclasses import dataclass, fields
from typing import Any, Self

from fmsplan.problem import Problem

_USUAL_SECONDS, _LEAST_SECONDS = 1.0, 0.2
_LOTS_OF_A_TINY_SHOP = 15
_MOST_AUTOMATIC_SECONDS = 10.0
_PARTS_A_SECOND = 600
_FIRST_PLAN_FACTOR = 3


@dataclass(frozen=True)
class Settings:
    """The planner's choices that are no part of the problem."""

    method: str = "auto"
    time_limit: float | None = None
    """The work for each replan, in seconds of a usual computer. None suits it to the size of the problem."""
    longer_time_limit: float = 30
    """Seconds by the clock for "Search longer"."""
    seed: int = 0
    keep_changes_small: bool = True
    change_cost: float | None = None
    """None leaves it to the calm replan."""

    @classmethod
    def from_json(cls, saved: dict[str, Any]) -> Self:
        """The settings among saved values. Those that are missing keep their defaults."""
        known = {field.name: saved[field.name] for field in fields(cls) if field.name in saved}
        if not (known.get("keep_changes_small") or known.get("change_cost")):
            known.pop("change_cost", None)  # Version 1 saved 0 for a cost that was never set.
        return cls(**known)

    def seconds_for(self, problem: Problem, *, first: bool = False) -> float:
        """About how long a replan takes. A large problem gets more for its `first` plan."""
        by_size = problem.lot_count / _PARTS_A_SECOND * (_FIRST_PLAN_FACTOR if first else 1)
        usual = _USUAL_SECONDS * min(1, problem.lot_count / _LOTS_OF_A_TINY_SHOP)
        return self.time_limit or min(_MOST_AUTOMATIC_SECONDS, max(_LEAST_SECONDS, usual, by_size))

    def budget(self, problem: Problem, replans: float = 1, *, first: bool = False) -> dict[str, Any]:
        """The arguments that give `solve`, or an analysis, the work of this many replans."""
        return {"work": replans * self.seconds_for(problem, first=first)}

    @property
    def is_brief(self) -> bool:
        """Whether a replan ends soon enough for the next one to wait for it."""
        return (self.time_limit or 0) <= _MOST_AUTOMATIC_SECONDS

    @property
    def change_cost_in_force(self) -> float | None:
        """0 for free replans, and None where the calm replan chooses it."""
        return self.change_cost if self.keep_changes_small else 0

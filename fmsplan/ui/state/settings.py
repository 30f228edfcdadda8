"""How a tab plans."""

from dataclasses import dataclass, fields
from typing import Any, Self

from fmsplan.problem import Problem

# Leaves a slow computer the time to draw the plan within 3 s of a slider's move.
_SLIDER_SECONDS = 1.0
_MOST_AUTOMATIC_SECONDS = 10.0
_PARTS_A_SECOND = 600
_FIRST_PLAN_FACTOR = 3


@dataclass(frozen=True)
class Settings:
    """The planner's choices that are no part of the problem."""

    method: str = "auto"
    time_limit: float | None = None
    """Seconds for each replan. None suits them to the size of the problem."""
    longer_time_limit: float = 30
    """Seconds for "Search longer"."""
    seed: int = 0
    keep_changes_small: bool = False
    change_cost: float = 0

    @classmethod
    def from_json(cls, saved: dict[str, Any]) -> Self:
        """The settings among saved values. Those that are missing keep their defaults."""
        return cls(**{field.name: saved[field.name] for field in fields(cls) if field.name in saved})

    def seconds_for(self, problem: Problem, *, first: bool = False) -> float:
        """The time for a replan. A large problem gets more for its `first` plan, made from nothing."""
        by_size = len(problem.parts) / _PARTS_A_SECOND * (_FIRST_PLAN_FACTOR if first else 1)
        return self.time_limit or min(_MOST_AUTOMATIC_SECONDS, max(_SLIDER_SECONDS, by_size))

    @property
    def change_cost_in_force(self) -> float:
        return self.change_cost if self.keep_changes_small else 0

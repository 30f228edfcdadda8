"""The states of a tab's work, for undo and redo."""

from dataclasses import dataclass, replace
from typing import Any

from fmsplan.ui.state.snapshot import State

STEPS_KEPT = 50


@dataclass(frozen=True)
class History:
    """States in the order of their steps, and which of them is on screen."""

    states: tuple[State, ...]
    at: int = 0

    @property
    def present(self) -> State:
        return self.states[self.at]

    def then(self, state: State) -> "History":
        """With a further step, in place of any that were undone. The empty start is dropped."""
        states = (*(each for each in self.states[: self.at + 1][-STEPS_KEPT:] if each.step), state)
        return History(states, len(states) - 1)

    def amended(self, **changes: Any) -> "History":
        """With these changes to the present state, which make no step of their own."""
        state = replace(self.present, **changes)
        return History((*self.states[: self.at], state, *self.states[self.at + 1 :]), self.at)

    def moved(self, steps: int) -> "History":
        return History(self.states, min(max(0, self.at + steps), len(self.states) - 1))

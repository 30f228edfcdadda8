"""Searches stand still while a new plan is drawn, so that the page has the processor."""

import time

from fmsplan.problem import Problem
from fmsplan.solvers import Stop

_TICK_SECONDS = 0.02
_LONGEST_SECONDS = 1.5


def browser_seconds(problem: Problem) -> float:
    """How long the processor is left to the browser, once a page with a plan of this size has been sent."""
    return min(0.5, len(problem.parts) / 1500)


class Drawing:
    """One tab's drawing of its latest step."""

    def __init__(self) -> None:
        self._until = self._for_browser = 0.0

    def begin(self, problem: Problem) -> None:
        self._for_browser = browser_seconds(problem)
        self._until = time.monotonic() + _LONGEST_SECONDS + self._for_browser

    def sent(self) -> None:
        """The page has gone to the browser."""
        self._until = min(self._until, time.monotonic() + self._for_browser)

    def wait(self, stop: Stop) -> None:
        while time.monotonic() < self._until and not stop.is_set():
            time.sleep(_TICK_SECONDS)


class GivingWay(Stop):
    """A stop that holds up whoever asks it during a drawing. With a budget of work, that changes no plan."""

    def __init__(self, stop: Stop, drawing: Drawing) -> None:
        self._stop, self._drawing = stop, drawing

    def set(self) -> None:
        self._stop.set()

    def is_set(self) -> bool:
        self._drawing.wait(self._stop)
        return self._stop.is_set()

"""Compiling the solver beside a page that has to stay quick."""

import sys

from fmsplan.problem import Problem, Shop
from fmsplan.solvers import prepare

_USUAL_TURN_SECONDS = sys.getswitchinterval()


def compile_solver(method: str = "auto", problem: Problem | None = None) -> None:
    """Prepare a method, and let other threads in far more often meanwhile.

    Compiling holds the GIL, so each of the thousands of file reads behind a first page would wait a turn.
    """
    # Windows counts in whole milliseconds, and would take less as no wait at all.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0002)
    try:
        prepare(method, problem)
    finally:
        sys.setswitchinterval(_USUAL_TURN_SECONDS)


def compile_both_models() -> None:
    """First for tools that stay mounted, as the first screen's sample has them."""
    floor = Problem((), (), periods=1, time_capacity=0, slot_capacity=0, shop=Shop(tools_stay_mounted=True))
    compile_solver(problem=floor)
    compile_solver()

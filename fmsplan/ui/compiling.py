"""Compiling the solver beside a page that has to stay quick."""

import sys

from fmsplan.solvers import prepare

_USUAL_TURN_SECONDS = sys.getswitchinterval()


def compile_solver(method: str = "auto") -> None:
    """Prepare a method, and let other threads in far more often meanwhile.

    Compiling holds the GIL, so each of the thousands of file reads behind a first page would wait a turn.
    """
    # Windows counts in whole milliseconds, and would take less as no wait at all.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0002)
    try:
        prepare(method)
    finally:
        sys.setswitchinterval(_USUAL_TURN_SECONDS)

"""Compiling the solver beside a page that has to stay quick."""

import sys

from fmsplan.solvers import prepare

_USUAL_TURN_SECONDS = sys.getswitchinterval()
_SHORT_TURN_SECONDS = 0.0002


def compile_solver(method: str = "auto") -> None:
    """Prepare a method, and let other threads in far more often meanwhile.

    Compiling holds the GIL, so each of the thousands of file reads behind a first page would wait a turn.
    """
    sys.setswitchinterval(_SHORT_TURN_SECONDS)
    try:
        prepare(method)
    finally:
        sys.setswitchinterval(_USUAL_TURN_SECONDS)

"""The method for shops whose tools stay mounted."""

from fmsplan.solvers.run import Method


def load(name: str) -> Method:
    return lambda run: None

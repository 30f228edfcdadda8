"""The methods that find plans. Only `solve` and its companions here are for use from outside."""

from fmsplan.solvers.methods import METHODS, is_prepared, prepare
from fmsplan.solvers.run import Progress, Stop
from fmsplan.solvers.solve import solve

__all__ = ["METHODS", "Progress", "Stop", "is_prepared", "prepare", "solve"]

"""The methods that find plans. Only `solve` and its companions here are for use from outside."""

from fmsplan.solvers.methods import METHODS, is_prepared, prepare, refusals
from fmsplan.solvers.quick import quick_plan
from fmsplan.solvers.run import Progress, Stop
from fmsplan.solvers.solve import solve
from fmsplan.solvers.trim import trimmed_plan

__all__ = [
    "METHODS",
    "Progress",
    "Stop",
    "is_prepared",
    "prepare",
    "quick_plan",
    "refusals",
    "solve",
    "trimmed_plan",
]

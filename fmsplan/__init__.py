"""Production planning for machining shops. The names in `__all__` are the library; the rest may change."""

from fmsplan.analysis import compare, explain, make_on_time, rank_savings, sweep
from fmsplan.errors import Fault, InputError, NoPlanError
from fmsplan.plan import Costs, Plan
from fmsplan.problem import CalendarEntry, Machine, Part, Pin, Placement, Problem, Speed, Tool
from fmsplan.result import Result
from fmsplan.sheets import read, read_plan, write
from fmsplan.solvers import METHODS, Progress, Stop, solve

__all__ = [
    "METHODS",
    "CalendarEntry",
    "Costs",
    "Fault",
    "InputError",
    "Machine",
    "NoPlanError",
    "Part",
    "Pin",
    "Placement",
    "Plan",
    "Problem",
    "Progress",
    "Result",
    "Speed",
    "Stop",
    "Tool",
    "compare",
    "explain",
    "make_on_time",
    "rank_savings",
    "read",
    "read_plan",
    "solve",
    "sweep",
    "write",
]

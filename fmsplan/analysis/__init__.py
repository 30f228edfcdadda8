"""Questions about a plan: why is it so, what moved, and what would more capacity save."""

from fmsplan.analysis.alternatives import Alternative, Blocker
from fmsplan.analysis.comparison import Change, Comparison, compare
from fmsplan.analysis.explanation import Explanation, explain
from fmsplan.analysis.on_time import OnTime, make_on_time
from fmsplan.analysis.savings import Ranking, Saving, rank_savings
from fmsplan.analysis.sweeps import SweepPoint, steps, sweep

__all__ = [
    "Alternative",
    "Blocker",
    "Change",
    "Comparison",
    "Explanation",
    "OnTime",
    "Ranking",
    "Saving",
    "SweepPoint",
    "compare",
    "explain",
    "make_on_time",
    "rank_savings",
    "steps",
    "sweep",
]

"""Questions about a plan, and the steps of a planner's week: why, what if, quote, replan and roll forward."""

from fmsplan.analysis.alternatives import Alternative
from fmsplan.analysis.blockers import Blocker, closed_because
from fmsplan.analysis.comparison import Change, Comparison, compare
from fmsplan.analysis.explanation import Explanation, explain
from fmsplan.analysis.limiting import Bottlenecks, LateOrder, Limit, bottlenecks, customer_of
from fmsplan.analysis.on_time import OnTime, make_on_time
from fmsplan.analysis.savings import Ranking, Saving, rank_savings
from fmsplan.analysis.shopping import Purchase, Shopping, replan_shopping, shopping_list
from fmsplan.analysis.sweeps import SweepPoint, steps, sweep
from fmsplan.analysis.unplaced import why_not_placed

# fmt: off
__all__ = [  # noqa: RUF022
    # Without a search.
    "Alternative", "Blocker", "Explanation", "closed_because", "explain", "why_not_placed",
    "Bottlenecks", "LateOrder", "Limit", "bottlenecks", "customer_of",
    "Change", "Comparison", "compare", "Purchase", "shopping_list",
    # What if.
    "OnTime", "make_on_time", "Ranking", "Saving", "rank_savings", "Shopping", "replan_shopping",
    "SweepPoint", "steps", "sweep",
]
# fmt: on

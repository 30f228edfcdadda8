"""Questions about a plan, and the steps of a planner's week: why, what if, quote, replan and roll forward."""

from fmsplan.analysis.alternatives import Alternative
from fmsplan.analysis.blockers import Blocker, closed_because
from fmsplan.analysis.calm import CalmResult, replan_calmly
from fmsplan.analysis.comparison import Change, Comparison, compare
from fmsplan.analysis.explanation import Explanation, explain
from fmsplan.analysis.limiting import Bottlenecks, LateOrder, Limit, bottlenecks, customer_of
from fmsplan.analysis.new_order import quotable
from fmsplan.analysis.on_time import OnTime, make_on_time
from fmsplan.analysis.quoting import Offer, quote
from fmsplan.analysis.savings import Ranking, Saving, rank_savings
from fmsplan.analysis.shopping import Purchase, Shopping, replan_shopping, shopping_list
from fmsplan.analysis.sweeps import SweepPoint, steps, sweep
from fmsplan.analysis.unplaced import why_not_placed
from fmsplan.analysis.week.corrections import mark_corrections
from fmsplan.analysis.week.done import Done, listed_done, planned_done
from fmsplan.analysis.week.merging import Merged, keep_own
from fmsplan.analysis.week.rolling import Rolled, roll

# fmt: off
__all__ = [  # noqa: RUF022
    # Without a search.
    "Alternative", "Blocker", "Explanation", "closed_because", "explain", "why_not_placed",
    "Bottlenecks", "LateOrder", "Limit", "bottlenecks", "customer_of",
    "Change", "Comparison", "compare", "Purchase", "shopping_list",
    # What if.
    "OnTime", "make_on_time", "Ranking", "Saving", "rank_savings", "Shopping", "replan_shopping",
    "SweepPoint", "steps", "sweep",
    # The working week.
    "CalmResult", "replan_calmly", "Offer", "quotable", "quote",
    "Done", "Rolled", "listed_done", "planned_done", "roll", "Merged", "keep_own", "mark_corrections",
]
# fmt: on

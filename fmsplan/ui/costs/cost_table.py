"""The five costs of each period as a table."""

import pandas as pd

from fmsplan.charts.costs import by_due_or_planned_period
from fmsplan.charts.palette import COSTS
from fmsplan.plan import Plan
from fmsplan.ui.widgets.tables import period_cell


def period_costs(plan: Plan) -> pd.DataFrame:
    return pd.DataFrame(
        {"Period": period_cell(plan.problem, period)}
        | {kind.capitalize(): getattr(costs, kind) for kind in COSTS}
        | {"Total": costs.total}
        for period, costs in by_due_or_planned_period(plan).items()
    )

"""Each period's costs as a table."""

import pandas as pd

from fmsplan.charts.costs import by_period_and_kind
from fmsplan.charts.labels import period_noun, with_currency
from fmsplan.plan import Plan
from fmsplan.ui.widgets.tables import period_cell


def period_costs(plan: Plan) -> pd.DataFrame:
    problem = plan.problem
    return pd.DataFrame(
        {period_noun(problem).capitalize(): period_cell(problem, period)}
        | {with_currency(kind, problem): round(amount, 2) for kind, amount in costs.items()}
        | {with_currency("Total", problem): round(sum(costs.values()), 2)}
        for period, costs in by_period_and_kind(plan).items()
    )

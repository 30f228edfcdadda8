"""Several plans side by side."""

from collections.abc import Mapping

import plotly.graph_objects as go

from fmsplan.charts import palette
from fmsplan.charts.drawing import Segment, figure, rows_axis, segments
from fmsplan.charts.labels import chart_text
from fmsplan.plan import Plan
from fmsplan.wording import listed, money


def costs_side_by_side(plans: Mapping[str, Plan]) -> go.Figure:
    """One bar of the five costs for each named plan."""
    traces, ends = [], dict.fromkeys(plans, 0.0)
    for kind, colour in palette.COSTS.items():
        bars = []
        for row, (name, plan) in enumerate(plans.items()):
            amount = getattr(plan.costs, kind)
            hover = (
                f"<b>{chart_text(name)}</b><br>{kind.capitalize()}: {chart_text(plan.problem.money(amount))}"
            )
            bars.append(Segment(row, ends[name], amount, hover, money(round(amount))))
            ends[name] += amount
        traces.append(segments(bars, kind.capitalize(), colour))
    currencies = sorted({plan.problem.shop.currency for plan in plans.values()} - {""})
    return figure(
        traces,
        height=85 + 36 * len(plans),
        xaxis={
            "title": f"Cost ({chart_text(listed(currencies))})" if currencies else "Cost",
            "fixedrange": True,
        },
        yaxis=rows_axis([chart_text(name, 32) for name in plans]),
    )

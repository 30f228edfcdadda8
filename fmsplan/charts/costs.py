"""Where the money goes: the five costs in total, by period and by part."""

import heapq
from collections.abc import Sequence

import plotly.graph_objects as go

from fmsplan.charts import palette
from fmsplan.charts.drawing import Segment, figure, rows_axis, segments
from fmsplan.charts.labels import chart_text, period_label
from fmsplan.plan import Costs, Plan
from fmsplan.wording import money

_MOST_PERIOD_LABELS = 13


def by_due_or_planned_period(plan: Plan) -> dict[int, Costs]:
    """Each period's costs. A subcontracted part counts in the period nearest to when it is due."""
    last = plan.problem.periods
    shares = {period: [plan.period_costs[period]] for period in range(1, last + 1)}
    for (part, place), costs in zip(plan, plan.part_costs, strict=True):
        if place is None:
            shares[min(last, max(1, part.due_period))].append(costs)
    return {period: Costs.sum(costs) for period, costs in shares.items()}


def shares(plan: Plan) -> go.Figure:
    """The total as one bar of five parts."""
    total = plan.costs.total or 1
    traces = _stacked([""], [plan.costs], list(palette.COSTS))
    for trace in traces:
        trace.update(text=[f"{trace.x[0] / total:.0%}"], textposition="inside")
    return figure(traces, height=85, xaxis={"visible": False, "range": [0, total]}, yaxis={"visible": False})


def by_period(plan: Plan) -> go.Figure:
    costs = by_due_or_planned_period(plan)
    labels = [period_label(plan.problem, period) for period in costs]
    traces = []
    for kind, colour in palette.COSTS.items():
        amounts = [getattr(each, kind) for each in costs.values()]
        hover = [_hover(label, kind, amount) for label, amount in zip(labels, amounts, strict=True)]
        style = {"marker_color": colour, "hovertext": hover, "hoverinfo": "text"}
        traces.append(go.Bar(name=kind.capitalize(), x=list(costs), y=amounts, **style))
    step = -(-len(labels) // _MOST_PERIOD_LABELS)
    return figure(
        traces,
        height=340,
        barmode="stack",
        xaxis={"tickvals": list(costs)[::step], "ticktext": labels[::step]},
        yaxis={"title": "Cost", "fixedrange": True},
    )


def dearest_parts(plan: Plan, most: int = 15) -> go.Figure:
    """A bar's `customdata` is its part's index in the problem."""
    parts, costs = plan.problem.parts, plan.part_costs
    dearest = heapq.nlargest(most, range(len(parts)), key=lambda index: costs[index].total)
    names = [chart_text(parts[index].name, 32) for index in dearest]
    own_kinds = [kind for kind in palette.COSTS if kind != "tools"]
    traces = _stacked(names, [costs[index] for index in dearest], own_kinds, dearest)
    return figure(traces, height=85 + 26 * len(names), xaxis={"title": "Cost"}, yaxis=rows_axis(names))


def _stacked(
    names: Sequence[str], costs: Sequence[Costs], kinds: Sequence[str], keys: Sequence[int] = (-1,)
) -> list[go.Bar]:
    """A row for each name, with its costs end to end."""
    traces, ends = [], [0.0] * len(names)
    for kind in kinds:
        found = []
        for row, name in enumerate(names):
            amount = getattr(costs[row], kind)
            found.append(Segment(row, ends[row], amount, _hover(name, kind, amount), key=keys[row]))
            ends[row] += amount
        traces.append(segments(found, kind.capitalize(), palette.COSTS[kind], marker_line_width=0))
    return traces


def _hover(name: str, kind: str, amount: float) -> str:
    return (f"<b>{name}</b><br>" if name else "") + f"{kind.capitalize()}: {money(amount)}"

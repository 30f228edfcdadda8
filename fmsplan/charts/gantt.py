"""What runs when: each part as a bar as long as its processing time, on its period's capacity."""

from collections import defaultdict

import plotly.graph_objects as go

from fmsplan.charts import palette
from fmsplan.charts.labels import UNITS, chart_text, period_label
from fmsplan.charts.layout import Lane, Segment, capacity_track, fitting, lanes, lanes_figure, segments
from fmsplan.exact_numbers import show
from fmsplan.plan import Plan, Usage
from fmsplan.plan.timing import is_sped_up, timing
from fmsplan.problem import Part, Placement
from fmsplan.wording import counted, money

_HATCHED = {
    "shape": "/",
    "fillmode": "overlay",
    "fgcolor": "white",
    "fgopacity": 0.55,
    "solidity": 0.25,
    "size": 9,
}


def gantt(plan: Plan, periods: range | None = None, by_machine: bool = False) -> go.Figure:
    """A bar's `customdata` is its part's index in the problem."""
    problem, rows = plan.problem, lanes(plan, periods, by_machine)
    longest = max(max(lane.usage.time, lane.usage.bucket.time_capacity) for lane in rows) or 1
    kinds: dict[tuple[str, bool], list[Segment]] = defaultdict(list)
    for lane in rows:
        for part, start in zip(lane.usage.parts, lane.usage.starts, strict=True):
            index = problem.part_index[part.name]
            place = plan.placements[index]
            assert place is not None
            time = part.for_order(place.time)
            hover, label = _hover(plan, part, place), fitting(part.name, time / longest)
            kinds[timing(part, place), is_sped_up(part, place)].append(
                Segment(lane.row, start, time, hover, label, index)
            )

    traces = [capacity_track([_capacity(plan, lane) for lane in rows], "Time capacity")]
    for name in ("On time", "Early", "Late"):
        colour = palette.TIMINGS[name]
        traces.append(_legend_entry(name, color=colour))
        traces.append(segments(kinds[name, False], name, colour, showlegend=False))
        traces.append(segments(kinds[name, True], name, colour, showlegend=False, marker_pattern=_HATCHED))
    traces.append(_legend_entry("Sped up", color=palette.NEUTRAL, pattern=_HATCHED))
    return lanes_figure(
        rows,
        traces,
        notes=[_fullness(lane.usage, problem.frozen_periods) for lane in rows],
        longest=longest,
        axis=f"Time from the start of the period ({problem.time_unit})",
    )


def _legend_entry(name: str, **marker: object) -> go.Bar:
    return go.Bar(name=name, x=[None], y=[None], orientation="h", marker=marker, hoverinfo="skip")


def _capacity(plan: Plan, lane: Lane) -> Segment:
    usage, problem = lane.usage, plan.problem
    hover = f"{show(usage.time)} of {show(usage.bucket.time_capacity)} {problem.time_unit} used"
    return Segment(lane.row, 0, usage.bucket.time_capacity, hover)


def _fullness(usage: Usage, frozen_periods: int) -> str:
    capacity = usage.bucket.time_capacity
    share = f"{usage.time / capacity:.0%}" if capacity else "no time"
    return share + (", frozen" if usage.bucket.period <= frozen_periods else "")


def _hover(plan: Plan, part: Part, place: Placement) -> str:
    problem = plan.problem
    unit, off = UNITS[problem.time_unit], abs(place.period - part.due_period)
    when = f"{counted(off, 'period')} {timing(part, place).lower()}" if off else "On time"
    usual = f", sped up from {show(part.for_order(part.usual_speed.time))}" if is_sped_up(part, place) else ""
    lines = (
        f"<b>{chart_text(part.name, 60)}</b>",
        f"{when} · due: {period_label(problem, part.due_period)}",
        f"{show(part.for_order(place.time))} {unit}{usual}",
        f"Cost {money(plan.part_costs[problem.part_index[part.name]].total)}",
        "<i>Click to see why</i>",
    )
    return "<br>".join(lines)

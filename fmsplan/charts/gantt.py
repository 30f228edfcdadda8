"""What runs when: each part as a bar as long as its processing time, on its period's capacity."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import plotly.graph_objects as go

from fmsplan.charts import palette
from fmsplan.charts.drawing import Lane, Segment, capacity_track, fitting, lanes, lanes_figure, segments
from fmsplan.charts.labels import UNITS, chart_text, period_label
from fmsplan.exact_numbers import show
from fmsplan.plan import Plan, Usage
from fmsplan.plan.timing import is_sped_up, timing
from fmsplan.problem import Part, Placement
from fmsplan.wording import counted, money

_HATCHED = {
    "shape": "/",
    "fillmode": "overlay",
    "fgcolor": "white",
    "fgopacity": 0.38,
    "solidity": 0.25,
    "size": 9,
}

NAMED_BARS_IN_A_ROW = 8
_MOST_ROWS = 30


def gantt(plan: Plan, periods: range | None = None, by_machine: bool = False) -> go.Figure:
    """A bar's `customdata` is its part's index in the problem.

    The lanes of a single period run on over several rows, like lines of text, so that names fit.
    """
    problem, shown = plan.problem, lanes(plan, periods, by_machine)
    folds, width = _folding(shown, single_period=len(shown) == max(1, len(problem.machines)))
    rows, notes = [], []
    tracks: list[Segment] = []
    kinds: dict[tuple[str, bool], list[Segment]] = defaultdict(list)
    for number, lane in enumerate(shown):
        top, usage = lane.row if folds == 1 else number * (folds + 0.5), lane.usage
        labels = [lane.label, *(f"from {show(fold * width)}" for fold in range(1, folds))]
        rows += [Lane(top + fold, label, usage) for fold, label in enumerate(labels)]
        notes += [_fullness(usage, problem.frozen_periods), *[""] * (folds - 1)]
        used = f"{show(usage.time)} of {show(usage.bucket.time_capacity)} {problem.time_unit} used"
        tracks += _folded(Segment(top, 0, usage.bucket.time_capacity, used), width, folds)
        for step in usage.steps:
            part, place, start = step.lot.part, step.place, step.start
            index = problem.part_index[part.name]
            bar = Segment(top, start, step.time, _hover(plan, part, place), part.name, index)
            kinds[timing(step.lot, place), is_sped_up(part, place)] += _folded(bar, width, folds)

    traces = [capacity_track(tracks, "Time capacity")]
    for name in ("On time", "Early", "Late"):
        colour = palette.TIMINGS[name]
        traces.append(_legend_entry(name, color=colour))
        traces.append(segments(kinds[name, False], name, colour, showlegend=False))
        traces.append(segments(kinds[name, True], name, colour, showlegend=False, marker_pattern=_HATCHED))
    traces.append(_legend_entry("Sped up", color=palette.NEUTRAL, pattern=_HATCHED))
    axis = f"Time from the start of the {'period' if folds == 1 else 'row'} ({problem.time_unit})"
    return lanes_figure(rows, traces, notes=notes, longest=width, axis=axis)


def _folding(shown: Sequence[Lane], single_period: bool) -> tuple[int, float]:
    """The rows that a lane takes, and the time that each of them spans."""
    longest = max(max(lane.usage.time, lane.usage.bucket.time_capacity) for lane in shown) or 1
    crowd = max(len(lane.usage.parts) for lane in shown)
    folds = min(crowd // NAMED_BARS_IN_A_ROW, _MOST_ROWS // len(shown))
    if not single_period or folds < 2:
        return 1, longest
    # Rows start at round times.
    step = 10 ** math.floor(math.log10(longest / folds) - 1)
    width = math.ceil(longest / folds / step) * step
    return math.ceil(longest / width), width


def _folded(bar: Segment, width: float, folds: int) -> Iterator[Segment]:
    """The pieces of a bar in each of its lane's rows, labelled where there is room."""
    end = bar.start + bar.length
    for fold in range(min(int(bar.start // width), folds - 1), folds):
        start, length = (
            max(0, bar.start - fold * width),
            min(end, (fold + 1) * width) - max(bar.start, fold * width),
        )
        if length <= 0:
            return
        yield replace(
            bar, row=bar.row + fold, start=start, length=length, label=fitting(bar.label, length / width)
        )


def _legend_entry(name: str, **marker: object) -> go.Bar:
    return go.Bar(name=name, x=[None], y=[None], orientation="h", marker=marker, hoverinfo="skip")


def _fullness(usage: Usage, frozen_periods: int) -> str:
    capacity = usage.bucket.time_capacity
    share = f"{usage.time / capacity:.0%}" if capacity else "no time"
    return share + (", frozen" if usage.bucket.period <= frozen_periods else "")


def _hover(plan: Plan, part: Part, place: Placement) -> str:
    problem = plan.problem
    unit, off = UNITS[problem.time_unit], abs(place.period - part.due_period)
    when = (
        f"{counted(off, 'period')} {plan.timings[problem.part_index[part.name]].lower()}"
        if off
        else "On time"
    )
    usual = f", sped up from {show(part.for_order(part.usual_speed.time))}" if is_sped_up(part, place) else ""
    lines = (
        f"<b>{chart_text(part.name, 60)}</b>",
        f"{when} · due: {period_label(problem, part.due_period)}",
        f"{show(part.for_order(place.time))} {unit}{usual}",
        f"Cost {money(plan.part_costs[problem.part_index[part.name]].total)}",
        "<i>Click to see why</i>",
    )
    return "<br>".join(lines)

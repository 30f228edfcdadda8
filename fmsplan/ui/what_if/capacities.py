"""The sweep's ranges, and its cost map."""

import math
from dataclasses import fields
from functools import partial

import streamlit as st

from fmsplan.analysis import SweepPoint, steps, sweep
from fmsplan.charts.cost_map import cost_map
from fmsplan.charts.labels import UNITS
from fmsplan.errors import InputError
from fmsplan.exact_numbers import decimal, show
from fmsplan.problem import Problem
from fmsplan.problem.record import LARGEST_NUMBER
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets import background, views
from fmsplan.ui.widgets.text import bullets, counted, money

SWEEP = "sweep"
_CAPACITIES = ("time_capacity", "slot_capacity")
_REPLANS_OF_TIME = 14
_MOST_SECONDS = 3600


def sweep_section(work: Workspace, idle: bool) -> None:
    """A new sweep may start only when all is `idle`. It needs no plan, so it can find room for pins."""
    st.subheader("Cost at other capacities", anchor=False)
    top, answer = st.container(), st.container()
    question = background.asked(SWEEP)
    valid = question is not None and _same_but_capacities(question.about, work.problem)
    points = None
    with answer:
        if question and valid:
            points = question.answer()
        elif question:
            question.job.stop.set()
            st.info("The data or the pins have changed since the last sweep. Run it again.")
        if question and points:
            _map(work, points, stopped=question.job.stop.is_set())
        elif question is None:
            st.caption(
                "Plans the shop at each pair of a time and a slot capacity. A click then uses that plan."
            )
    # The ranges stay put while the planner clicks around in the map.
    on_map = points and any(_is_at(point, work.problem) for point in points)
    with top:
        _controls(work, question.about if question and on_map else work.problem, idle)


def default_range(value: float, whole: bool) -> tuple[float, float, float]:
    """From, to and step of five values around this one, in round steps of about a tenth of it."""
    tenth = (value or 10) / 10
    power = decimal(10.0 ** math.floor(math.log10(tenth)))
    step = max(power * round(decimal(tenth) / power), decimal(whole))
    first = decimal(value) - step * min(2, int(decimal(value) / step))
    return float(first), min(float(first + 4 * step), LARGEST_NUMBER), float(step)


def _controls(work: Workspace, around: Problem, idle: bool) -> None:
    row = st.container(horizontal=True, vertical_alignment="center")
    start = row.container(width="content")
    with row.popover("Ranges", icon=":material/tune:"):
        times = _range("Time capacity", around.time_capacity, whole=False)
        slots = _range("Slot capacity", around.slot_capacity, whole=True)
        usual = min(_MOST_SECONDS, math.ceil(_REPLANS_OF_TIME * work.settings.seconds_for(around)))
        seconds = st.number_input("Seconds for the whole sweep", 1, _MOST_SECONDS, usual)
    try:
        time_steps, slot_steps = steps(*times), [int(value) for value in steps(*slots)]
    except InputError as error:
        st.error(bullets(error.faults))
        return
    row.caption(f"{len(time_steps)} × {len(slot_steps)} points, in at most {seconds} s", width="content")
    plan = work.result.plan if work.result else None
    analysis = partial(sweep, work.problem, time_steps, slot_steps, time_limit=seconds, start=plan)
    doing = f"Planning {counted(len(time_steps) * len(slot_steps), 'point')}…"
    start.button(
        "Run sweep",
        type="primary",
        icon=":material/grid_on:",
        disabled=not idle,
        on_click=background.ask,
        args=(SWEEP, work.problem, doing, analysis),
    )


def _range(name: str, around: float, whole: bool) -> list[float]:
    number = int if whole else float
    values = []
    defaults = zip(("from", "to", "step"), default_range(around, whole), strict=True)
    for column, (end, default) in zip(st.columns(3, width=560), defaults, strict=True):
        value = column.number_input(
            f"{name} {end}",
            number(0),
            number(LARGEST_NUMBER),
            number(default),
            step=number(1),
            format="%d" if whole else "%.10g",
            key=f"sweep-{name}-{end}-{around}",
            persist_state="session",
        )
        values.append(value)
    return values


def _map(work: Workspace, points: list[SweepPoint], stopped: bool) -> None:
    key = f"cost-map-{work.revision}"
    cost_now = work.result.cost if work.result and work.is_current else None

    def clicked() -> None:
        for cell in st.session_state[key].selection.points:
            point = points[cell["customdata"][0]]
            if (found := point.result) is None:
                st.toast("There is no plan at that point.")
            elif cost_now is None or found.cost < cost_now or not _is_at(point, work.problem):
                work.adopt(found, f"Use the map's plan with {_where(point, work.problem)}")
                st.toast(f"The plan is now that point's, at a cost of {money(found.cost)}.")

    # The sweep may have improved on the current plan, and that gain is not owed to other capacities.
    reference = next((point.cost for point in points if _is_at(point, work.problem)), cost_now)
    rough = " The sweep was stopped, so these costs are rough, and savings may be missing." if stopped else ""
    st.markdown(_finding(points, work.problem, reference) + rough)
    figure = cost_map(points, work.problem, reference)
    alt = "Total cost at each time and slot capacity"
    views.chart(figure, key, alt, on_select=clicked, selection_mode="points")
    notes = ["Click a cell to use its capacities and its plan. Darker is dearer."]
    if cost_now and reference is not None and reference < cost_now:
        notes.append(
            f"The outlined cell beats the current plan by {money(cost_now - reference)}, at no more capacity."
        )
    if not all(point.searched for point in points):
        notes.append("The sweep ended early: a cost marked ≤ is that of another point's plan.")
    if work.problem.machines:
        notes.append("The machines are scaled in proportion.")
    if work.problem.calendar:
        notes.append("What the calendar sets stays as it is.")
    st.caption(" ".join(notes))


def _finding(points: list[SweepPoint], problem: Problem, cost_now: float | None) -> str:
    if not (costs := [point.cost for point in points if point.cost is not None]):
        return "**No plan was found that meets the pins, at any of these capacities.**"
    best = next(point for point in points if point.cost == min(costs))
    where = _where(best, problem)
    if cost_now is None:
        return f"**The cheapest point costs {money(min(costs))}**, with {where}."
    if min(costs) >= cost_now:
        return "**No point on the map is cheaper than the current capacities.**"
    return f"**The cheapest point saves {money(cost_now - min(costs))}**, with {where}."


def _where(point: SweepPoint, problem: Problem) -> str:
    return (
        f"{show(point.time_capacity)} {UNITS[problem.time_unit]} and {counted(point.slot_capacity, 'slot')}"
    )


def _is_at(point: SweepPoint, problem: Problem) -> bool:
    return all(getattr(point, name) == getattr(problem, name) for name in _CAPACITIES)


def _same_but_capacities(one: Problem, other: Problem) -> bool:
    return all(
        getattr(one, f.name) == getattr(other, f.name) for f in fields(one) if f.name not in _CAPACITIES
    )

"""The sweep's ranges, and its cost map."""

import math
from dataclasses import fields, replace
from functools import partial

import streamlit as st

from fmsplan.analysis import SweepPoint, steps, sweep
from fmsplan.charts.cost_map import cost_map
from fmsplan.errors import InputError
from fmsplan.exact_numbers import decimal
from fmsplan.problem import Problem
from fmsplan.problem.record import LARGEST_NUMBER
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets import background, views
from fmsplan.ui.widgets.text import bullets, counted, escape, orders_left_out

SWEEP = "sweep"
_CAPACITIES = ("time_capacity", "slot_capacity")
_REPLANS_OF_TIME = 14
_MOST_SECONDS = 3600
_HALF_HOUR = 1_800_000

Rank = tuple[int, float]
"""The orders that do not fit, and the cost. Less is better."""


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


def default_range(value: float, whole: bool, grain: float = 0) -> tuple[float, float, float]:
    """From, to and step of five values around this one, about a tenth of it apart, in whole grains."""
    tenth = (value or 10) / 10
    power = decimal(grain or 10.0 ** math.floor(math.log10(tenth)))
    step = max(power * max(1, round(decimal(tenth) / power)), decimal(whole))
    first = decimal(value) - step * min(2, int(decimal(value) / step))
    return float(first), min(float(first + 4 * step), LARGEST_NUMBER), float(step)


def _controls(work: Workspace, around: Problem, idle: bool) -> None:
    row = st.container(horizontal=True, vertical_alignment="center")
    start = row.container(width="content")
    with row.popover("Ranges", icon=":material/tune:"):
        # Each machine gains whole slots, and half hours where its day is long enough.
        count = len(around.machines) or 1
        half_hours = around.time_of(count * _HALF_HOUR)
        st.caption(f"For the whole shop, with times in {around.time_unit}.")
        grain = half_hours if around.time_capacity >= 8 * half_hours else 0
        times = _range("Time capacity", around.time_capacity, False, grain)
        slots = _range("Slot capacity", around.slot_capacity, True, count if count > 1 else 0)
        usual = min(_MOST_SECONDS, math.ceil(_REPLANS_OF_TIME * work.settings.seconds_for(around)))
        seconds = st.number_input("Seconds for the whole sweep", 1, _MOST_SECONDS, usual)
    try:
        time_steps, slot_steps = steps(*times), [int(value) for value in steps(*slots)]
    except InputError as error:
        st.error(bullets(error.faults))
        return
    row.caption(f"{len(time_steps)} × {len(slot_steps)} points, in about {seconds} s", width="content")
    plan = work.result.plan if work.result else None
    budget = replace(work.settings, time_limit=seconds).budget(work.problem)
    analysis = partial(sweep, work.problem, time_steps, slot_steps, start=plan, **budget)
    doing = f"Planning {counted(len(time_steps) * len(slot_steps), 'point')}…"
    start.button(
        "Run sweep",
        type="primary",
        icon=":material/grid_on:",
        disabled=not idle,
        on_click=background.ask,
        args=(SWEEP, work.problem, doing, analysis),
    )


def _range(name: str, around: float, whole: bool, grain: float) -> list[float]:
    number = int if whole else float
    values = []
    defaults = zip(("from", "to", "step"), default_range(around, whole, grain), strict=True)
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
    key, problem = f"cost-map-{work.revision}", work.problem
    shown = (orders_left_out(work.result.plan), work.result.cost) if work.result and work.is_current else None

    def clicked() -> None:
        for cell in st.session_state[key].selection.points:
            point = points[cell["customdata"][0]]
            if (found := point.result) is None:
                st.toast("There is no plan at that point.")
            elif shown is None or _rank(point) < shown or not _is_at(point, problem):
                work.adopt(found, f"Use the map's plan with {_where(point, problem)}")
                st.toast(f"The plan is now that point's, at a cost of {escape(problem.money(found.cost))}.")

    # The sweep may have improved on the current plan, and that gain is not owed to other capacities.
    now = next((_rank(p) for p in points if _is_at(p, problem) and p.cost is not None), shown)
    rough = " The sweep was stopped, so these costs are rough, and savings may be missing." if stopped else ""
    st.markdown(_finding(points, problem, now) + rough)
    figure = cost_map(points, problem, now[1] if now and not now[0] else None)
    alt = "Total cost at each time and slot capacity"
    views.chart(figure, key, alt, on_select=clicked, selection_mode="points")
    notes = ["Click a cell to use its capacities and its plan."]
    if any(point.left_out for point in points):
        notes.append("Darker leaves out more orders, and their work is not in the cost.")
    else:
        notes.append("Darker is dearer.")
    if problem.shop.currency:
        notes.append(f"Costs are in {escape(problem.shop.currency)}.")
    if shown and now and not shown[0] and now < shown:
        saving = escape(problem.money(shown[1] - now[1]))
        notes.append(f"The outlined cell beats the current plan by {saving}, at no more capacity.")
    if not all(point.searched for point in points):
        notes.append("The sweep ended early: a cost marked ≤ is that of another point's plan.")
    if work.problem.machines:
        notes.append("L and S are for all machines together, which are scaled in proportion.")
    if work.problem.calendar:
        notes.append("What the calendar sets stays as it is.")
    st.caption(" ".join(notes))


def _finding(points: list[SweepPoint], problem: Problem, now: Rank | None) -> str:
    if not (planned := [point for point in points if point.cost is not None]):
        return "**No plan was found that meets the pins, at any of these capacities.**"
    best = min(planned, key=_rank)
    (left_out, cost), where = _rank(best), _where(best, problem)
    if now and left_out < now[0]:
        fits = (
            f"{counted(now[0] - left_out, 'more order')} would fit" if left_out else "Every order would fit"
        )
        return f"**{fits}** with {where}, at a cost of {escape(problem.money(cost))}."
    if now is None:
        return f"**The best point costs {escape(problem.money(cost))}**, with {where}."
    if now[0]:
        return "**No point on the map fits more orders than the current capacities.**"
    if (left_out, cost) >= now:
        return "**No point on the map is cheaper than the current capacities.**"
    return f"**The cheapest point saves {escape(problem.money(now[1] - cost))}**, with {where}."


def _rank(point: SweepPoint) -> Rank:
    return point.left_out, point.cost or 0


def _where(point: SweepPoint, problem: Problem) -> str:
    return f"{problem.duration(point.time_capacity)} and {counted(point.slot_capacity, 'slot')}"


def _is_at(point: SweepPoint, problem: Problem) -> bool:
    return all(getattr(point, name) == getattr(problem, name) for name in _CAPACITIES)


def _same_but_capacities(one: Problem, other: Problem) -> bool:
    return all(
        getattr(one, f.name) == getattr(other, f.name) for f in fields(one) if f.name not in _CAPACITIES
    )

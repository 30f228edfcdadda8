"""The sidebar: which data, how much capacity, and how to replan."""

import statistics
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from fmsplan import samples
from fmsplan.exact_numbers import show
from fmsplan.problem import Problem
from fmsplan.problem.record import LARGEST_NUMBER
from fmsplan.sheets import limits
from fmsplan.solvers import METHODS
from fmsplan.ui.data import upload_box
from fmsplan.ui.frame import machine_split
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets.controls import capacity_slider, choice, show_refusal, showing
from fmsplan.ui.widgets.text import counted

_MOST_SECONDS = 3600.0


def draw(work: Workspace) -> None:
    with st.sidebar:
        with st.container():
            upload_box()
        _sample_picker(work)
        _capacities(work)
        _periods(work)
        with st.container():
            show_refusal()
        _calm_replanning(work)
        machine_split.button(work)
        with st.expander("Advanced"):
            _advanced(work)


def _sample_picker(work: Workspace) -> None:
    titles = {name: sample.title for name, sample in samples.SAMPLES.items()}
    choice(
        "Sample",
        list(titles),
        work.sample,
        lambda name: work.load_sample(name) if name else None,
        format_func=titles.__getitem__,
        placeholder="Or try a sample",
        label_visibility="collapsed",
        filter_mode=None,
    )


def _capacities(work: Workspace) -> None:
    problem = work.problem
    time_top, slot_top = _slider_tops(work)
    capacity_slider(
        "Time capacity L",
        problem.time_capacity,
        time_top,
        _changes(work, "time_capacity"),
        unit=problem.time_unit,
        whole=False,
    )
    capacity_slider(
        "Slot capacity S",
        problem.slot_capacity,
        slot_top,
        _changes(work, "slot_capacity"),
        unit="magazine slots",
        whole=True,
    )
    notes = [f"L is in {problem.time_unit} per period."]
    if problem.machines:
        notes.append(f"The sliders scale the {counted(len(problem.machines), 'machine')} in proportion.")
        if (slots := sum(m.slot_capacity for m in problem.scaled_machines)) != problem.slot_capacity:
            notes.append(f"Whole slots make {show(slots)} in all.")
    if fixed := {entry.period for entry in problem.calendar if entry.period <= problem.periods}:
        notes.append(f"The calendar overrides them in {counted(len(fixed), 'period')}.")
    st.caption(" ".join(notes))


def _slider_tops(work: Workspace) -> tuple[float, float]:
    """The ends of the sliders stay put while they move, until other data or a larger value comes."""
    problem = work.problem
    data = work.loads, problem.time_unit
    known, time, slots = st.session_state.get("slider-tops", (None, 0, 0))
    if known != data or problem.time_capacity > time or problem.slot_capacity > slots:
        time, slots = slider_tops(problem)
        st.session_state["slider-tops"] = data, time, slots
    return time, slots


def slider_tops(problem: Problem) -> tuple[float, float]:
    """Twice the capacities, or what the parts ask for in an average period if that is more."""
    time = sum(part.usual_speed.time * part.quantity for part in problem.parts) / problem.periods
    slots = max((sum(problem.tool(name).slots for name in part.tools) for part in problem.parts), default=0)
    tops = max(2 * problem.time_capacity, 1.25 * time) or 100, max(2 * problem.slot_capacity, 2 * slots, 10)
    return min(tops[0], LARGEST_NUMBER), min(tops[1], LARGEST_NUMBER)


def _periods(work: Workspace) -> None:
    problem = work.problem
    left, right = st.columns(2)
    left.number_input(
        "Periods",
        1,
        limits.PERIODS,
        **showing("periods", problem.periods, _changes(work, "periods")),
    )
    right.number_input(
        "Freeze first",
        0,
        problem.periods,
        disabled=work.result is None,
        help="This many first periods stay as they are now: no part enters or leaves them unless you pin it.",
        **showing("frozen", min(problem.frozen_periods, problem.periods), work.freeze),
    )


def _calm_replanning(work: Workspace) -> None:
    def switch(on: bool) -> None:
        cost = work.settings.change_cost or _proposed_change_cost(work.problem)
        work.configure(replace(work.settings, keep_changes_small=on, change_cost=cost))

    st.toggle(
        "Keep changes small",
        help="In the replans to come, a part moves only if that saves more than the change cost. "
        "This holds after uploading a newer part list too.",
        **showing("keep-changes-small", work.settings.keep_changes_small, switch),
    )
    with st.container():
        if work.settings.keep_changes_small:
            st.number_input(
                "Change cost per moved part",
                0.0,
                float(LARGEST_NUMBER),
                step=1.0,
                format="%.10g",
                **showing("change-cost", float(work.settings.change_cost), _configures(work, "change_cost")),
            )


def _proposed_change_cost(problem: Problem) -> float:
    """What it costs a typical part to be one period late, as a figure on the data's own scale."""
    costs = [part.for_order(part.tardiness_cost) for part in problem.parts if part.tardiness_cost]
    return float(f"{statistics.median(costs):.1g}") if costs else 1


def _advanced(work: Workspace) -> None:
    settings = work.settings

    def use(method: str) -> None:
        work.configure(replace(work.settings, method=method))
        work.replan()

    choice(
        "Method",
        list(METHODS),
        settings.method,
        use,
        help="**auto** suits every size. **exact** puts the time into a proof. The rest are for comparison.",
    )
    seconds: dict[str, Any] = {"min_value": 0.1, "max_value": _MOST_SECONDS, "step": 1.0, "format": "%g"}
    st.number_input(
        "Seconds for a replan",
        placeholder=f"Automatic: {replace(settings, time_limit=None).seconds_for(work.problem):.2g}",
        **seconds,
        **showing("time-limit", settings.time_limit, _configures(work, "time_limit")),
    )
    st.number_input(
        "Seconds for a longer search",
        **seconds,
        **showing("longer", float(settings.longer_time_limit), _configures(work, "longer_time_limit")),
    )
    st.number_input("Seed", 0, 10**9, **showing("seed", settings.seed, _configures(work, "seed")))
    st.button(
        "Plan from scratch",
        help="Plans with these settings, without starting from the current plan.",
        on_click=work.replan,
        kwargs={"afresh": True},
    )


def _changes(work: Workspace, field: str) -> Callable[[Any], None]:
    step = f"Set the {field.replace('_', ' ')} to "
    return lambda value: work.change(work.problem.replace(**{field: value}), step + show(value))


def _configures(work: Workspace, field: str) -> Callable[[Any], None]:
    return lambda value: work.configure(replace(work.settings, **{field: value}))

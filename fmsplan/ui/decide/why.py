"""The panel that says why a part is where it is, and lets the planner overrule that."""

from functools import partial

import pandas as pd
import streamlit as st

from fmsplan.analysis import Explanation, OnTime, compare, explain, make_on_time
from fmsplan.analysis.on_time import why_never_on_time
from fmsplan.analysis.wording import sentence_case
from fmsplan.charts.labels import UNITS
from fmsplan.errors import NoPlanError
from fmsplan.problem import Problem
from fmsplan.result import Result
from fmsplan.ui import tables, views, workspace
from fmsplan.ui.decide import background
from fmsplan.ui.decide.pins import pin_controls
from fmsplan.ui.job import watch
from fmsplan.ui.memo import memo
from fmsplan.ui.text import bullets, counted, escape, money, period_label
from fmsplan.ui.workspace import Workspace

_ON_TIME, _PINNED = "on-time", "last-pinned"
# One replan's time for the plan with the pin, and one for the plan without.
_REPLANS_OF_TIME = 2
_CHANGES_SHOWN, _PLACES_SHOWN = 5, 14


def why_panel(name: str) -> None:
    """The reasons for one part's place, "Make it on time", its pin, and its alternatives."""
    work = workspace.current()
    result = work.result
    explanation = None
    if result and name in result.plan.problem.part_index:
        explanation = memo(explain, result.plan, name)
        st.markdown(f"**{escape(explanation.headline)}**\n\n{bullets(explanation.reasons)}")
    else:
        st.markdown(f"**{escape(name)}** is not in a plan yet.")
    with st.container():
        if work.job:
            watch(work.job, "why-planning")
        elif not work.is_current:
            _no_plan(work)
        elif result and explanation:
            _price_of_pin(work, name)
            if explanation.status != "on time":
                _make_on_time(work, result, name)
    st.markdown("##### Pin it")
    if changed := pin_controls(work.problem, work.problem.part(name)):
        _replan(work, name, changed)
    if explanation:
        _alternatives(explanation)


def _replan(work: Workspace, name: str, problem: Problem) -> None:
    st.session_state[_PINNED] = name, problem, work.result
    work.change(problem)


def _no_plan(work: Workspace) -> None:
    if isinstance(work.failure, NoPlanError):
        head, *reasons = str(work.failure).splitlines()
        st.error(f"**{head}**\n{bullets(reasons)}")
    else:
        st.warning("The plan is out of date, and so are these reasons.")
    if work.result and st.button("Undo the change", icon=":material/undo:", key="why-undo"):
        work.undo()


def _price_of_pin(work: Workspace, name: str) -> None:
    """What the pin that was just set or released did, with the way back."""
    part, problem, before = st.session_state.get(_PINNED, (None, None, None))
    if part != name or problem is not work.problem or before is None or work.result is None:
        return
    comparison = memo(compare, before.plan, work.result.plan)
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"The plan now {_costs(comparison.cost_change)}. {comparison.summary}", width="stretch"
            )
            if st.button("Undo", icon=":material/undo:"):
                work.adopt(before)
        if comparison.changes:
            views.table(tables.changes(comparison.changes), _CHANGES_SHOWN)


def _make_on_time(work: Workspace, result: Result, name: str) -> None:
    about = name, work.revision
    question = background.asked(_ON_TIME)
    if question and question.about == about:
        if answer := question.answer():
            _offer(work, name, answer)
        if answer or not question.job.done:
            return
    obstacle = why_never_on_time(work.problem, work.problem.part(name))
    analysis = partial(
        make_on_time,
        result.plan,
        name,
        time_limit=_REPLANS_OF_TIME * work.settings.seconds_for(work.problem),
        change_cost=work.settings.change_cost_in_force,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Make it on time",
            type="primary",
            icon=":material/event_available:",
            disabled=bool(obstacle),
            on_click=background.ask,
            args=(_ON_TIME, about, "Replanning with it on time…", analysis),
        )
        st.caption(obstacle or "You see the price before anything changes.", width="stretch")


def _offer(work: Workspace, name: str, answer: OnTime) -> None:
    others = len(answer.changes)
    giving_way = (
        f"{counted(others, 'other part')} change{'s' * (others == 1)}" if others else "No other part changes"
    )
    with st.container(border=True):
        st.markdown(f"**On time, the plan {_costs(answer.price)}.** {giving_way}.")
        if answer.saved_anyway > 0:
            st.caption(
                f"The search also found {money(answer.saved_anyway)} to save with or without this pin, "
                f"so the total comes to {money(answer.result.cost)}."
            )
        if answer.changes:
            views.table(tables.changes(answer.changes), _CHANGES_SHOWN)
        if st.button("Pin it and use this plan", type="primary", icon=":material/keep:"):
            st.session_state[_PINNED] = name, answer.result.plan.problem, work.result
            work.adopt(answer.result)


def _costs(more: float) -> str:
    return f"costs {money(abs(more))} {'more' if more > 0 else 'less'}" if more else "costs the same"


def _alternatives(explanation: Explanation) -> None:
    problem, part = explanation.problem, explanation.part
    rows = []
    for each in explanation.alternatives:
        place = each.placement
        where = period_label(problem, place.period) if place else "Subcontractor"
        row: dict[str, object] = {
            "Where": where + (" (due)" if place and place.period == part.due_period else "")
        }
        if problem.machines:
            row["Machine"] = place and place.machine
        row[f"Time ({UNITS[problem.time_unit]})"] = place and part.for_order(place.time)
        mark = "●" if each.current else "✕" if each.blockers else "✓"
        row["With every other part left where it is"] = f"{mark}  {sentence_case(each.text)}"
        if not any(blocker.rule == "machine" for blocker in each.blockers):
            rows.append(row)
    st.markdown("##### Where else it could go")
    views.table(pd.DataFrame(rows), _PLACES_SHOWN)

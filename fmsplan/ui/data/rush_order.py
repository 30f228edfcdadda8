"""A short form that adds one part and replans."""

from typing import Any

import streamlit as st

from fmsplan.analysis import explain
from fmsplan.problem import Part, Problem
from fmsplan.sheets import Rows, joined, problem_rows, schema
from fmsplan.ui.data.editors import save, with_edits
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.widgets.memo import memo
from fmsplan.ui.widgets.text import escape
from fmsplan.wording import printable

_ADDED = "with-rush-order"


def show(work: Workspace) -> None:
    problem = work.problem
    name = st.selectbox(
        "Made like",
        list(problem.part_index),
        None,
        format_func=printable,
        placeholder="Choose a part to copy its tools, speeds and costs, or fill them in below",
        key=f"rush-like-{work.loads}",
    )
    like = problem.part(name) if name in problem.part_index else None
    with st.form(f"rush-order-{work.loads}-{len(problem.parts)}", border=False):
        cells = _order(problem, like) | _costs(like) | (_copied(like) if like else _machining(problem))
        cells[schema.MUST_MAKE.header] = st.checkbox("Must make: never subcontract it")
        is_added = st.form_submit_button("Add and replan", type="primary")
    if is_added:
        parts = next(problem_rows(problem))
        more = [header for header in cells if header not in parts.headers]
        rows = Rows(schema.PARTS, parts.headers + more, [row + [None] * len(more) for row in parts.rows])
        if save(work, [with_edits(rows, {}, [cells], [])]):
            st.session_state[_ADDED] = work.problem


def outcome(work: Workspace) -> None:
    """Where the order that was just added has landed."""
    if st.session_state.get(_ADDED) is not work.problem:
        return
    name = work.problem.parts[-1].name
    if not (work.result and work.is_current):
        st.info(f"**{escape(name)} was added.**", icon=":material/bolt:")
        return
    found = memo(explain, work.result.plan, name)
    advice = (
        "" if found.status == "on time" else " Click it on the Plan page to see why, or to make it on time."
    )
    st.info(f"**{escape(name)} was added.** {escape(found.headline)}{advice}", icon=":material/bolt:")


def _order(problem: Problem, like: Part | None) -> dict[str, Any]:
    name, due, quantity = st.columns(3)
    first_open = min(problem.frozen_periods + 1, problem.periods)
    cells: dict[str, Any] = {schema.PART.header: name.text_input("Part id")}
    if day := problem.period_start(first_open):
        cells[schema.DUE_DATE.header] = due.date_input("Due date", day)
    else:
        cells[schema.DUE_PERIOD.header] = due.number_input("Due period", value=first_open)
    return cells | {
        schema.QUANTITY.header: quantity.number_input("Quantity", 1, value=like.quantity if like else 1)
    }


def _costs(like: Part | None) -> dict[str, Any]:
    values = (like.earliness_cost, like.tardiness_cost, like.subcontract_cost) if like else (0, None, None)
    columns = (schema.EARLINESS, schema.TARDINESS, schema.SUBCONTRACT_COST)
    return {
        column.header: _amount(place, column.header, value, column.meaning)
        for place, column, value in zip(st.columns(3), columns, values, strict=True)
    }


def _machining(problem: Problem) -> dict[str, Any]:
    time, cost, tools = st.columns(3)
    return {
        "Time 1": _amount(time, f"Processing time ({problem.time_unit})", None, "For one piece."),
        "Cost 1": _amount(cost, "Processing cost", 0, "For one piece."),
        schema.NEEDS.header: joined(
            tools.multiselect("Tools", list(problem.tool_index), format_func=printable)
        ),
    }


def _copied(like: Part) -> dict[str, Any]:
    cells: dict[str, Any] = {
        schema.NEEDS.header: joined(like.tools),
        schema.ALLOWED_MACHINES.header: joined(like.machines),
    }
    for number, speed in enumerate(like.speeds, 1):
        cells |= {f"Time {number}": speed.time, f"Cost {number}": speed.cost}
    return cells


def _amount(place: Any, label: str, value: float | None, meaning: str) -> float | None:
    return place.number_input(
        label, 0.0, value=None if value is None else float(value), step=1.0, format="%.10g", help=meaning
    )

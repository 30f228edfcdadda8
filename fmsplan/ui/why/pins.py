"""Setting and releasing pins."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from fmsplan.analysis.phrases import duration, pin_words, sentence_case
from fmsplan.errors import InputError
from fmsplan.problem import Part, Pin, Problem
from fmsplan.ui.state import workspace
from fmsplan.ui.widgets.text import bullets, counted, money, period_label

_FREE, _MAKE, _SUBCONTRACT = "Let the plan decide", "Make in the shop", "Subcontract"


def pin_controls(problem: Problem, part: Part) -> Problem | None:
    """Widgets for one part's pin. Gives the changed problem in the run in which the planner asks for it."""
    # With the pin in the key, the widgets start afresh whenever it changes, by whatever means.
    key = f"pin-{workspace.current().loads}-{part.name}-{part.pin}-{part.must_make}"
    now = _SUBCONTRACT if part.pin.subcontract else _MAKE if part.must_make else _FREE
    ways = [_MAKE] if part.subcontract_cost is None else [_FREE, _MAKE, _SUBCONTRACT]
    way = st.radio(
        "Make or subcontract",
        ways,
        ways.index(now),
        horizontal=True,
        key=f"{key}-way",
        label_visibility="collapsed",
    )
    pin = _chosen_pin(problem, part, key, disabled=way == _SUBCONTRACT)
    if way == _SUBCONTRACT:
        pin = Pin(subcontract=True)
    unchanged = (pin, way) == (part.pin, now)
    with st.container(horizontal=True):
        apply = st.button("Pin and replan", icon=":material/keep:", disabled=unchanged)
        release = st.button("Release the pin", icon=":material/keep_off:", disabled=not _is_pinned(part))
    try:
        if apply:
            return problem.replace_part(part.name, pin=pin, must_make=way == _MAKE)
    except InputError as error:
        st.error(bullets(error.faults))
    return _released(problem, {part.name}) if release else None


def pins_in_force() -> None:
    """A closed box that lists the pinned parts, and releases them. Draws nothing if there are none."""
    work = workspace.current()
    problem = work.problem
    if not (pinned := [part for part in problem.parts if _is_pinned(part)]):
        return
    with st.expander(f"Pins in force: {counted(len(pinned), 'part')}", icon=":material/keep:"):
        rows = pd.DataFrame(
            {"Part": part.name, "Pinned to": sentence_case(pin_words(problem, part, part.pin) or "the shop")}
            for part in pinned
        )
        table = st.dataframe(rows, hide_index=True, on_select="rerun", key=f"pins-{work.revision}")
        ticked = {pinned[row].name for row in table["selection"]["rows"]}
        st.button(
            f"Release {counted(len(ticked), 'pin')}" if ticked else "Release all pins",
            icon=":material/keep_off:",
            help="Tick rows to release only those.",
            on_click=lambda: work.change(_released(problem, ticked or {part.name for part in pinned})),
        )


def _chosen_pin(problem: Problem, part: Part, key: str, disabled: bool) -> Pin:
    def speed_label(time: float) -> str:
        cost = min(speed.cost for speed in part.speeds if speed.time == time)
        return f"{duration(problem, part.for_order(time))}, cost {money(part.for_order(cost))}"

    fields: dict[str, tuple[str, Sequence[Any], Callable[[Any], str]]] = {
        "period": ("Pin period", range(1, problem.periods + 1), lambda period: period_label(problem, period)),
        "time": ("Pin speed", sorted({speed.time for speed in part.speeds}, reverse=True), speed_label),
    }
    if problem.machines:
        fields["machine"] = "Pin machine", part.machines or [m.name for m in problem.machines], str
    chosen: dict[str, Any] = {}
    for column, (field, (label, values, name)) in zip(st.columns(len(fields)), fields.items(), strict=True):
        # "Any" is not None among the options, since Streamlit reads that as nothing chosen yet.
        labels = {0: "Any"} | {value: name(value) for value in values}
        index = list(labels).index(getattr(part.pin, field) or 0)
        value = column.selectbox(
            label, list(labels), index, labels.__getitem__, key=f"{key}-{field}", disabled=disabled
        )
        chosen[field] = value or None
    return Pin(**chosen)


def _is_pinned(part: Part) -> bool:
    """A part with no subcontract cost must be made by its nature, and not by a pin."""
    return bool(part.pin) or (part.must_make and part.subcontract_cost is not None)


def _released(problem: Problem, names: Collection[str]) -> Problem:
    parts = [
        part.replace(pin=Pin(), must_make=part.subcontract_cost is None) if part.name in names else part
        for part in problem.parts
    ]
    return problem.replace(parts=parts)

"""The panel that says why a part is where it is, and lets the planner overrule that."""

import streamlit as st

from fmsplan.analysis import compare, explain
from fmsplan.analysis.phrases import costs_words
from fmsplan.errors import NoPlanError
from fmsplan.ui.state import workspace
from fmsplan.ui.state.workspace import Workspace
from fmsplan.ui.why.alternatives import alternatives_table
from fmsplan.ui.why.on_time import CHANGES_SHOWN, make_it_on_time
from fmsplan.ui.why.pins import pin_controls
from fmsplan.ui.widgets import background, tables, views
from fmsplan.ui.widgets.memo import memo
from fmsplan.ui.widgets.progress import watch
from fmsplan.ui.widgets.text import bullets, escape

_PINNED = "last-pinned"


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
            wanted = explanation.status != "on time" and not work.problem.part(name).pin.subcontract
            if wanted and (on_time := make_it_on_time(work, result, name)):
                st.session_state[_PINNED] = name, on_time.plan.problem, result
                work.adopt(on_time)
    if explanation:
        alternatives_table(explanation)
    st.markdown("**Pin it**")
    if changed := pin_controls(work.problem, work.problem.part(name)):
        st.session_state[_PINNED] = name, changed, result
        work.change(changed)


def _no_plan(work: Workspace) -> None:
    if isinstance(work.failure, NoPlanError):
        background.show_failure(work.failure)
    else:
        st.warning("The plan is out of date, and so are these reasons.")
    if work.result and st.button("Undo the change", icon=":material/undo:", key="why-undo"):
        work.undo_to_plan()


def _price_of_pin(work: Workspace, name: str) -> None:
    """What the pin that was just set or released did, with the way back."""
    part, problem, before = st.session_state.get(_PINNED, (None, None, None))
    if part != name or problem is not work.problem or before is None or work.result is None:
        return
    comparison = memo(compare, before.plan, work.result.plan)
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(
                f"The plan now {costs_words(comparison.cost_change)}. {comparison.summary}", width="stretch"
            )
            if st.button("Undo", icon=":material/undo:"):
                work.adopt(before)
        if comparison.changes:
            views.table(tables.changes(comparison.changes), CHANGES_SHOWN)
        if len(comparison.moved) > 2 * CHANGES_SHOWN and not work.settings.keep_changes_small:
            st.caption(
                "To move fewer parts: undo, turn on **Keep changes small** in the sidebar, and pin it again."
            )

"""What a page asks for first."""

import streamlit as st

from fmsplan.plan import Plan
from fmsplan.result import Result
from fmsplan.ui.frame import navigation
from fmsplan.ui.state import workspace

_LOTS_STUDIED_AT_ONCE = 200


def work() -> workspace.Workspace:
    """This tab's work. A page that was run on its own is left, and reached again through `app.py`."""
    if workspace.SESSION_KEY not in st.session_state:
        # A fresh server runs the files in `pages/` by themselves, until it has seen a menu.
        navigation.chosen_page()
        st.rerun()
    return workspace.current()


def result() -> Result:
    """The latest plan, for a page that has nothing to show without one. The frame says why there is none."""
    latest = work().result
    if latest is None:
        st.stop()
    return latest


def plan_to_study() -> Plan:
    """The plan for a costly analysis. A large quick plan is soon replaced, so the last searched one stays.

    The limits and the late orders, which come of that analysis, are then faded.
    """
    history, plan = work().history, result().plan
    state = history.present
    if state.job and state.is_quick and len(plan.placements) > _LOTS_STUDIED_AT_ONCE:
        for each in reversed(history.states[: history.at]):
            if each.result and not each.is_quick and each.loads == state.loads:
                st.html("<style>.st-key-limits, .st-key-late { opacity: 0.35; }</style>")
                return each.result.plan
    return plan

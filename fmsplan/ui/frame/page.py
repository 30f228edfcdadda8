"""What a page asks for first."""

import streamlit as st

from fmsplan.result import Result
from fmsplan.ui.frame import navigation
from fmsplan.ui.state import workspace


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

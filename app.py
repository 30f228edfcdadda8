"""The dashboard: the menu, the sidebar and the status bar, around the chosen page."""

import streamlit as st

from fmsplan.ui import launch
from fmsplan.ui.frame import navigation, saved_work, sidebar, status_bar
from fmsplan.ui.state import workspace

launch.keep_to_this_computer()
page = navigation.chosen_page()

saved = saved_work.of_this_tab()
work = workspace.current()
work.collect()
sidebar.draw(work)
saved.save()

status_bar.bar(work)
# One container, so that the page keeps its place and its state as messages come and go.
with st.container():
    saved.show()
    status_bar.messages(work)

drawn = work.revision
page.run()
if work.revision != drawn:
    st.rerun()

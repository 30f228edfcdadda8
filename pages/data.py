"""Is my data right?"""

import streamlit as st

from fmsplan.ui import workspace
from fmsplan.ui.data import editors, refusal, rush_order, summary, upload

work = workspace.current()
latest = upload.latest(work)

if latest and (latest.faults or latest.wants_helper):
    refusal.show(work, latest)
else:
    with st.container():
        summary.show(work, latest)
    with st.expander("Add a rush order", icon=":material/bolt:"):
        rush_order.show(work)
    with st.container():
        rush_order.outcome(work)
    editors.show(work)

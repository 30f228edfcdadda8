"""Is my data right?"""

import streamlit as st

from fmsplan.ui.data import editors, overview, refusal, rush_order, upload
from fmsplan.ui.frame import page

work = page.work()
latest = upload.latest(work)

if latest and (latest.faults or latest.wants_helper):
    refusal.show(work, latest)
else:
    with st.container():
        overview.show(work, latest)
    with st.expander("Add a rush order", icon=":material/bolt:"):
        rush_order.show(work)
    with st.container():
        rush_order.outcome(work)
    editors.show(work)

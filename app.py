"""The dashboard: the menu, the sidebar and the status bar, around the chosen page."""

import streamlit as st

from fmsplan import samples
from fmsplan.ui import job, navigation, workspace

st.set_page_config(layout="wide")
page = navigation.chosen_page()
if workspace.SESSION_KEY not in st.session_state:
    work = workspace.Workspace(samples.load("small"), "Small shop", sample=True)
    work.replan()
    st.session_state[workspace.SESSION_KEY] = work
work = workspace.current()
work.collect()
with st.sidebar:
    from fmsplan.ui.data import upload_box

    upload_box()
if work.job:
    job.watch(work.job, "planning")
page.run()

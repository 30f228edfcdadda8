"""Is my data right?"""

import streamlit as st

from fmsplan.ui import workspace

work = workspace.current()
st.header("Data")

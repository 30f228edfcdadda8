"""What would other capacities cost, and which extra would save the most?"""

import streamlit as st

from fmsplan.ui.frame import page
from fmsplan.ui.what_if.capacities import SWEEP, sweep_section
from fmsplan.ui.what_if.ranking import RANKING, ranking_section
from fmsplan.ui.widgets.background import is_running

work = page.work()

# Two searches at once would halve each other's effort.
idle = work.job is None and not is_running(SWEEP, RANKING)
left, right = st.columns([5, 3], gap="large")
with left:
    sweep_section(work, idle)
with right:
    ranking_section(work, idle)

"""What would other capacities cost, and which extra would save the most?"""

import streamlit as st

from fmsplan.ui import workspace
from fmsplan.ui.decide.background import is_running
from fmsplan.ui.decide.ranking import RANKING, ranking_section
from fmsplan.ui.decide.sweep import SWEEP, sweep_section

work = workspace.current()

# Two searches at once would halve each other's effort.
idle = work.job is None and not is_running(SWEEP, RANKING)
left, right = st.columns([5, 3], gap="large")
with left:
    sweep_section(work, idle)
with right:
    ranking_section(work, idle)

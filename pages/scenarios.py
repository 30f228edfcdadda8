"""Which of my saved plans is best, and how do they differ?"""

import streamlit as st

from fmsplan.store import Store, StoreError
from fmsplan.ui.frame import page
from fmsplan.ui.scenarios.saved import save_form, scenario_list
from fmsplan.ui.scenarios.side_by_side import part_by_part, side_by_side
from fmsplan.ui.widgets.text import escape

work = page.work()
try:
    scenarios = Store().scenarios()
except StoreError as error:
    st.error(f"**The scenarios cannot be shown.** {escape(error)}")
    st.stop()

st.subheader("Scenarios", anchor=False)
save_form(work, scenarios)
if scenarios:
    scenario_list(scenarios)
if len(scenarios) > 1:
    side_by_side(scenarios)
    part_by_part(scenarios)
else:
    st.caption("A scenario keeps a plan with its input and settings. Save two or more to compare them here.")

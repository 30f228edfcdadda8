"""Where the money goes."""

import streamlit as st

from fmsplan.charts import costs
from fmsplan.ui import asking_why, headlines, tables, views, workspace
from fmsplan.ui.memo import memo

work = workspace.current()
result = workspace.shown_result()
plan = result.plan

headlines.cost_figures(result, work.earlier)
views.chart(memo(costs.shares, plan), "shares", "The five costs as shares of the total")

st.subheader("By period", anchor=False)
views.chart(memo(costs.by_period, plan), "by-period", "The five costs in each period")
st.caption("A subcontracted part counts in the period in which it is due, or the nearest one.")
with st.expander("The figures by period"):
    views.table(memo(tables.period_costs, plan))

st.subheader("The dearest parts", anchor=False)
asking_why.parts_chart(memo(costs.dearest_parts, plan), plan, "dearest", "The parts that cost the most")
st.caption("Parts share their tools, so tool copies count for no single part. Click a bar to see why.")

asking_why.drawer()

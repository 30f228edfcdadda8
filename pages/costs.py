"""Where the money goes."""

import streamlit as st

from fmsplan.charts import costs
from fmsplan.ui.costs import cost_table
from fmsplan.ui.costs.cost_figures import cost_figures
from fmsplan.ui.frame import page
from fmsplan.ui.why import asking_why
from fmsplan.ui.widgets import views
from fmsplan.ui.widgets.memo import memo

work = page.work()
result = page.result()
plan = result.plan

cost_figures(result, work.earlier)
views.chart(memo(costs.shares, plan), "shares", "The five costs as shares of the total")

st.subheader("By period", anchor=False)
views.chart(memo(costs.by_period, plan), "by-period", "The five costs in each period")
st.caption("A subcontracted part counts in the period in which it is due, or the nearest one.")
with st.expander("The figures by period"):
    views.table(memo(cost_table.period_costs, plan))

st.subheader("The dearest parts", anchor=False)
asking_why.parts_chart(memo(costs.dearest_parts, plan), plan, "dearest", "The parts that cost the most")
st.caption("Parts share their tools, so tool copies count for no single part. Click a bar to see why.")

asking_why.drawer()

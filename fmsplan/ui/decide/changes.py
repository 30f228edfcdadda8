"""The table of what moved between two plans."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from fmsplan.analysis import Change
from fmsplan.analysis.wording import sentence_case


def changes_table(changes: Sequence[Change], key: str) -> None:
    """One row for each changed part. Draws nothing if there is none."""
    if not changes:
        return
    rows = pd.DataFrame(
        {
            "Part": change.part,
            "Change": sentence_case(change.text),
            "Before": sentence_case(change.before_text),
            "After": sentence_case(change.after_text),
            "Cost change": change.cost_change,
        }
        for change in changes
    )
    own_cost = st.column_config.NumberColumn(
        format="localized", help="In the part's own costs. Tool copies are shared, so they are left out."
    )
    st.dataframe(rows, hide_index=True, key=key, column_config={"Cost change": own_cost})

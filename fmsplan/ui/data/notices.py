"""Above every page: edits that wait on the Data page."""

import streamlit as st

from fmsplan.ui.data.editors import not_saved
from fmsplan.ui.state.workspace import Workspace


def unsaved_edits(work: Workspace) -> None:
    if sentence := not_saved(work):
        with st.container(horizontal=True, vertical_alignment="center", key="offer-edits"):
            st.markdown(sentence, width="stretch")
            st.page_link("pages/data.py", label="Go to the tables", icon=":material/table:")

"""The upload box and the parts of the Data page."""

import streamlit as st


def upload_box() -> None:
    """The one place to drop files."""
    st.file_uploader("Your parts and tools", accept_multiple_files=True)

"""Plotly figures of plans. Nothing here knows about Streamlit."""

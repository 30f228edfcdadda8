"""Charts of plans, as Plotly figures, HTML or plain values. Nothing here knows about Streamlit."""

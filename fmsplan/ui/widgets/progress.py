"""A background run on screen."""

from typing import Any

import streamlit as st

from fmsplan.ui.state.job import POLL_SECONDS, Job


def watch(job: Job[Any], key: str, every: float = POLL_SECONDS) -> None:
    """Show a running job's progress and its Stop button, and redraw the whole page when it ends."""
    st.fragment(_progress, run_every=every)(job, key)


def _progress(job: Job[Any], key: str) -> None:
    if job.done:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key=key):
        st.progress(job.fraction, job.message or "Starting…")
        st.button(
            "Stop",
            key=f"{key}-stop",
            icon=":material/stop_circle:",
            on_click=job.stop.set,
            disabled=job.stop.is_set(),
        )

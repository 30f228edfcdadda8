"""A question that is answered in the background, and whose answer stays on the page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from fmsplan.errors import InputError, NoPlanError
from fmsplan.ui.state import workspace
from fmsplan.ui.state.job import Job
from fmsplan.ui.widgets.progress import watch
from fmsplan.ui.widgets.text import bullets, escape


@dataclass(frozen=True)
class Question:
    """The latest question of one kind in this tab, and what it was asked about."""

    key: str
    about: Any
    job: Job[Any]

    def answer(self) -> Any:
        """The answer, or else None after drawing the progress or the reason that there is none."""
        if not self.job.done:
            watch(self.job, f"{self.key}-progress")
            return None
        try:
            return self.job.outcome()
        except (InputError, NoPlanError) as error:
            show_failure(error)
            return None


def ask(key: str, about: Any, doing: str, analysis: Callable[..., Any]) -> None:
    """Start `analysis` with this tab's method and seed, in place of the last question under `key`."""
    settings = workspace.current().settings
    if earlier := asked(key):
        earlier.job.stop.set()

    def task(job: Job[Any]) -> Any:
        job.report(0, doing)
        return analysis(
            method=settings.method,
            seed=settings.seed,
            stop=job.stop,
            progress=lambda progress: job.report(progress.fraction, doing),
        )

    st.session_state[key] = Question(key, about, Job(task))


def asked(key: str) -> Question | None:
    return st.session_state.get(key)


def show_failure(error: InputError | NoPlanError) -> None:
    head, *reasons = str(error).splitlines()
    st.error(f"**{escape(head)}**\n{bullets(reasons)}")


def is_running(*keys: str) -> bool:
    return any(question and not question.job.done for question in map(asked, keys))

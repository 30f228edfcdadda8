"""One tab's work: its problem, its plan, and the replanning that keeps the two in step."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from typing import Any, Generic, TypeVar

import streamlit as st

from fmsplan import samples
from fmsplan.errors import Fault, InputError, NoPlanError
from fmsplan.plan import Plan
from fmsplan.problem import Problem
from fmsplan.result import Result
from fmsplan.sheets import limits
from fmsplan.solvers import is_prepared, solve
from fmsplan.ui.state import replanning
from fmsplan.ui.state.history import History
from fmsplan.ui.state.job import Job
from fmsplan.ui.state.settings import Settings
from fmsplan.ui.state.snapshot import State
from fmsplan.wording import counted

SESSION_KEY = "workspace"
T = TypeVar("T")
_loads = count(1)


class _Present(Generic[T]):
    """A workspace's attribute that reads the one of the same name in its present state."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, work: "Workspace", owner: type) -> T:
        return getattr(work.state, self.name)


class Workspace:
    """Each method that takes a `step` makes one named step to undo. `also` sets further fields of `State`."""

    __slots__ = ("drafts", "history", "job", "revision")

    problem, settings = _Present[Problem](), _Present[Settings]()
    result, earlier = _Present[Result | None](), _Present[Result | None]()
    source, sample, notes = _Present[str](), _Present[str | None](), _Present[tuple[Fault, ...]]()
    loads, edited, is_current = _Present[int](), _Present[bool](), _Present[bool]()
    failure, records = _Present[Exception | None](), _Present[Mapping[str, Any]]()

    def __init__(self) -> None:
        self.history = History((State(Problem((), (), periods=1, time_capacity=0, slot_capacity=0)),))
        self.job: Job[Result] | None = None
        self.revision = 0
        """Goes up at every change, an undo too."""
        self.drafts: dict[str, Any] = {}
        """Edits that are not yet applied, as JSON values. They are saved, and are no part of the history."""

    @property
    def state(self) -> State:
        return self.history.present

    @property
    def is_sample(self) -> bool:
        return self.sample is not None

    def change(self, problem: Problem, step: str = "Change the data", **also: Any) -> None:
        """Take an edited problem, and replan from the current plan."""
        check_size(problem)
        self._step(step, problem=problem, **also)
        self.replan()

    def load(
        self, problem: Problem, source: str, *, plan: Plan | None = None, step: str = "", **also: Any
    ) -> None:
        """Take new data and plan it. A plan that came with it is taken exactly, whatever rules it breaks."""
        step, also = step or f"Load {source}", self._other_data(problem, source) | also
        if plan is not None:
            self.adopt(Result(plan, method="workbook"), step, **also)
        else:
            self.change(self._still_frozen(problem) if also["result"] else problem, step, **also)

    def load_sample(self, name: str) -> None:
        """Plan a sample. Until the solver is compiled, a heuristic's plan stands in."""
        problem, title = samples.load(name), samples.SAMPLES[name].title
        self.load(problem, title, step=f"Open the sample {title}", result=None, sample=name, edited=False)
        if not is_prepared(self.settings.method):
            self.amend(result=solve(problem, method="ctr-hi", time_limit=1))

    def restore(self, state: State) -> None:
        """Go on with saved work, and replan if its plan was not finished."""
        state = replace(state, loads=next(_loads), edited=True, step=f"Open {state.source or 'saved work'}")
        if state.result and not state.is_current:
            self.history = self.history.then(replace(state, problem=state.result.plan.problem))
            state = replace(state, step="Change the data")
        self._step(**vars(state))
        if not self.is_current:
            self.replan()

    def adopt(self, result: Result, /, step: str = "Use another plan", **also: Any) -> None:
        """Make a finished result the current one, with its problem. A `source` says that it is other data."""
        if "source" in also:
            also = self._other_data(result.plan.problem, also["source"]) | also
        earlier = also.pop("result", self.result)
        self._step(step, **also | {"problem": result.plan.problem, "result": result, "earlier": earlier})

    def configure(self, settings: Settings, step: str = "Change the settings") -> None:
        """Take settings for the replans to come."""
        self.history = self.history.then(replace(self.state, step=step, settings=settings, edited=True))
        self.revision += 1

    def amend(self, **changes: Any) -> None:
        """Set fields of the present state, as part of its step."""
        self.history = self.history.amended(**changes)
        self.revision += 1

    def freeze(self, periods: int) -> None:
        """Hold the first periods as the latest plan has them."""
        held = self.result.plan.freeze(periods).frozen if self.result else ()
        step = f"Freeze {counted(periods, 'period')}" if periods else "Freeze no period"
        self.change(self.problem.replace(frozen_periods=periods, frozen=held), step)

    def replan(self, seconds: float | None = None, *, afresh: bool = False) -> None:
        """Plan `problem` in the background, from the latest plan unless `afresh`."""
        self._stop()
        self.amend(failure=None)
        state, start = self.state, None if afresh else self.result
        # Another seed each time, so that searching on does not retrace the last search.
        seed = self.settings.seed + (self.revision if start else 0)
        self.job = Job(lambda job: replanning.replan(job, state, start, seed, seconds))

    def search_longer(self) -> None:
        self.replan(self.settings.longer_time_limit)

    def undo(self, steps: int = 1) -> None:
        """Go back this many steps, or forward if it is negative."""
        self._stop()
        self.history = self.history.moved(-steps)

    def undo_to_plan(self) -> None:
        """Give up the changes since the latest plan, an upload among them."""
        while self.history.at and not self.is_current:
            self.undo()

    def collect(self) -> None:
        """Take the background run's plan, if it has ended."""
        job = self.job
        if job is None or not job.done:
            return
        self._stop()
        try:
            self.amend(result=job.outcome(), earlier=self.result if self.edited else None)
        except Exception as error:
            if not isinstance(error, NoPlanError | InputError):
                logging.getLogger("fmsplan").exception("Planning failed.")
            self.amend(failure=error)

    def _step(self, step: str, **changes: Any) -> None:
        self._stop()
        changes = {"step": step, "edited": True, "failure": None} | changes
        self.history = self.history.then(replace(self.state, **changes))

    def _stop(self) -> None:
        if self.job:
            self.job.stop.set()
        self.job = None
        self.revision += 1

    def _other_data(self, problem: Problem, source: str) -> dict[str, Any]:
        """The fields that start anew with other data. Another shop's plan and records are left behind."""
        fresh = {"source": source, "sample": None, "notes": (), "loads": next(_loads), "earlier": None}
        return fresh | (
            {"result": self.result} if self._goes_on_with(problem) else {"result": None, "records": {}}
        )

    def _goes_on_with(self, problem: Problem) -> bool:
        """Whether `problem` is a newer list for the latest plan's shop, and not another shop's."""
        if self.result is None or (self.is_sample and not self.settings.keep_changes_small):
            return False
        return not self.result.plan.problem.part_index.keys().isdisjoint(problem.part_index)

    def _still_frozen(self, newer: Problem) -> Problem:
        """A newer list keeps the frozen periods, so long as its periods are the same days."""
        old = self.problem
        if newer.frozen_periods or not old.frozen_periods or not same_days(old, newer):
            return newer
        held = {
            name: replace(at, time=at.time and newer.time_of(old.milliseconds(at.time)))
            for name, at in old.frozen
        }
        return newer.replace(frozen_periods=old.frozen_periods, frozen=held)


def same_days(one: Problem, other: Problem) -> bool:
    """Whether a period's number means the same days in both."""
    return (one.start_date, one.period_length) == (other.start_date, other.period_length)


def check_size(problem: Problem) -> None:
    """Refuse an edit that makes the problem larger than an upload may be."""
    counts = len(problem.parts), len(problem.tools), problem.periods, len(problem.machines)
    if faults := list(limits.size_faults(*counts)):
        raise InputError(fault[0].upper() + fault[1:] for fault in faults)


def current() -> Workspace:
    """This tab's work."""
    return st.session_state[SESSION_KEY]

"""One tab's work: its problem, its plan, and the replanning that keeps the two in step."""

import logging
from collections.abc import Iterable
from dataclasses import replace

import streamlit as st

from fmsplan import samples
from fmsplan.errors import Fault, InputError, NoPlanError
from fmsplan.plan import Plan
from fmsplan.problem import Problem
from fmsplan.result import Result
from fmsplan.sheets.format.limits import size_faults
from fmsplan.solvers import Progress, is_prepared, solve
from fmsplan.ui.compiling import compile_solver
from fmsplan.ui.state.job import Job
from fmsplan.ui.state.settings import Settings
from fmsplan.wording import money

SESSION_KEY = "workspace"
_COMPILING = "Compiling the solver: about half a minute, the first time"


class Workspace:
    """Read the fields freely, and change them through the methods."""

    def __init__(self) -> None:
        self.problem = Problem((), (), periods=1, time_capacity=0, slot_capacity=0)
        """What the planner asks for now: the data, with the sliders' values and the pins."""
        self.source = ""
        """What the data is called: its files' names, or a sample's title."""
        self.sample: str | None = None
        """The name of the sample that the data came from."""
        self.notes: tuple[Fault, ...] = ()
        """What there was to say in reading the data."""
        self.settings = Settings()
        self.result: Result | None = None
        """The latest plan. Unless `is_current`, it was made for an earlier problem."""
        self.earlier: Result | None = None
        """The plan before that."""
        self.failure: Exception | None = None
        """Why `problem` has no plan."""
        self.job: Job[Result] | None = None
        self.loads = 0
        """Goes up when other data comes in. In a widget's key, it starts the widget afresh."""
        self.revision = 0
        """Goes up at every change."""
        self.edited = False
        """Whether there is any work of the planner's in it."""
        self._stand_in: Result | None = None
        self._replaced: tuple[str, str | None, tuple[Fault, ...]] | None = None
        """The source, sample and notes of `result`, while data that came after it has no plan."""

    @property
    def is_sample(self) -> bool:
        return self.sample is not None

    @property
    def is_current(self) -> bool:
        """Whether `result` is a plan for `problem`."""
        return self.result is not None and self.result.plan.problem is self.problem

    def change(self, problem: Problem) -> None:
        """Take an edited problem, and replan from the current plan."""
        check_size(problem)
        self.problem, self.edited = problem, True
        self.replan()

    def load(
        self,
        problem: Problem,
        source: str,
        *,
        plan: Plan | None = None,
        notes: Iterable[Fault] = (),
    ) -> None:
        """Take new data and plan it. A plan that came with it is taken exactly, whatever rules it breaks."""
        if not self._goes_on_with(problem):
            self.result = self._replaced = None
        elif plan is None:
            problem = self._still_frozen(problem)
            self._replaced = self._replaced or (self.source, self.sample, self.notes)
        self.earlier = None
        self.source, self.sample, self.notes = source, None, tuple(notes)
        self.loads += 1
        if plan is None:
            self.change(problem)
        else:
            self.adopt(Result(plan, method="workbook"))

    def load_sample(self, name: str) -> None:
        """Plan a sample. Until the solver is compiled, a heuristic's plan stands in."""
        problem, self.result = samples.load(name), None
        ready = is_prepared(self.settings.method)
        self._stand_in = None if ready else solve(problem, method="ctr-hi", time_limit=1)
        self.load(problem, samples.SAMPLES[name].title)
        self.result, self.sample, self.edited = self._stand_in, name, False

    def restore(self, problem: Problem, result: Result | None, source: str, settings: Settings) -> None:
        """Go on with saved work, and replan if its plan was not finished."""
        self._drop_job()
        self.problem, self.result, self.earlier = problem, result, None
        self.source, self.settings, self.edited, self._replaced = source, settings, True, None
        self.loads += 1
        if not self.is_current:
            self.replan()

    def adopt(self, result: Result, *, source: str | None = None, settings: Settings | None = None) -> None:
        """Make a finished result the current one, with its problem. A `source` says that it is other data."""
        self._drop_job()
        if source is not None:
            if not self._goes_on_with(result.plan.problem):
                self.result = None
            self.source, self.sample, self.notes = source, None, ()
            self.loads += 1
        self.settings, self.edited, self._replaced = settings or self.settings, True, None
        self.problem, self.earlier, self.result = result.plan.problem, self.result, result

    def configure(self, settings: Settings) -> None:
        """Take settings for the replans to come."""
        self.settings, self.edited = settings, True
        self.revision += 1

    def freeze(self, periods: int) -> None:
        """Hold the first periods as the latest plan has them."""
        held = self.result.plan.freeze(periods).frozen if self.result else ()
        self.change(self.problem.replace(frozen_periods=periods, frozen=held))

    def replan(self, seconds: float | None = None, *, afresh: bool = False) -> None:
        """Plan `problem` in the background, from the latest plan unless `afresh`."""
        self._drop_job()
        problem, settings = self.problem, self.settings
        start = None if afresh else self.result
        # Another seed each time, so that searching on does not retrace the last search.
        seed = settings.seed + (self.revision if start else 0)

        def task(job: Job[Result]) -> Result:
            if not is_prepared(settings.method):
                job.report(0, _COMPILING)
                compile_solver(settings.method)
            result = solve(
                problem,
                method=settings.method,
                time_limit=seconds or settings.seconds_for(problem, first=start is None),
                seed=seed,
                start=start.plan if start else None,
                change_cost=settings.change_cost_in_force,
                stop=job.stop,
                progress=lambda progress: job.report(progress.fraction, _describe(progress)),
            )
            return _with_best_bound(result, start)

        self.job = Job(task)

    def search_longer(self) -> None:
        self.replan(self.settings.longer_time_limit)

    def undo(self) -> None:
        """Give up the changes since the latest plan, an upload among them."""
        if self.result:
            self._drop_job()
            self.problem = self.result.plan.problem
            if self._replaced:
                (self.source, self.sample, self.notes), self._replaced = self._replaced, None
                self.loads += 1

    def collect(self) -> None:
        """Take the background run's plan, if it has ended."""
        job = self.job
        if job is None or not job.done:
            return
        self._drop_job()
        try:
            self.earlier, self.result = None if self.result is self._stand_in else self.result, job.outcome()
            self._replaced = None
        except Exception as error:
            if not isinstance(error, NoPlanError | InputError):
                logging.getLogger("fmsplan").exception("Planning failed.")
            self.failure = error

    def _drop_job(self) -> None:
        if self.job:
            self.job.stop.set()
        self.job = self.failure = None
        self.revision += 1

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
    if faults := list(size_faults(*counts)):
        raise InputError(fault[0].upper() + fault[1:] for fault in faults)


def current() -> Workspace:
    """This tab's work."""
    return st.session_state[SESSION_KEY]


def _describe(progress: Progress) -> str:
    if progress.cost is None:
        return "Planning… looking for a first plan"
    return f"Planning… best cost so far **{money(round(progress.cost, 2))}**"


def _with_best_bound(result: Result, start: Result | None) -> Result:
    """What an earlier run proved about the same problem still holds."""
    if start is None or start.bound is None or start.plan.problem is not result.plan.problem:
        return result
    return replace(result, bound=max(start.bound, result.bound or 0))

"""How a state gets its plan: a repaired one at once, and then a searched one.

The same steps end on the same plan however quickly they are made, because each run has a budget of work
and starts from the plan on which the run before it ended.
"""

import logging
import threading
import time
from dataclasses import dataclass, replace
from typing import Any

from fmsplan.errors import InputError, NoPlanError
from fmsplan.problem import Problem
from fmsplan.result import Result
from fmsplan.solvers import Progress, is_prepared, quick_plan, refusals, solve, trimmed_plan
from fmsplan.ui.compiling import compile_solver
from fmsplan.ui.state.job import Job
from fmsplan.ui.state.snapshot import State
from fmsplan.wording import money

_TICK_SECONDS = 0.03
_LOTS_REPAIRED_AT_ONCE = 200
_LONGEST_DRAWING_SECONDS = 1.5


@dataclass(frozen=True)
class Replan:
    """One run. `state` holds its problem and the plan to go on from, or the run that is to give that plan."""

    state: State
    calm: bool
    from_scratch: bool = False
    seconds: float | None = None
    """By the clock, in place of the budget of work."""

    def started(self, drawn: threading.Event) -> State:
        """The state with a repaired plan and a run. That leaves the processor to the page until `drawn`."""
        state, quick = self.state, self._repaired()
        job = Job(lambda job: self._outcome(job, quick, drawn))
        state = replace(
            state, job=job, is_brief=self.seconds is None and state.settings.is_brief, failure=None
        )
        return replace(state, result=quick, earlier=state.result) if quick else state

    def beside(self, drawn: threading.Event) -> Job[Result]:
        """Only the search from the state's valid plan, which leaves the state as it is."""

        def task(job: Job[Result]) -> Result:
            drawn.wait(_LONGEST_DRAWING_SECONDS)
            assert self.state.result
            try:
                return self._search(job, self.state.result)
            except (NoPlanError, InputError):
                return self.state.result

        return Job(task)

    def _repaired(self) -> Result | None:
        state = self.state
        if state.is_current and state.result and not state.result.plan.violations:
            return None
        start = state.result.plan if state.result else None
        is_large = state.problem.lot_count > _LOTS_REPAIRED_AT_ONCE
        trimmed = trimmed_plan(state.problem, start) if start is not None and is_large else None
        return trimmed or quick_plan(state.problem, start)

    def _outcome(self, job: Job[Any], quick: Result | None, drawn: threading.Event) -> dict[str, Any]:
        """The fields of the state that the run settles."""
        drawn.wait(_LONGEST_DRAWING_SECONDS)
        if not self._becomes_ready(job) and (quick or self.state.is_current):
            return {}
        before = self.state.settled()
        try:
            result = self._search(job, None if self.from_scratch else before.result)
        except Exception as error:
            if not isinstance(error, NoPlanError | InputError):
                logging.getLogger("fmsplan").exception("Planning failed.")
            if quick and isinstance(error, NoPlanError):
                return {}
            return {"result": before.result, "earlier": before.earlier, "failure": error}
        return {"result": result, "earlier": before.result, "is_calm": self.calm and bool(before.result)}

    def _becomes_ready(self, job: Job[Any]) -> bool:
        """Wait for the solver and for the run before this one, unless this one is stopped first."""
        method, problem, before = self.state.settings.method, self.state.problem, self.state.job
        if not (is_prepared(method, problem) or refusals(method, problem)):
            job.report(0, "Preparing the solver: about half a minute, the first time")
            loading = threading.Thread(target=compile_solver, args=(method, problem), daemon=True)
            loading.start()
            while loading.is_alive() and not job.stop.is_set():
                loading.join(_TICK_SECONDS)
        job.report(0, "Improving the plan…")
        while before and not before.done and not job.stop.is_set():
            time.sleep(_TICK_SECONDS)
        return not job.stop.is_set()

    def _search(self, job: Job[Any], start: Result | None) -> Result:
        problem, settings = self.state.problem, self.state.settings
        options = settings.budget(problem, first=start is None) | {"seed": settings.seed}
        if self.seconds:
            # Another seed each time, so that searching on does not retrace the last search.
            options = {"time_limit": self.seconds, "seed": settings.seed + int(time.time()) % 10**6}

        def report(progress: Progress) -> None:
            job.report(progress.fraction, _describe(progress, problem))

        options |= {"method": settings.method, "stop": job.stop, "progress": report}
        cost = (settings.change_cost or 0) if self.calm else 0
        result = solve(problem, start=start.plan if start else None, change_cost=cost, **options)
        if start is None or start.bound is None or start.plan.problem is not problem:
            return result
        # What an earlier run proved about the same problem still holds.
        return replace(result, bound=max(start.bound, result.bound or 0))


def _describe(progress: Progress, problem: Problem) -> str:
    if progress.cost is None:
        return "Planning… looking for a first plan"
    if not problem.shop.subcontracting:
        return "Planning…"  # The search's own cost holds a penalty for what does not fit.
    return f"Planning… best cost so far **{money(progress.cost)}**"

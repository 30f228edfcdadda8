"""The run that gives a state its plan."""

from dataclasses import replace

from fmsplan.result import Result
from fmsplan.solvers import Progress, is_prepared, solve
from fmsplan.ui.compiling import compile_solver
from fmsplan.ui.state.job import Job
from fmsplan.ui.state.snapshot import State
from fmsplan.wording import money


def replan(job: Job[Result], state: State, start: Result | None, seed: int, seconds: float | None) -> Result:
    problem, settings = state.problem, state.settings
    if not is_prepared(settings.method):
        job.report(0, "Compiling the solver: about half a minute, the first time")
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
    if start is None or start.bound is None or start.plan.problem is not problem:
        return result
    # What an earlier run proved about the same problem still holds.
    return replace(result, bound=max(start.bound, result.bound or 0))


def _describe(progress: Progress) -> str:
    if progress.cost is None:
        return "Planning… looking for a first plan"
    return f"Planning… best cost so far **{money(round(progress.cost, 2))}**"

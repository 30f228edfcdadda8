"""One time limit, stop signal and progress report, shared out over many runs of a method."""

import math
import time
from collections.abc import Callable

from fmsplan.errors import InputError, NoPlanError
from fmsplan.plan import Plan
from fmsplan.problem import Problem
from fmsplan.problem.record import number_fault
from fmsplan.result import Result
from fmsplan.solvers import Progress, Stop, prepare, solve

DEFAULT_TIME_LIMIT = 30.0
# Left for start-up, the last run's overshoot and pricing, so that the whole stays inside the limit.
_RESERVE = 0.12


class Budget:
    """Gives each of `runs` runs an equal share of the time that is left, or `iterations` moves each."""

    def __init__(
        self,
        runs: int,
        *,
        method: str,
        time_limit: float | None,
        iterations: int | None,
        seed: int,
        threads: int | None,
        stop: Stop | None,
        progress: Callable[[Progress], None] | None,
    ) -> None:
        for name, value in (("time limit", time_limit), ("seed", seed)):
            if value is not None and (fault := number_fault(value)):
                raise InputError([f"The {name} {fault}."])
        if time_limit is None:
            time_limit = DEFAULT_TIME_LIMIT if iterations is None else math.inf
        prepare(method)
        self._method, self._iterations, self._seed, self._threads = method, iterations, seed, threads
        self._limit, self._stop, self._progress = time_limit * (1 - _RESERVE), stop or Stop(), progress
        self.runs, self._done = runs, 0
        self._began = time.perf_counter()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    @property
    def over(self) -> bool:
        return self.stopped or self.seconds >= self._limit

    def share(self) -> float | None:
        """The seconds that the next run may take, if time counts."""
        if math.isinf(self._limit):
            return None
        return max(0.0, self._limit - self.seconds) / max(1, self.runs - self._done)

    def skip(self) -> None:
        """Leave one run's time to the others."""
        self._done += 1

    def solve(
        self, problem: Problem, start: Plan | None, seconds: float | None = None, change_cost: float = 0
    ) -> Result:
        """One run, of `seconds` if given. Raises `NoPlanError` like `solve`."""
        try:
            return solve(
                problem,
                method=self._method,
                time_limit=self.share() if seconds is None else seconds,
                iterations=self._iterations,
                seed=self._seed + self._done,
                threads=self._threads,
                start=start,
                change_cost=change_cost,
                stop=self._stop,
                progress=lambda run: self._report(run.fraction),
            )
        finally:
            self._done += 1

    def improve(self, known: Result, start: Plan, seconds: float | None) -> Result:
        """One run on the problem of `known`, from `start`. The answer is never dearer than `known`."""
        try:
            found = self.solve(known.plan.problem, start, seconds)
        except NoPlanError:
            return known
        return found if found.cost <= known.cost else known

    def _report(self, of_this_run: float) -> None:
        if self._progress:
            fraction = min(1.0, (self._done + of_this_run) / self.runs)
            self._progress(Progress(self.seconds, fraction, cost=None, bound=None))

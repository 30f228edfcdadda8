"""Runs that repeat exactly on several threads: each thread has a lane, whose clock counts work."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from fmsplan.solvers.instance import Assignment
from fmsplan.solvers.run import Run

LANES = 2
"""However many cores there are, so that the plan does not depend on them."""


class Lane(Run):
    """A run that sees no plan and no bound but its own, and passes them on to the whole run.

    Its seconds are those that its steps `spend`: what they take on a usual core, estimated from their size.
    """

    def __init__(self, whole: Run, seconds: float, done: threading.Event | None = None) -> None:
        super().__init__(
            whole.instance, time_limit=seconds, seed=whole.seed, threads=LANES, start=whole.start
        )
        self._whole, self._done, self._spent = whole, done or threading.Event(), 0.0

    @property
    def seconds(self) -> float:
        return self._spent

    @property
    def halted(self) -> bool:
        return self.remaining <= 0 or self._done.is_set() or self._whole.halted

    @property
    def overdue(self) -> bool:
        return self._whole.overdue

    @property
    def counts_work(self) -> bool:
        return True

    def spend(self, seconds: float) -> None:
        self._spent += seconds

    def keep(self, assignment: Assignment, cost: float) -> bool:
        self._whole.keep(assignment, cost)
        return super().keep(assignment, cost)

    def raise_bound(self, bound: float) -> None:
        self._whole.raise_bound(bound)
        super().raise_bound(bound)


def in_lanes(run: Run, work: float, jobs: Sequence[Callable[[Run], None]]) -> None:
    """Give each job a lane of `work` seconds. If the first proves its plan the best, that is the run's."""
    done = threading.Event()
    lanes = [_Shown(run, work, done) for _ in jobs]
    for lane in lanes:
        lane.best, lane.cost, lane.others = run.best, run.cost, lanes

    def follow(index: int) -> None:
        try:
            jobs[index](lanes[index])
        except BaseException:
            done.set()
            raise
        if lanes[0].proven:
            done.set()

    with ThreadPoolExecutor(run.threads, "fmsplan-lane") as pool:
        list(pool.map(follow, range(len(jobs))))
    if lanes[0].proven:
        # How far the others had come by then depends on the clock.
        run.best, run.cost = lanes[0].best, lanes[0].cost


class _Shown(Lane):
    """A lane whose progress is the whole run's, together with the `others`."""

    others: Sequence[Lane] = ()

    def spend(self, seconds: float) -> None:
        super().spend(seconds)
        self._whole.fraction_done = sum(lane.progress().fraction for lane in self.others) / len(self.others)

"""How a run's time is spent on rounds of annealing, in one thread or several."""

import math
from concurrent.futures import ThreadPoolExecutor

from fmsplan.solvers.instance import Assignment
from fmsplan.solvers.run import Run
from fmsplan.solvers.search.annealer import Annealer
from fmsplan.solvers.search.schedule import Style

# The first round finds prices, and a plan to show.
_FIRST_SHARE = 0.05
_WARM_SHARE = 0.15
_WARM_SKIP = 0.6


def search(run: Run, seconds: float, threads: int, first_thread: int = 0) -> None:
    """Offer plans to the run for this long, or for its iterations. Those are spent in one thread,
    so that a seed gives the same plan on any number of cores.
    """
    if run.iterations is not None:
        _count(run)
        return
    end = run.seconds + min(seconds, run.remaining)
    with ThreadPoolExecutor(threads, "fmsplan-search") as pool:
        list(pool.map(lambda thread: _time(run, end, thread), range(first_thread, first_thread + threads)))


def _longest_round(run: Run) -> int:
    """In sweeps. Past this length, starting afresh pays more than cooling more slowly."""
    return max(200, len(run.instance.due_period) ** 3 // 16)


def _offer(run: Run, assignment: Assignment | None) -> None:
    if assignment is not None:
        run.offer(assignment)


def _count(run: Run) -> None:
    assert run.iterations is not None
    annealer, style = Annealer(run.instance, (run.seed, 0), lambda: run.over), Style()
    left = sweeps = math.ceil(run.iterations / len(run.instance.due_period))

    def report(done: int) -> None:
        run.fraction_done += done / sweeps

    def one_round(length: float, skip: float = 0) -> None:
        nonlocal left
        length = min(left, _longest_round(run), math.ceil(length))
        _offer(run, annealer.counted_round(style, length, skip))
        left -= length

    annealer.on_sweeps = report
    one_round(sweeps * _FIRST_SHARE)
    if run.start is not None:
        annealer.load(run.start)
        one_round(sweeps * _WARM_SHARE, _WARM_SKIP)
    while left and not run.over:
        one_round(left)


def _time(run: Run, end: float, thread: int) -> None:
    annealer, style = Annealer(run.instance, (run.seed, thread), lambda: run.over), Style()
    seconds = end - run.seconds

    def one_round(length: float, skip: float = 0) -> None:
        if _longest_round(run) * annealer.seconds_per_sweep < length / 1.5:
            _offer(run, annealer.counted_round(style, _longest_round(run), skip))
        else:
            _offer(run, annealer.timed_round(style, length, skip))

    one_round(min(seconds * _FIRST_SHARE, 500 * annealer.seconds_per_sweep))
    if run.start is not None and not run.over:
        annealer.load(run.start)
        one_round(seconds * _WARM_SHARE, _WARM_SKIP)
    while not run.over and end - run.seconds > 30 * annealer.seconds_per_sweep:
        one_round(end - run.seconds)

"""How one thread spends its share of a run on rounds of annealing."""

from fmsplan.solvers.mounted.annealer import Annealer
from fmsplan.solvers.run import Run

# A short first round finds prices, and a plan to show.
_FIRST_SHARE = 0.08
_FIRST_SWEEPS = 300
# Rounds from an earlier plan leave out the hot stages. A gentle one only repairs it and fits new lots in,
# which keeps the work of a longer run. A warm one can also rearrange it.
_GENTLE_SKIP = 0.8
_GENTLE_SHARE = 0.25
_WARM_SKIP = 0.4
_LEAST_SWEEPS = 30


def search(run: Run, thread: int, length: float) -> None:
    """Offer plans to the run for this long: in seconds, or in turns if the run counts iterations."""
    began = run.seconds
    annealer = Annealer(run, thread)
    counted = run.iterations is not None or run.work is not None
    end = annealer.clock() + length - (0 if counted else run.seconds - began)

    def left() -> float:
        return 0 if annealer.is_done else end - annealer.clock()

    def longest() -> float:
        """A small shop's round ends in one of a few good plans, and trying again pays more than cooling slowly."""
        lots, buckets = run.instance.place_cost.shape
        sweeps = max(_FIRST_SWEEPS, 2 * lots * min(buckets, max(4, lots / 10)) ** 3)
        return left() if left() < 1.5 * sweeps * annealer.per_sweep else sweeps * annealer.per_sweep

    start = run.start
    if left() < 5 * _LEAST_SWEEPS * annealer.per_sweep:
        annealer.round(left(), start, _GENTLE_SKIP if start else 0)
        return
    annealer.round(
        min(left() * _FIRST_SHARE, _FIRST_SWEEPS * annealer.per_sweep), start, _WARM_SKIP if start else 0
    )
    if start and not thread and left():
        annealer.round(min(longest(), left() * _GENTLE_SHARE), start, _GENTLE_SKIP)
        annealer.round(min(longest(), left() if run.threads > 1 else left() / 2), start, _WARM_SKIP)
    while left() > _LEAST_SWEEPS * annealer.per_sweep:
        annealer.round(longest())

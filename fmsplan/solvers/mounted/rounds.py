"""How one thread spends its share of a run on rounds of annealing."""

from fmsplan.solvers.mounted.annealer import Annealer, seconds_for
from fmsplan.solvers.run import Run

# A short first round finds prices, and a plan to show.
_FIRST_SHARE = 0.06
_FIRST_SWEEPS = 300
# Rounds from an earlier plan leave out the hot stages. A gentle one only repairs it and fits new lots in,
# which keeps the work of a longer run. A warm one can also rearrange it.
_GENTLE_SKIP = 0.8
_GENTLE_SHARE = 0.2
_WARM_SKIP = 0.3
_LEAST_SWEEPS = 30
# A round of more sweeps than this gains less from further ones than from local rounds after it.
_ENOUGH_SWEEPS = 600
_LOCAL_SHARE = 0.55
_FRUITLESS_ROUNDS_A_BUCKET = 4


def search(run: Run, thread: int, length: float) -> None:
    """Offer plans to the run for this long: in seconds, or in turns if the run counts iterations."""
    began, annealer = run.seconds, Annealer(run, thread)
    if run.iterations is not None:
        length = seconds_for(int(length))
    elif run.work is None:
        length -= run.seconds - began
    annealer.share_of_run = 0 if thread else length
    end, start, (lots, buckets) = annealer.clock() + length, run.start, run.instance.place_cost.shape

    def left() -> float:
        return 0 if annealer.is_done else end - annealer.clock()

    def one_cycle(seconds: float, skip: float = 0) -> None:
        """A round on all lots, and local rounds for as long as they pay and the time lasts."""
        stop, sweep = annealer.clock() + seconds, annealer.per_sweep
        spare = max(0, seconds - _ENOUGH_SWEEPS * sweep) * annealer.has_local_rounds
        # A small shop's round ends in one of a few good plans, so trying again beats cooling slowly.
        longest = max(_FIRST_SWEEPS, 2 * lots * min(buckets, max(4, lots / 10)) ** 2) * sweep
        annealer.round(min(longest, seconds - _LOCAL_SHARE * spare), start if skip else None, skip)
        fruitless = 0
        while spare and fruitless < _FRUITLESS_ROUNDS_A_BUCKET * buckets and left() > end - stop + sweep:
            fruitless = 0 if annealer.local_round() else fruitless + 1

    if left() < 5 * _LEAST_SWEEPS * annealer.per_sweep:
        annealer.round(left(), start, _GENTLE_SKIP if start else 0)
        return
    annealer.round(
        min(left() * _FIRST_SHARE, _FIRST_SWEEPS * annealer.per_sweep), start, _WARM_SKIP if start else 0
    )
    if start and not thread and left():
        one_cycle(left() * _GENTLE_SHARE, _GENTLE_SKIP)
        one_cycle(left() if run.threads > 1 else left() / 2, _WARM_SKIP)
    while left() > _LEAST_SWEEPS * annealer.per_sweep:
        one_cycle(left())

"""Moving parts between buckets, with the paper's three rules for making room by speeding parts up."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from fmsplan.solvers.run import tolerance
from fmsplan.solvers.two_phase.loading import Loading

Rule = Callable[[float, int], float]
"""Ranks a speed-up by its extra cost and the time that it saves. The lowest goes first."""

RULES: dict[str, Rule] = {
    "ctr": lambda extra_cost, time_saved: extra_cost / time_saved,
    "mci": lambda extra_cost, time_saved: extra_cost,
    "mtd": lambda extra_cost, time_saved: -time_saved,
}

Move = Mapping[int, int]
"""The new bucket of each part that moves."""


class RunOver(Exception):
    """The time is up, or the run was stopped."""


@dataclass(frozen=True)
class Mover:
    """Makes moves on a loading. They stay open to `undo` until the caller keeps them."""

    loading: Loading
    rule: Rule
    is_over: Callable[[], bool]

    def check_time(self) -> None:
        if self.is_over():
            raise RunOver

    def make(self, move: Move, below: float = math.inf) -> bool:
        """Make the move if it keeps the rules and brings the cost under `below`."""
        self.check_time()
        loading, mark = self.loading, self.loading.mark()
        for part, bucket in move.items():
            loading.put(part, bucket)
        if (
            all(self._make_room(part, below) for part in move)
            and all(map(loading.keeps_rules, move.values()))
            and _is_under(loading.cost, below)
        ):
            return True
        loading.undo(mark)
        return False

    def make_first(self, moves: Iterable[Move], below: float = math.inf) -> bool:
        return any(self.make(move, below) for move in moves)

    def make_best(self, moves: Iterable[Move], below: float = math.inf) -> bool:
        """Try every move and make the cheapest. A tie goes to the first."""
        best, least, mark = None, below, self.loading.mark()
        for move in moves:
            if self.make(move, below):
                if _is_under(self.loading.cost, least):
                    best, least = move, self.loading.cost
                self.loading.undo(mark)
        return best is not None and self.make(best, below)

    def _make_room(self, part: int, below: float) -> bool:
        """Bring a newcomer's bucket within its time: by the newcomer alone if that pays, else by the rule."""
        loading, bucket = self.loading, self.loading.bucket[part]
        if loading.spare_time[bucket] >= 0:
            return True
        mark = loading.mark()
        for speed in loading.speeds[part][1:]:
            loading.put(part, bucket, speed)
            if loading.keeps_rules(bucket) and _is_under(loading.cost, below):
                return True
        loading.undo(mark)

        ranks = {member: self._rank(member) for member in loading.members[bucket]}
        while loading.spare_time[bucket] < 0:
            rank, chosen = min(zip(ranks.values(), ranks, strict=True))
            if rank == math.inf:
                return False
            loading.put(chosen, bucket, loading.speed[chosen] + 1)
            ranks[chosen] = self._rank(chosen)
        return True

    def _rank(self, part: int) -> float:
        """The rule's rank of the part's next quicker speed; infinite if it has none."""
        loading, speed = self.loading, self.loading.speed[part]
        if speed == loading.speeds[part][-1]:
            return math.inf
        time_saved = loading.speed_time[speed] - loading.speed_time[speed + 1]
        extra_cost = loading.speed_cost[speed + 1] - loading.speed_cost[speed]
        # Two listed times can snap to the same millisecond.
        return self.rule(extra_cost, max(1, time_saved))


def _is_under(cost: float, limit: float) -> bool:
    return cost < limit - tolerance(cost)

"""The speeds that the parts may be planned at, as arrays. A loop over a large shop's would take seconds."""

from collections.abc import Mapping, Sequence
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmsplan.problem.part import Part, Pin


class SpeedTable(NamedTuple):
    """A row for each of a part's `useful_speeds`, or for its pinned one. Times and costs are per piece."""

    part: NDArray[np.int64]
    time: NDArray[np.float64]
    cost: NDArray[np.float64]


def speed_table(parts: Sequence[Part], pins: Mapping[int, Pin]) -> SpeedTable:
    listed = list(map(attrgetter("speeds"), parts))
    part = np.repeat(np.arange(len(parts), dtype=np.int64), list(map(len, listed)))
    time, cost = (
        np.fromiter(map(attrgetter(field), chain.from_iterable(listed)), np.float64, len(part))
        for field in ("time", "cost")
    )
    pinned = np.zeros(len(parts))
    pinned[list(pins)] = [pin.time or 0 for pin in pins.values()]
    rows = np.lexsort((time, cost, part))
    rows = rows[(pinned[part] == 0) | (pinned[part] == time[rows])]
    # Each part's ranks lie below those of all before it, so one running minimum serves for all.
    rank = np.unique(time[rows], return_inverse=True)[1] - part[rows] * len(rows)
    rows = rows[np.diff(np.minimum.accumulate(rank), prepend=len(rows)) < 0]
    return SpeedTable(part[rows], time[rows], cost[rows])

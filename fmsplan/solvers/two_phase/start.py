"""Phase I: the greedy start. Parts that must be made, which the paper does not have, go first."""

from collections.abc import Sequence
from random import Random

from fmsplan.solvers.two_phase.loading import Loading
from fmsplan.solvers.two_phase.moves import Mover

_PACKING_ATTEMPTS = 200


def place_optional(mover: Mover) -> None:
    """Dearest to subcontract first, each part takes the cheapest bucket that it fits at its slowest speed."""
    loading = mover.loading
    optional = (part for part in loading.parts if not loading.must_make(part))
    for part in sorted(optional, key=lambda part: -loading.subcontract_cost[part]):
        mover.check_time()
        cost = loading.cost
        if (
            _put_first_fit(loading, part, loading.places(part), loading.speeds[part][0])
            and loading.cost > cost
        ):
            loading.undo()
        loading.keep()


def place_required(mover: Mover) -> bool:
    """Place every part that must be made, those with the least choice first. False if no way was found."""
    loading = mover.loading
    required = []
    for part in filter(loading.must_make, loading.parts):
        mover.check_time()
        required.append((len(loading.places(part)), -loading.speed_time[loading.speeds[part][-1]], part))
    order = [part for *_, part in sorted(required)]
    if not all(_place_cheaply(mover, part) for part in order):
        if not _pack(mover, order):
            return False
        loading.keep()
        _slow_down(mover, order)
    loading.keep()
    return True


def _place_cheaply(mover: Mover, part: int) -> bool:
    mover.check_time()
    loading, places = mover.loading, mover.loading.places(part)
    return _put_first_fit(loading, part, places, loading.speeds[part][0]) or mover.make_first(
        {part: bucket} for bucket in places
    )


def _pack(mover: Mover, order: Sequence[int]) -> bool:
    """Look only for a fit, at the quickest speeds, which take the least time.

    The parts that one attempt leaves over go first in the next.
    """
    loading, random = mover.loading, Random(0)
    for attempt in range(_PACKING_ATTEMPTS):
        loading.undo()
        left_over = []
        for part in order:
            mover.check_time()
            places, quickest = loading.places(part), loading.speeds[part][-1]
            if attempt % 3 == 1:
                places = sorted(places, key=lambda bucket: _slots_added(loading, part, bucket))
            elif attempt % 3 == 2:
                places = random.sample(places, len(places))
            if not _put_first_fit(loading, part, places, quickest):
                left_over.append(part)
        if not left_over:
            return True
        order = list(dict.fromkeys([*left_over, *order]))
    return False


def _slots_added(loading: Loading, part: int, bucket: int) -> int:
    mark, spare = loading.mark(), loading.spare_slots[bucket]
    loading.put(part, bucket, loading.speeds[part][-1])
    added = spare - loading.spare_slots[bucket]
    loading.undo(mark)
    return added


def _slow_down(mover: Mover, parts: Sequence[int]) -> None:
    """Give back the speed that packing did not need."""
    loading = mover.loading
    for part in parts:
        mover.check_time()
        bucket, cost = loading.bucket[part], loading.cost
        for speed in loading.speeds[part][:-1]:
            loading.put(part, bucket, speed)
            if loading.keeps_rules(bucket) and loading.cost < cost:
                break
            loading.undo()
        loading.keep()


def _put_first_fit(loading: Loading, part: int, places: Sequence[int], speed: int) -> bool:
    mark, time = loading.mark(), loading.speed_time[speed]
    for bucket in places:
        if time <= loading.spare_time[bucket]:
            loading.put(part, bucket, speed)
            if loading.keeps_rules(bucket):
                return True
            loading.undo(mark)
    return False

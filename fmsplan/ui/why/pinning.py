"""A problem with the planner's pins set or released, for whole orders or for some of their lots."""

from collections.abc import Collection, Sequence

from fmsplan.charts.labels import period_label
from fmsplan.problem import Lot, Part, Pin, Problem


def pinned(lots: Sequence[Lot], pin: Pin, **also: bool) -> Problem:
    """With this pin on some lots of one order, or on all. `also` sets other fields of a whole order."""
    problem, part = lots[0].problem, lots[0].part
    if len(lots) == lots[0].count:
        return problem.replace_part(part.name, pin=pin, lot_pins=(), **also)
    pins = dict(part.lot_pins) | {lot.number: pin for lot in lots}
    return problem.replace_part(part.name, lot_pins=sorted(p for p in pins.items() if p[1] != part.pin))


def released(problem: Problem, names: Collection[str]) -> Problem:
    parts = [
        part.replace(pin=Pin(), lot_pins=(), must_make=part.must_make and part.subcontract_cost is None)
        if part.name in names
        else part
        for part in problem.parts
    ]
    return problem.replace(parts=parts)


def with_rush(problem: Problem, part: Part, rush: bool) -> Problem:
    """Pins that would keep a rush order outside, or late, give way."""

    def kept(pin: Pin) -> Pin:
        return Pin() if rush and (pin.subcontract or (pin.period or 0) > max(1, part.due_period)) else pin

    lot_pins = [(number, pin) for number, pin in part.lot_pins if kept(pin) == pin]
    return problem.replace_part(part.name, rush=rush, pin=kept(part.pin), lot_pins=lot_pins)


def is_pinned(part: Part) -> bool:
    """A part with no subcontract cost must be made by its nature, and not by a pin."""
    return bool(part.pin or part.lot_pins) or (part.must_make and part.subcontract_cost is not None)


def lots_label(lots: Sequence[Lot]) -> str:
    """`WO-12`, `lot 2 of WO-12` or `3 lots of WO-12`."""
    if len(lots) == lots[0].count:
        return lots[0].part.name
    some = f"{len(lots):,} lots" if len(lots) > 1 else f"lot {lots[0].number}"
    return f"{some} of {lots[0].part.name}"


def pin_label(problem: Problem, pin: Pin) -> str:
    """`Tue 5 Jan on Mill 2`. A pin that holds nothing leaves `the shop`."""
    if pin.subcontract:
        return "the subcontractor"
    day = period_label(problem, pin.period) if pin.period else None
    place = " on ".join(filter(None, (day, pin.machine)))
    speed = f"{problem.duration(pin.time)} a piece" if pin.time else None
    return ", ".join(filter(None, (place, speed))) or "the shop"

"""Places, counts and lists as they read in a sentence."""

from collections.abc import Sequence

from fmsplan.exact_numbers import show
from fmsplan.problem import Part, Pin, Placement, Problem


def count(number: float, singular: str, plural: str = "") -> str:
    return f"{show(number)} {singular if number == 1 else plural or singular + 's'}"


def duration(problem: Problem, time: float) -> str:
    return count(time, problem.time_unit.removesuffix("s"))


def money(cost: float) -> str:
    """A cost in whole cents, unless that would make it look like nothing."""
    return show(cost) if cost == int(cost) or abs(cost) < 0.01 else f"{cost:,.2f}"


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def sentence_case(text: str) -> str:
    """Unlike `str.capitalize`, this leaves names further on as they are."""
    return text[:1].upper() + text[1:]


def place_words(problem: Problem, part: Part, place: Placement | None) -> str:
    """For example `period 3 on machine "M1", 60 minutes`."""
    if place is None:
        return "subcontracted"
    return (
        f"{problem.place_name(place.period, place.machine)}, {duration(problem, part.for_order(place.time))}"
    )


def pin_words(problem: Problem, part: Part, pin: Pin) -> str:
    """What a pin holds a part to, for example `period 3 and a time of 60 minutes`."""
    choices = (
        pin.subcontract and "the subcontractor",
        pin.period and problem.period_name(pin.period),
        pin.machine and f'machine "{pin.machine}"',
        pin.time and f"a time of {duration(problem, part.for_order(pin.time))}",
    )
    return listed([choice for choice in choices if choice])

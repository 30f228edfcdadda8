"""Places, prices and lists as they read in a sentence."""

from fmsplan.exact_numbers import show
from fmsplan.problem import Part, Pin, Placement, Problem
from fmsplan.wording import listed, money


def duration(problem: Problem, time: float) -> str:
    return f"{show(time)} {problem.time_unit.removesuffix('s') if time == 1 else problem.time_unit}"


def costs_words(more: float) -> str:
    """`costs 40 more`, `costs 40 less` or `costs the same`."""
    if more == 0:
        return "costs the same"
    return f"costs {money(abs(more)) if abs(more) >= 0.01 else 'under 0.01'} {'more' if more > 0 else 'less'}"


def sentence_case(text: str) -> str:
    """Unlike `str.capitalize`, this leaves names further on as they are."""
    return text[:1].upper() + text[1:]


def place_words(problem: Problem, part: Part, place: Placement | None) -> str:
    """Short enough for a table: `period 3, 60 minutes`, or `18 Jan 2027, Mill 2, 60 minutes`."""
    if place is None:
        return "subcontracted"
    day = problem.period_start(place.period)
    when = f"{day.day} {day:%b %Y}" if day else f"period {place.period}"
    return ", ".join(filter(None, (when, place.machine, duration(problem, part.for_order(place.time)))))


def pin_words(problem: Problem, part: Part, pin: Pin) -> str:
    """What a pin holds a part to, for example `period 3 and a time of 60 minutes`."""
    choices = (
        pin.subcontract and "the subcontractor",
        pin.period and problem.period_name(pin.period),
        pin.machine and f'machine "{pin.machine}"',
        pin.time and f"a time of {duration(problem, part.for_order(pin.time))}",
    )
    return listed([choice for choice in choices if choice])

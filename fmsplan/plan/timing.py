"""How a part's place stands to its due period and its usual speed."""

from fmsplan.problem import Part, Placement


def timing(part: Part, place: Placement | None) -> str:
    """`On time`, `Early`, `Late` or `Subcontracted`."""
    if place is None:
        return "Subcontracted"
    if place.period == part.due_period:
        return "On time"
    return "Early" if place.period < part.due_period else "Late"


def is_sped_up(part: Part, place: Placement | None) -> bool:
    return place is not None and place.time < part.usual_speed.time

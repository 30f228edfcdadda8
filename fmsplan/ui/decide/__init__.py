"""The screens on which a planner questions a plan, overrules it, and chooses among plans."""

from fmsplan.ui.decide.pins import pins_in_force
from fmsplan.ui.decide.why import why_panel

__all__ = ["pins_in_force", "why_panel"]

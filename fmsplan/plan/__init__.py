"""A plan with its usage, costs and broken rules. Every figure that users see is priced here."""

from fmsplan.plan.costs import Costs
from fmsplan.plan.plan import Plan
from fmsplan.plan.rules import Violation
from fmsplan.plan.usage import Mount, Usage

__all__ = ["Costs", "Mount", "Plan", "Usage", "Violation"]

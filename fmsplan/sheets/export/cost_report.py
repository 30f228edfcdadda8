"""The five costs, period by period."""

from dataclasses import fields

from fmsplan.plan import Costs, Plan
from fmsplan.sheets.export.fields import key_headers
from fmsplan.sheets.export.report import Field, Report

COST_NAMES = tuple(field.name for field in fields(Costs))


def costs(plan: Plan) -> Report:
    problem, periods = plan.problem, plan.period_costs
    days = [period and problem.period_start(period) for period in periods]
    keys = zip(
        key_headers(problem, by_machine=False), ([p or "Subcontract" for p in periods], days), strict=False
    )
    return Report(
        "Costs",
        "The five costs in each period.",
        [
            *(Field(header, values) for header, values in keys),
            *(
                Field(name.capitalize(), [getattr(share, name) for share in periods.values()], "amount")
                for name in (*COST_NAMES, "total")
            ),
        ],
        total=True,
    )

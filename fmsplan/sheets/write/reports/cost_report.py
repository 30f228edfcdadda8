"""The five costs, period by period."""

from dataclasses import fields

from fmsplan.plan import Costs, Plan
from fmsplan.sheets.write.reports.fields import key_headers
from fmsplan.sheets.write.reports.report import Field, Report

COST_NAMES = tuple(field.name for field in fields(Costs))


def costs(plan: Plan) -> Report:
    problem, periods = plan.problem, plan.period_costs
    names = [period or "Subcontract" for period in periods]
    days = [problem.period_start(period) if period else None for period in periods]
    headers = key_headers(problem, by_machine=False)
    return Report(
        "Costs",
        "The five costs in each period.",
        [
            Field(headers[0], names),
            *(Field(header, days) for header in headers[1:]),
            *(
                Field(name.capitalize(), [getattr(share, name) for share in periods.values()], "amount")
                for name in (*COST_NAMES, "total")
            ),
        ],
        total=True,
    )

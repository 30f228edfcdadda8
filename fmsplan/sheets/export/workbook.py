"""Which sheets an export has, in what order."""

from openpyxl import Workbook

from fmsplan.exact_numbers import show
from fmsplan.plan import Plan
from fmsplan.result import Result
from fmsplan.sheets import schema
from fmsplan.sheets.export import part_reports, tool_reports
from fmsplan.sheets.export.bulk_rows import BulkWorkbook
from fmsplan.sheets.export.cost_report import costs
from fmsplan.sheets.export.fields import carried, due
from fmsplan.sheets.export.layout import add_report
from fmsplan.sheets.export.report import Field, unique_headers
from fmsplan.sheets.export.summary import add_summary
from fmsplan.sheets.headers import match_in
from fmsplan.sheets.input_sheets import add_input_sheets, add_rows
from fmsplan.sheets.tabulate import Rows, plan_rows


def build(result: Result) -> Workbook:
    plan = result.plan
    reports = [part_reports.by_period(plan), tool_reports.tool_lists(plan)]
    if plan.problem.machines:
        reports += [part_reports.dispatch(plan), tool_reports.tool_room(plan)]
    reports += [part_reports.subcontract(plan), costs(plan)]

    workbook = BulkWorkbook()
    workbook.properties.creator = "fmsplan"
    add_summary(workbook, result, reports)
    for report in reports:
        add_report(workbook, report)
    add_rows(workbook, _plan_of_record(plan))
    add_input_sheets(workbook, plan.problem)
    return workbook


def _plan_of_record(plan: Plan) -> Rows:
    """The Plan sheet. What stands beside the plan helps with editing it, and stays true after an edit."""
    record, parts = plan_rows(plan), plan.problem.parts
    choices = [" / ".join(show(part.for_order(speed.time)) for speed in part.speeds) for part in parts]
    beside = [*due(parts), Field("Times to choose from", choices)]
    for field in carried(parts):
        taken = match_in(schema.PLAN, field.header)
        beside.append(Field(field.header + schema.CARRIED, field.values) if taken else field)
    headers = unique_headers([*record.headers, *(field.header for field in beside)])
    rows = [[*row, *(field.values[index] for field in beside)] for index, row in enumerate(record.rows)]
    return Rows(schema.PLAN, headers, rows)

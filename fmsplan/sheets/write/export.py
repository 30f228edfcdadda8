"""Which sheets an export has, in what order."""

from fmsplan.plan import Plan
from fmsplan.result import Result
from fmsplan.sheets.format import schema
from fmsplan.sheets.format.headers import match_in
from fmsplan.sheets.format.rows import plan_rows
from fmsplan.sheets.write.book import new_book
from fmsplan.sheets.write.input_sheets import add_input_sheets
from fmsplan.sheets.write.reports import part_reports, tool_reports
from fmsplan.sheets.write.reports.cost_report import costs
from fmsplan.sheets.write.reports.fields import carried, due
from fmsplan.sheets.write.reports.report import Field, Report
from fmsplan.sheets.write.reports.report_sheet import add_report
from fmsplan.sheets.write.reports.summary_sheet import add_summary
from fmsplan.sheets.write.saving import Target


def write_export(result: Result, target: Target) -> None:
    plan = result.plan
    reports = [part_reports.by_period(plan), tool_reports.tool_lists(plan)]
    if plan.problem.machines:
        reports += [part_reports.dispatch(plan), tool_reports.tool_room(plan)]
    reports += [part_reports.subcontract(plan), costs(plan), _plan_of_record(plan)]

    with new_book(target, spare=True) as book:
        add_summary(book, result, reports)
        for report in reports:
            add_report(book, report)
        add_input_sheets(book, plan.problem)


def _plan_of_record(plan: Plan) -> Report:
    """What stands beside the plan helps with editing it, stays true after an edit, and is not read back."""
    record, parts = plan_rows(plan), plan.problem.parts
    fields = [Field(header, [row[at] for row in record.rows]) for at, header in enumerate(record.headers)]
    choices = [" / ".join(str(part.for_order(speed.time)) for speed in part.speeds) for part in parts]
    fields += [Field("Times to choose from", choices), *due(parts)]
    for field in carried(parts):
        taken = match_in(schema.PLAN, field.header)
        fields.append(Field(field.header + schema.CARRIED, field.values) if taken else field)
    purpose = "The plan of record. Edit it and upload the workbook to check it."
    return Report(schema.PLAN.name, purpose, fields)

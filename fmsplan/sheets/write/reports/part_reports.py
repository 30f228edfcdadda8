"""The reports that list parts: by period, by machine, and for the subcontractor."""

from collections.abc import Sequence

from fmsplan.plan import Plan, Usage
from fmsplan.plan.timing import is_sped_up
from fmsplan.problem import Part, Placement
from fmsplan.sheets.write.reports import fields
from fmsplan.sheets.write.reports.report import Field, Report
from fmsplan.wording import counted


def by_period(plan: Plan) -> Report:
    problem = plan.problem
    groups = fields.grouped(problem, plan.usage, by_machine=False)
    parts, places = _in_order(plan)
    costs = [plan.part_costs[problem.part_index[part.name]].total for part in parts]
    return Report(
        "By period",
        "What to make in each period, most urgent first.",
        [
            *([Field("Machine", [place.machine for place in places])] if problem.machines else []),
            *fields.part_ids(parts),
            *_times(plan, parts, places),
            *_timing(plan, parts),
            Field("Part's cost", costs, "amount"),
            *fields.carried(parts),
        ],
        key_headers=fields.key_headers(problem, by_machine=False),
        sections=fields.sections(problem, groups, False, lambda group: _describe(plan, group)),
    )


def dispatch(plan: Plan) -> Report:
    problem = plan.problem
    groups = fields.grouped(problem, plan.usage, by_machine=True)
    parts, places = _in_order(plan)
    return Report(
        "Dispatch",
        "The order of work, with a page for each machine and period.",
        [
            Field("No.", [number for usage in plan.usage for number in range(1, len(usage.parts) + 1)]),
            *fields.part_ids(parts),
            *_times(plan, parts, places),
            *_timing(plan, parts),
            *fields.carried(parts),
            fields.tick_box("Done", len(parts)),
        ],
        key_headers=fields.key_headers(problem, by_machine=True),
        sections=fields.sections(problem, groups, True, lambda group: _describe(plan, group)),
    )


def subcontract(plan: Plan) -> Report:
    outside = (part for part, place in plan if place is None)
    parts = sorted(outside, key=lambda part: part.due_period)
    costs = [part.for_order(part.subcontract_cost or 0) for part in parts]
    return Report(
        "Subcontract",
        "The parts to order from outside, earliest due first.",
        [
            *fields.part_ids(parts),
            *fields.due(parts),
            Field("Subcontract cost", costs, "amount"),
            *fields.carried(parts),
        ],
        total=True,
    )


def _in_order(plan: Plan) -> tuple[list[Part], list[Placement]]:
    parts = [part for usage in plan.usage for part in usage.parts]
    return parts, [place for part in parts if (place := plan.placement(part.name))]


def _times(plan: Plan, parts: Sequence[Part], places: Sequence[Placement]) -> list[Field]:
    unit = plan.problem.time_unit
    made = list(zip(parts, places, strict=True))
    per_piece = Field(f"Per piece ({unit})", [place.time for place in places], "amount")
    return [
        Field(f"Start ({unit})", [plan.starts[part.name] for part in parts], "amount"),
        Field(f"Time ({unit})", [part.for_order(place.time) for part, place in made], "amount"),
        *([per_piece] if any(part.quantity > 1 for part in parts) else []),
        Field("Speed", ["Sped up" if is_sped_up(*pair) else "Usual" for pair in made], "status"),
    ]


def _timing(plan: Plan, parts: Sequence[Part]) -> list[Field]:
    # A date, where every part has one, says all that the due period does.
    due = fields.due(parts)[-1:] if all(part.due_date for part in parts) else fields.due(parts)
    return [
        *due,
        Field("Status", [plan.timings[plan.problem.part_index[part.name]] for part in parts], "status"),
    ]


def _describe(plan: Plan, group: Sequence[Usage]) -> tuple[str, int]:
    count = sum(len(usage.parts) for usage in group)
    time = fields.out_of(
        (usage.time for usage in group),
        (usage.bucket.time_capacity for usage in group),
        plan.problem.time_unit,
    )
    return f"{counted(count, 'part')} to make, in {time}", count

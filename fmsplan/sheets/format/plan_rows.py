"""A plan as the rows of the sheets Plan and Mounted."""

import hashlib
import json
from collections.abc import Sequence

from fmsplan.plan import Plan
from fmsplan.plan.tooling import Magazines
from fmsplan.problem import Lot, Placement
from fmsplan.sheets.format import schema
from fmsplan.sheets.format.rows import Cells, Rows, tabulated


def plan_rows(plan: Plan) -> Rows:
    """The Plan sheet, one row a lot. More columns may be added to its right; they are not read back."""
    rows: list[Cells] = [
        {
            schema.OF_PART: lot.part.name,
            schema.PLAN_PERIOD: place.period if place else _fate(plan, lot),
            schema.PLAN_TIME: place and lot.for_lot(place.time),
            schema.PLAN_MACHINE: place and place.machine,
            schema.PLAN_QUANTITY: lot.quantity,
            schema.LOT: lot.number if lot.count > 1 else None,
        }
        for lot, place in plan.lots
    ]
    idle = (schema.LOT,) if plan.problem.machines else (schema.LOT, schema.PLAN_MACHINE)
    return tabulated(schema.PLAN, rows, [column for column in schema.PLAN.columns if column not in idle])


def mounted_rows(plan: Plan) -> Rows | None:
    """The Mounted sheet, if tools stay mounted and any is."""
    if not plan.magazines or not any(plan.magazines):
        return None
    rows: list[Cells] = [
        {
            schema.PERIOD: bucket.period,
            schema.PLAN_MACHINE: bucket.machine,
            schema.OF_TOOL: tool,
            schema.COPY: copy,
        }
        for bucket, copies in zip(plan.problem.buckets, plan.magazines, strict=True)
        for tool, copy in copies
    ]
    rows[0] = {**rows[0], schema.PLAN_CHECK: plan_check(plan.placements, plan.magazines)}
    return tabulated(schema.MOUNTED, rows)


def plan_check(placements: Sequence[Placement | None], magazines: Magazines) -> str:
    """A short text that changes with any edit of the two sheets."""
    places = [place and (int(place.period), float(place.time), place.machine) for place in placements]
    copies = [[(tool, int(copy)) for tool, copy in magazine] for magazine in magazines]
    return "check " + hashlib.sha256(json.dumps([places, copies]).encode()).hexdigest()[:16]


def _fate(plan: Plan, lot: Lot) -> str:
    if lot.index in plan.waiting:
        return schema.NO_PLACE_YET
    return schema.DOES_NOT_FIT if lot.stays_undone else schema.SUBCONTRACT

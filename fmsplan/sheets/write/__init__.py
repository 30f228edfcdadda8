"""The exported workbook: reports to print, the plan of record, and the input that it was made from."""

from typing import TYPE_CHECKING

from fmsplan.plan import Plan
from fmsplan.result import Result

if TYPE_CHECKING:
    from fmsplan.sheets.write.safe_cells import Target


def write(result: Result | Plan, target: "Target") -> None:
    """Export a result, or a bare plan, as an .xlsx workbook to a path or a binary stream.

    A file is written whole or not at all. `read` and `read_plan` give the problem and the plan back.
    """
    # openpyxl takes longer to import than all of fmsplan.
    from fmsplan.sheets.write.export import build
    from fmsplan.sheets.write.safe_cells import save

    save(build(Result(result, method="") if isinstance(result, Plan) else result), target)

"""Spreadsheets in and out. The rest of fmsplan uses only the names here."""

from typing import TYPE_CHECKING

from fmsplan.sheets.read.pipeline import Reading, Source, load, read, read_plan
from fmsplan.sheets.write import write

if TYPE_CHECKING:
    from fmsplan.problem import Problem
    from fmsplan.sheets.write.saving import Target

__all__ = ["Reading", "Source", "load", "read", "read_plan", "write", "write_problem"]


def write_problem(problem: "Problem", target: "Target") -> None:
    """Write a clean workbook, to a path or a stream, that reads back as exactly this problem."""
    # XlsxWriter is imported only by those who write.
    from fmsplan.sheets.write import input_sheets

    input_sheets.write_problem(problem, target)

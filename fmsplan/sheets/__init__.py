"""Spreadsheets in and out. One schema drives reading, checking, the template and the export."""

from typing import TYPE_CHECKING

from fmsplan.sheets.reading import Reading, Source, load, read, read_plan

if TYPE_CHECKING:
    from fmsplan.problem import Problem
    from fmsplan.sheets.writing import Target

__all__ = ["Reading", "Source", "load", "read", "read_plan", "write_problem"]


def write_problem(problem: "Problem", target: "Target") -> None:
    """Write a clean workbook, to a path or a stream, that reads back as exactly this problem."""
    # openpyxl takes longer to import than all of fmsplan.
    from fmsplan.sheets import input_sheets

    input_sheets.write_problem(problem, target)

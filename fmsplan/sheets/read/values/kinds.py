"""A column's cells as values of its kind."""

from collections.abc import Callable
from typing import Any

from fmsplan.sheets.files.grid import Broken, Value
from fmsplan.sheets.format.schema import Kind
from fmsplan.sheets.read.values import date_cells, number_cells, text_cells
from fmsplan.sheets.read.values.column import ColumnReader, Complaint

_READ: dict[Kind, Callable[[ColumnReader, Value], Any]] = {
    "text": text_cells.read_text,
    "id": text_cells.read_id,
    "ids": text_cells.read_id,
    "yes/no": text_cells.read_yes_no,
    "money": number_cells.read_money,
    "factor": number_cells.read_factor,
    "percent": number_cells.read_percent,
    "whole": number_cells.read_whole,
    "time": number_cells.read_time,
    "period": date_cells.read_period,
    "date": date_cells.read_date,
}


def read_column(reader: ColumnReader) -> dict[int, Any]:
    """The values of the cells that are good. The faults of the others go into the notes."""
    kind, values = reader.column.kind, {}
    read = _READ[kind]
    for row, cell in reader.cells.items():
        reader.row = row
        try:
            if isinstance(cell, Broken):
                raise Complaint(cell.complaint)
            values[row] = read(reader, cell)
        except Complaint as complaint:
            if complaint.args:
                reader.notes.refuse(reader.at(row, str(complaint)))
    return date_cells.without_far_dates(reader, values) if kind in ("date", "period") else values

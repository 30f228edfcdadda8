"""One small shop as tables, and ways to save those as people do."""

import csv
from copy import deepcopy
from io import BytesIO, StringIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import Workbook

from fmsplan import InputError
from fmsplan.sheets import load
from tests.builders import part, shop, tool

PAIRS = ("Time 1", "Cost 1", "Time 2", "Cost 2")
PARTS = [
    ["Part", "Due period", "Earliness cost", "Tardiness cost", "Subcontract cost", "Tools", *PAIRS],
    ["P1", 2, 4, 25, 1260.5, "T01, T07", 60, 66, 45, 75],
    ["P2", 1, 2, 15, 140, "T01", 30, 40, None, None],
    ["P3", 2, 3, 20, 300, None, 90, 80, 75, 95.25],
]
TOOLS = [["Tool", "Slots", "Life", "Copies", "Cost"], ["T01", 1, 240, 4, 12], ["T07", 2, 180, 2, 30]]
SETTINGS = [["Setting", "Value"], ["Periods", 2], ["Time capacity", 120], ["Slot capacity", 10]]

SHOP = shop(
    [
        part("P1", [(60, 66), (45, 75)], "T01", "T07", due=2, early=4, late=25, subcontract=1260.5),
        part("P2", [(30, 40)], "T01", due=1, early=2, late=15, subcontract=140),
        part("P3", [(90, 80), (75, 95.25)], due=2, early=3, late=20, subcontract=300),
    ],
    [tool("T01", slots=1, life=240, copies=4, cost=12), tool("T07", slots=2, life=180, copies=2, cost=30)],
    periods=2,
    time=120,
    slots=10,
)


def tables(**changes):
    """The shop's tables by sheet name, with some replaced, added or, by None, left out."""
    every = {"Parts": PARTS, "Tools": TOOLS, "Settings": SETTINGS}
    every |= {name.replace("_", " "): rows for name, rows in changes.items()}
    return {name: deepcopy(rows) for name, rows in every.items() if rows is not None}


def with_column(rows, header, *values):
    """The rows with this column replaced, or added on the right."""
    at = rows[0].index(header) if header in rows[0] else len(rows[0])
    return [[*row[:at], value, *row[at + 1 :]] for row, value in zip(rows, [header, *values], strict=True)]


def without(rows, *headers):
    return [
        [value for value, header in zip(row, rows[0], strict=True) if header not in headers] for row in rows
    ]


def renamed(rows, names):
    return [[names.get(header, header) for header in rows[0]], *rows[1:]]


def workbook(edit=None, cells=None, name="shop.xlsx", **changes):
    """A file as `load` takes it. `cells` are keyed like `Parts!A2`, and `edit` gets openpyxl's workbook."""
    book = Workbook()
    book.remove(book.active)
    for title, rows in tables(**changes).items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book, edit, cells, name)


def saved(book, edit=None, cells=None, name="shop.xlsx"):
    for place, value in (cells or {}).items():
        title, address = place.split("!")
        book[title][address] = value
    if edit:
        edit(book)
    content = BytesIO()
    book.save(content)
    return name, content.getvalue()


def repacked(file, change):
    """The file with `change(member, content)` in place of each member's content."""
    content = BytesIO()
    with ZipFile(BytesIO(file[1])) as old, ZipFile(content, "w", ZIP_DEFLATED) as new:
        for member in old.namelist():
            new.writestr(member, change(member, old.read(member)))
    return file[0], content.getvalue()


def text_files(separator=",", encoding="utf-8", number=str, start="", line_end="\r\n", **changes):
    files = []
    for title, rows in tables(**changes).items():
        text = StringIO(newline="")
        written = ([number(v) if isinstance(v, int | float) else v for v in row] for row in rows)
        csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(written)
        files.append((f"{title.lower()}.csv", (start + text.getvalue()).encode(encoding)))
    return files


def refusal(*files, **options):
    """The faults that the files are refused with, one a line."""
    with pytest.raises(InputError) as error:
        load(files, **options)
    return str(error.value)


def said(faults):
    return "\n".join(map(str, faults))

"""A plan as a workbook to download."""

import io
import re

import fmsplan
from fmsplan.result import Result


def workbook_bytes(result: Result) -> bytes:
    stream = io.BytesIO()
    fmsplan.write(result, stream)
    return stream.getvalue()


def export_name(name: str) -> str:
    """A file name that follows a scenario's name, a sample's title, or the first of the data's files."""
    first = re.split(r"\.(?:xls[xmb]?|ods|[ct]sv|txt)\b|: \d", name, flags=re.IGNORECASE)[0]
    stem = re.sub(r"[^\w-]+", "-", first).strip("-")[:60].removesuffix("-plan")
    return f"{stem or 'fmsplan'}-plan.xlsx"

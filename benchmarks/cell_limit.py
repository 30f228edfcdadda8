"""`python -m benchmarks.cell_limit`: how long a small workbook of too many cells takes to be refused."""

import subprocess
import sys
import tempfile
import time
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from fmsplan import sheets

ROWS, COLUMNS = 30_010, 100


def main() -> None:
    """Print the seconds, and the refusal."""
    sheets.write_template(template := BytesIO())
    rows = (b"<row>" + b"<c><v>1</v></c>" * COLUMNS + b"</row>") * ROWS
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "wide.xlsx")
        with ZipFile(template) as old, ZipFile(path, "w", ZIP_DEFLATED) as new:
            for member in old.namelist():
                more = rows if member.endswith("/sheet2.xml") else b""
                new.writestr(member, old.read(member).replace(b"</sheetData>", more + b"</sheetData>"))
        started = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-m", "fmsplan", "check", path], capture_output=True, text=True
        )
        print(f"{time.perf_counter() - started:.1f} s: {done.stdout}{done.stderr}".strip())


if __name__ == "__main__":
    main()

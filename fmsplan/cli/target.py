"""The file that `--out` names."""

import os
import secrets
from collections.abc import Sequence
from pathlib import Path

from fmsplan.errors import Fault, InputError


def check_target(out: Path, inputs: Sequence[Path]) -> None:
    """Refuse now what could only fail, or do harm, once the time has been spent."""
    if fault := _target_fault(out, inputs):
        raise InputError([Fault(fault, file=str(out))])


def _target_fault(out: Path, inputs: Sequence[Path]) -> str | None:
    if out.exists() and any(file.exists() and out.samefile(file) for file in inputs):
        return "this is an input file, which --out would overwrite. Choose another name."
    if out.is_dir():
        return f"this is a folder. Give --out a file name, such as {out / 'plan.xlsx'}."
    if out.suffix.lower() != ".xlsx":
        return "the export is an Excel workbook, so its name must end in .xlsx."
    if not out.parent.is_dir():
        return f"there is no folder {out.parent}."
    if out.exists() and not os.access(out, os.W_OK):
        return "this file is read-only. Choose another name."
    try:
        # Not `tempfile`, which on Windows tries a denied folder again for hours.
        probe = out.resolve().with_name(f".{secrets.token_hex(4)}.tmp")
        probe.open("xb").close()
        probe.unlink()
        if out.exists():
            out.open("r+b").close()
    except OSError as error:
        return f"it cannot be written ({error.strerror}). Close it if it is open, or choose another place."
    return None

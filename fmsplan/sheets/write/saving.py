"""A file is written whole or not at all, and takes the place only of what can be made again."""

import logging
import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO
from zipfile import ZipFile

from fmsplan.sheets.format import schema
from fmsplan.wording import printable

Target = str | os.PathLike[str] | BinaryIO

_DRAFT = re.compile(r"\.(fmsplan-)?[0-9a-f]{12}\.tmp")
_STALE_AFTER_SECONDS = 600
_SHEET_NAME = re.compile(r'<(?:\w+:)?sheet [^>]*?\bname="([^"]*?)(?: \d+)?"')
_LONGEST_SHEET_LIST = 1 << 20


def save(content: bytes, target: Target, spare: bool = False) -> None:
    """Write to a stream, or to a path, which keeps its old content if anything fails.

    With `spare`, an older file that is not an export is first copied aside, with a warning in the log.
    """
    if not isinstance(target, str | os.PathLike):
        target.write(content)
        return
    path = Path(os.path.realpath(target))
    if path.exists() and not path.is_file():
        # A pipe or a device is written to, not replaced.
        path.write_bytes(content)
        return
    _clear_stale_drafts(path.parent)
    draft, kept = path.with_name(f".fmsplan-{secrets.token_hex(6)}.tmp"), None
    try:
        _create(draft, content, like=path)
        if spare and path.exists() and path.stat().st_size and not _is_export(path):
            kept = _free_name(path)
            _create(kept, path.read_bytes(), like=path)
        os.replace(draft, path)
    except BaseException:
        # While the draft is there, the older file has not been replaced.
        for leftover in filter(None, (kept, draft)) if os.path.exists(draft) else ():
            with suppress(OSError):
                leftover.unlink()
        raise
    if kept:
        message = "%s was not an export of fmsplan, so a copy of it was kept as %s."
        logging.getLogger("fmsplan").warning(message, printable(os.fspath(target)), printable(kept.name))


@contextmanager
def errors_naming(target: Target) -> Iterator[None]:
    """Any failure to write names the file that was asked for, not a temporary one."""
    name = os.fspath(target) if isinstance(target, str | os.PathLike) else getattr(target, "name", None)
    try:
        yield
    except OSError as error:
        if not isinstance(name, str):
            raise
        raise OSError(error.errno, error.strerror or str(error), name) from None


def _create(path: Path, content: bytes, like: Path) -> None:
    with path.open("xb") as file:
        # The permissions come first, so that a private plan is never open to others.
        with suppress(OSError):
            shutil.copymode(like, path)
        if sys.platform != "win32":
            with suppress(OSError):
                os.chown(path, -1, like.stat().st_gid)
                os.chown(path, like.stat().st_uid, -1)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _is_export(path: Path) -> bool:
    """One that has gained a sheet of the planner's own no longer counts."""
    try:
        with ZipFile(path) as package, package.open("xl/workbook.xml") as listing:
            names = set(_SHEET_NAME.findall(listing.read(_LONGEST_SHEET_LIST).decode()))
    except Exception:  # A damaged archive raises errors of many kinds, and is no export.
        return False
    ours = {*schema.REPORT_SHEETS, *(table.name for table in schema.TABLES)}
    return {"Summary", "By period", schema.PLAN.name} <= names <= ours


def _free_name(path: Path) -> Path:
    marks = (" (kept)" if number == 1 else f" (kept {number})" for number in count(1))
    return next(free for mark in marks if not os.path.lexists(free := path.with_stem(path.stem + mark)))


def _clear_stale_drafts(folder: Path) -> None:
    """A killed process leaves its draft. One without our name is ours only if it starts as a workbook."""
    for draft in folder.glob(".*.tmp"):
        match = _DRAFT.fullmatch(draft.name)
        with suppress(OSError):
            if match and draft.is_file() and time.time() - draft.stat().st_mtime > _STALE_AFTER_SECONDS:
                with draft.open("rb") as file:
                    ours = match[1] or file.read(2) in (b"PK", b"")
                if ours:
                    draft.unlink()

"""The SQLite file: its schema, its transactions, and the checks that come before any write."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

SCHEMA_VERSION = 1
"""Covers the tables and the JSON inside them. Raise it with any change that older code would misread."""

_APPLICATION_ID = int.from_bytes(b"FMSP")
_LOCK_WAIT = 30

_SCHEMA = (
    """CREATE TABLE scenario (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        name TEXT NOT NULL UNIQUE,
        saved_at TEXT NOT NULL,
        cost REAL NOT NULL,
        chosen INTEGER NOT NULL DEFAULT 0,
        content BLOB NOT NULL)""",
    """CREATE TABLE work (
        revision INTEGER PRIMARY KEY AUTOINCREMENT,
        id TEXT NOT NULL UNIQUE,
        source TEXT NOT NULL,
        saved_at TEXT NOT NULL,
        content BLOB NOT NULL)""",
    "CREATE TABLE remembered (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {SCHEMA_VERSION}",
)

# Checking reads the whole file, so it is done again only when something else has changed the file.
_found_sound: dict[Path, tuple[int, int]] = {}


class StoreError(Exception):
    """Saved work cannot be read or written. The message says why, and what to do."""


@contextmanager
def transaction(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """All or nothing, on a file that is sound and of a known version. Reading creates no file."""
    try:
        if write:
            path.parent.mkdir(parents=True, exist_ok=True)
        with closing(_connect(path if write or path.exists() else ":memory:")) as db:
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            if _is_empty(db):
                with _first_transaction(db if write else _connect(":memory:")) as new:
                    yield new
                return
            _check(db, path)
            yield db
            db.execute("COMMIT")
            _found_sound[path] = _stamp(path)
    except (sqlite3.OperationalError, OSError) as error:
        raise StoreError(
            f"The saved work in {path} cannot be {'written' if write else 'read'}: {error}. "
            "Check the folder's free space and permissions, or set FMSPLAN_HOME to another folder."
        ) from error
    except sqlite3.DatabaseError as error:
        raise _refusal(path, "is damaged") from error


def _connect(path: Path | str) -> sqlite3.Connection:
    return sqlite3.connect(path, timeout=_LOCK_WAIT, isolation_level=None)


@contextmanager
def _first_transaction(db: sqlite3.Connection) -> Iterator[sqlite3.Connection]:
    with closing(db):
        for statement in _SCHEMA:
            db.execute(statement)
        yield db
        db.commit()


def _is_empty(db: sqlite3.Connection) -> bool:
    return not _pragma(db, "schema_version") and not _pragma(db, "user_version")


def _check(db: sqlite3.Connection, path: Path) -> None:
    if _pragma(db, "application_id") != _APPLICATION_ID:
        raise _refusal(path, "was not written by fmsplan")
    if db.execute("PRAGMA user_version").fetchone()[0] > SCHEMA_VERSION:
        raise StoreError(
            f"The saved work in {path} is from a newer version of fmsplan, and was left untouched. "
            "Upgrade fmsplan, or set FMSPLAN_HOME to another folder."
        )
    if _found_sound.get(path) != _stamp(path) and _pragma(db, "quick_check(1)") != "ok":
        raise _refusal(path, "is damaged")


def _pragma(db: sqlite3.Connection, name: str) -> object:
    return db.execute(f"PRAGMA {name}").fetchone()[0]


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size


def _refusal(path: Path, reason: str) -> StoreError:
    return StoreError(
        f"The saved work in {path} {reason}, and was left untouched. "
        "Put a backup in its place, or move it away to start afresh."
    )

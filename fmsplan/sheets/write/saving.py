"""A file is written whole or not at all."""

import os
import secrets
from pathlib import Path
from typing import BinaryIO

Target = str | os.PathLike[str] | BinaryIO


def save(content: bytes, target: Target) -> None:
    """Write to a stream, or to a path, which keeps its old content if anything fails."""
    if not isinstance(target, str | os.PathLike):
        target.write(content)
        return
    path = Path(target).resolve()
    draft = path.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(target)) from None
    finally:
        draft.unlink(missing_ok=True)

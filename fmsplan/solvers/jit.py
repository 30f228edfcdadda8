"""Numba's decorators, set up once: no GIL, and a cache that works in a read-only install."""

import hashlib
import inspect
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: F) -> F:
    """A compiled function that Python calls. It is cached on disk, along with all that it calls."""
    return _cached(function, numba.njit(**_OPTIONS)(function))


def lean_kernel(function: F) -> F:
    """A `kernel` that allocates no arrays, and so can skip reference counting."""
    return _cached(function, numba.njit(**_OPTIONS, _nrt=False)(function))


def step(function: F) -> F:
    """A compiled function that only kernels call, and that allocates no arrays.

    Counting references to every array in a named tuple would cost more than most steps' work.
    """
    return numba.njit(**_OPTIONS, _nrt=False, no_cpython_wrapper=True)(function)


def inlined(function: F) -> F:
    """A small `step` that is compiled into its callers."""
    return numba.njit(**_OPTIONS, _nrt=False, no_cpython_wrapper=True, forceinline=True)(function)


def _cached(function: Callable[..., Any], compiled: Any) -> Any:
    if folder := _cache_folder(Path(inspect.getfile(function)).parent):
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = usual
    return compiled


@cache
def _cache_folder(package: Path) -> Path | None:
    """A writable folder named for the package's source.

    Numba notices changes to a kernel's own file only, and would run stale code after an upgrade.
    """
    sources = (*sorted(package.glob("*.py")), Path(__file__), Path(__file__).with_name("instance.py"))
    name = "kernels-" + hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]
    chosen = [Path(numba.config.CACHE_DIR)] if numba.config.CACHE_DIR else []
    for parent in (*chosen, package / "__pycache__", platformdirs.user_cache_path("fmsplan")):
        try:
            (parent / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=parent / name).close()
        except OSError:
            continue
        return parent / name
    return None

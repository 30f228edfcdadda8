"""The methods by name. Each is loaded, and its kernels compiled, when it is first asked for."""

import importlib
import threading

from fmsplan.errors import InputError
from fmsplan.solvers.run import Method

HEURISTICS = ("ctr-bi", "ctr-hi", "mci-bi", "mci-hi", "mtd-bi", "mtd-hi")
METHODS = ("auto", "search", "exact", "mip", *HEURISTICS)

# One lock for each module, so that a heuristic can run while the search compiles.
_loading = {module: threading.Lock() for module in ("auto", "search", "exact", "mip", "two_phase")}
_loaded: dict[str, Method] = {}


def prepare(name: str = "auto") -> Method:
    """Load a method. The first call ever compiles it, which takes a while; later ones read the cache.

    Each method's module has `load(name) -> Method`, which returns once nothing is left to compile.
    """
    if name not in METHODS:
        raise InputError([f'There is no method "{name}". Choose from {", ".join(METHODS)}.'])
    module = "two_phase" if name in HEURISTICS else name
    with _loading[module]:
        if name not in _loaded:
            _loaded[name] = importlib.import_module(f"fmsplan.solvers.{module}").load(name)
    return _loaded[name]


def is_prepared(name: str = "auto") -> bool:
    return name in _loaded

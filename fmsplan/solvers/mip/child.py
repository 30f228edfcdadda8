"""HiGHS in a process of its own, which can be ended: it may go for minutes without a look at its clock.

`multiprocessing` would run the user's script again on Windows and macOS, so this is a plain subprocess.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from fmsplan.solvers.mip.job import Job, News

_LOOK_EVERY = 0.02
_OUT_OF_MEMORY = 3


def solve(job: Job, tell: Callable[[News], None], over: Callable[[], bool]) -> None:
    """Tell of each better plan and bound, until HiGHS ends or the run is over."""
    # Kept from the terminal, so that Ctrl-C reaches the parent alone and no window opens.
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as child; child.main()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        **apart,
    )
    with ThreadPoolExecutor(1, "fmsplan-mip") as pool:
        talking = pool.submit(_talk, child, job, tell)
        try:
            while not (wait([talking], _LOOK_EVERY).done or over()):
                pass
            ended_itself = talking.done()
        finally:
            child.kill()
    talking.result()
    # A process that ran out of memory, or that the system ended for it, still leaves the best plan so far.
    if ended_itself and child.returncode == 1:
        raise RuntimeError("HiGHS failed in its process; its error is printed above.")


def _talk(child: "subprocess.Popen[bytes]", job: Job, tell: Callable[[News], None]) -> None:
    assert child.stdin is not None
    assert child.stdout is not None
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError), child.stdin, child.stdout:
        pickle.dump(job, child.stdin)
        child.stdin.flush()
        while True:
            tell(pickle.load(child.stdout))
    child.wait()


def main() -> None:
    """The child's side."""
    # Anything that HiGHS prints must stay out of the messages.
    messages = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    from fmsplan.solvers.mip import highs

    def tell(news: News) -> None:
        messages.write(pickle.dumps(news))
        messages.flush()

    def end_with_parent() -> None:
        os.read(0, 1)
        os._exit(0)

    job = pickle.load(sys.stdin.buffer)
    threading.Thread(target=end_with_parent, daemon=True).start()
    try:
        highs.solve(job, tell)
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)
    os._exit(0)

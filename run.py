"""Sets fmsplan up in .venv beside this file, and then runs it. It needs nothing but Python 3.11.

python run.py                    open the dashboard
python run.py test [OPTIONS]     run the tests; options go to pytest
python run.py bench [ARGUMENTS]  run the benchmarks
python run.py solve week.xlsx    any other fmsplan command
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extra: str) -> None:
    """Install the package with one of its extras, unless that was done since pyproject.toml last changed."""
    wanted = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra or 'base'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {ENVIRONMENT}. This takes a minute or two, once.", file=sys.stderr)
    if not any(PYTHON.parent.glob("pip*")):
        venv.create(ENVIRONMENT, with_pip=True)
    package = f".[{extra}]" if extra else "."
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", package]
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The set-up failed, for the reason above. Check the network connection, and run this again.")
    stamp.write_text(wanted)


def install_browser() -> None:
    """Without a browser the other tests still run, and pytest lists the skipped ones."""
    if not any(map(shutil.which, ("chromium", "chromium-browser"))):
        subprocess.call([str(PYTHON), "-m", "playwright", "install", "chromium"])


def run(module: str, arguments: list[str], folder: Path | None = None) -> int:
    environment = {**os.environ, "PYTHONPATH": str(ROOT)} if module == "benchmarks" else None
    with subprocess.Popen([str(PYTHON), "-m", module, *arguments], cwd=folder, env=environment) as child:
        # Ctrl-C reaches the child too, which ends in its own way: `solve` with its best plan.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, lambda *_: child.terminate())
        return child.wait()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"fmsplan needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        install("test")
        install_browser()
        return run("pytest", arguments[1:], ROOT)
    if arguments[:1] == ["bench"]:
        install("bench")
        return run("benchmarks", arguments[1:])
    install("")
    return run("fmsplan", arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""Double-click this to open the dashboard. A small window stands in for the terminal."""

from __future__ import annotations

import os
import queue
import re
import signal
import subprocess
import sys
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

RUN = Path(__file__).resolve().with_name("run.py")
NO_WINDOW = 0x08000000


class Dashboard:
    """`run.py` in the background, and what it has said so far."""

    def __init__(self) -> None:
        self.said = self.address = ""
        self.has_ended = False
        self._lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        # Under pythonw.exe each child would open a console. A hidden one is handed down to all of them.
        python = re.sub(r"(?i)pythonw(?=[\d.]*\.exe$)", "python", sys.executable)
        self._process = subprocess.Popen(
            [python, str(RUN)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, "PYTHONIOENCODING": "utf-8"},
            encoding="utf-8",
            errors="replace",
            creationflags=NO_WINDOW if sys.platform == "win32" else 0,
            start_new_session=True,
        )
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        for line in self._process.stdout or ():
            self._lines.put(line)
        self._lines.put(None)

    def status(self) -> str:
        """What the window says."""
        while not self._lines.empty():
            line = self._lines.get()
            self.said += line or ""
            self.has_ended = line is None
            found = re.search(r"dashboard is at (\S+)\. ", line or "")
            if found:
                self.address = found[1]
        if self.has_ended:
            return "fmsplan has stopped.\n\n" + "\n".join(self.said.strip().splitlines()[-8:])
        if self.address:
            return f"fmsplan is open at {self.address}\n\nKeep this window open while you work."
        if "Setting up" in self.said:
            return "Setting fmsplan up. This takes a few minutes, once, and needs the internet."
        return "Starting fmsplan. It will open in your browser."

    def stop(self) -> None:
        """End `run.py` and all that it started."""
        if sys.platform == "win32":
            if self._process.poll() is None:
                command = ["taskkill", "/T", "/F", "/PID", str(self._process.pid)]
                subprocess.run(command, capture_output=True, creationflags=NO_WINDOW)
        else:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGTERM)


def main() -> None:
    from tkinter import Tk, ttk

    window = Tk()
    window.title("fmsplan")
    window.resizable(False, False)
    dashboard = Dashboard()
    frame = ttk.Frame(window, padding=20)
    frame.pack()
    label = ttk.Label(frame, wraplength=520, width=60)
    label.pack(pady=(0, 20))
    stop = ttk.Button(frame, command=window.destroy)
    stop.pack(side="right")
    show = ttk.Button(frame, text="Open the dashboard", command=lambda: webbrowser.open(dashboard.address))
    show.pack(side="right", padx=8)

    def refresh() -> None:
        label["text"] = dashboard.status()
        stop["text"] = "Close" if dashboard.has_ended else "Stop"
        show["state"] = "normal" if dashboard.address and not dashboard.has_ended else "disabled"
        window.after(200, refresh)

    refresh()
    # The Quit of macOS would end the program without a return from the main loop.
    window.createcommand("::tk::mac::Quit", window.destroy)
    try:
        window.mainloop()
    finally:
        dashboard.stop()


if __name__ == "__main__":
    main()

"""What can go wrong, in a form that a planner can act on."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing to say about the input: where it is, what is wrong and how to mend it."""

    message: str
    file: str = ""
    sheet: str = ""
    cell: str = ""

    @property
    def place(self) -> str:
        """For example `parts.xlsx, Parts!F14`."""
        inside = "!".join(filter(None, (self.sheet, self.cell)))
        return ", ".join(filter(None, (self.file, inside)))

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """The input cannot be planned. `faults` holds every reason that was found."""

    def __init__(self, faults: Iterable[Fault | str]) -> None:
        self.faults = tuple(Fault(fault) if isinstance(fault, str) else fault for fault in faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class NoPlanError(Exception):
    """No plan was found that meets the pins. `proven` tells whether none can exist."""

    def __init__(self, reasons: Iterable[str], proven: bool) -> None:
        self.reasons = tuple(reasons)
        self.proven = proven
        super().__init__(self.reasons, proven)

    def __str__(self) -> str:
        head = "The pins are impossible to meet." if self.proven else "No plan found that meets the pins."
        return "\n".join((head, *self.reasons))

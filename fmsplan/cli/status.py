"""Exit statuses. Scripts rely on them."""

from enum import IntEnum


class Status(IntEnum):
    """Why a command did not end with 0."""

    BROKEN_RULE = 1
    WRONG_INPUT = 2
    NO_PLAN = 3
    FAILED = 70
    INTERRUPTED = 130

"""Saved work: scenarios, each tab's current work, and remembered choices, in one SQLite file."""

from fmsplan.store.database import StoreError
from fmsplan.store.store import LONGEST_NAME, Scenario, Store, Work, WorkKey

__all__ = ["LONGEST_NAME", "Scenario", "Store", "StoreError", "Work", "WorkKey"]

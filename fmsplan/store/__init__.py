"""Saved work: scenarios, each tab's current work, and remembered choices, in one SQLite file."""

from fmsplan.store.database import StoreError
from fmsplan.store.store import Scenario, Store, Work, WorkKey

__all__ = ["Scenario", "Store", "StoreError", "Work", "WorkKey"]

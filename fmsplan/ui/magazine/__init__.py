"""The parts of the Magazine page."""

"""Suggested mappings for the import helper, and changes to a problem that has been read."""

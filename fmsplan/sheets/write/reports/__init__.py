"""The export's reports."""

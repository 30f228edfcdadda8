"""What a workbook may hold: its tables, their headers and rows, and the limits."""

"""From cells to values: numbers, times, dates and names, however they were typed."""

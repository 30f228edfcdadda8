"""From one plan to the next: what was done, what a newer list says, and what the planner decided."""

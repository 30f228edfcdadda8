"""A tab's work: its state, the history of it, and the runs in the background."""

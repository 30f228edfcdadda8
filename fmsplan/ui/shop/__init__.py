"""The Shop page, and the questions that set the shop up."""

"""Reading cells as labels, numbers and dates."""

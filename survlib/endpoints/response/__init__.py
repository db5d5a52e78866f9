"""A yes-or-no outcome, read from a column or derived as the best overall response."""

"""The tables, figures and methods of a response."""

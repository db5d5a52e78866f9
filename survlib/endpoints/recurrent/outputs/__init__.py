"""The tables, the figure and the words for repeated events."""

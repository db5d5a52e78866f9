"""The tables, figures and sentences of a time-to-event analysis."""

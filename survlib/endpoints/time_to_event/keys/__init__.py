"""The keys of a time-to-event analysis."""

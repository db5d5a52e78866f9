"""The time to the first event of several analyses."""

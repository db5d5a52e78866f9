"""The level of the tests and the coverage of the intervals, by simulation."""

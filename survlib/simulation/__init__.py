"""Simulation studies of the tests: their keys, their rows of results and their section of the report."""

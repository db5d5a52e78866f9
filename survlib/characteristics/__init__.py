"""Baseline and disposition tables: their keys, their subjects, their rows of results and their table."""

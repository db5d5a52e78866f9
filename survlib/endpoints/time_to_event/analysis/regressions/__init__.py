"""Rows of the proportional-hazards regressions: Cox, Fine-Gray, and the two for interval-censored data."""

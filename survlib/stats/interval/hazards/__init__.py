"""Proportional hazards for interval-censored data, with a baseline that is any step function."""

"""Deriving an endpoint from dated assessments."""

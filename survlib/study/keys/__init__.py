"""The study file's keys, a model for each mapping."""

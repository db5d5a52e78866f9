"""The rows of each family of methods, other than the regressions."""

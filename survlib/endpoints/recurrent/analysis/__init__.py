"""The rows of results for repeated events."""

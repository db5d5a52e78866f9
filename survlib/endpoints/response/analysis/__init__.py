"""The rows of results of a response."""

"""The primary test, and what is concluded from it."""

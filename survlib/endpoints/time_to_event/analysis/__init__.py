"""From the subjects to unformatted results: every method that applies."""

"""Tables of the subjects, and of what became of their rows."""

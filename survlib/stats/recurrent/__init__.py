"""Events that a subject can have more than once."""

"""Events that a subject can have more than once, such as admissions to hospital."""

"""A trial over time: what may be run next, what each look observes and decides, and the rows that tell it."""

"""From the primary tests to decisions: each alone, or together under a testing strategy. It sees only an Effect."""

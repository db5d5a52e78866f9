"""From the primary tests to decisions: each alone, or together under a testing strategy. It needs only results."""

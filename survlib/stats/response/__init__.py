"""A yes-or-no outcome: its rate in one arm, and its comparison between two."""

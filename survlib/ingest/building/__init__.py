"""Building an analysis's subjects from its columns, with an account of every row."""

"""What a column says of itself: its name, in three languages, and its cells. A new word goes here."""

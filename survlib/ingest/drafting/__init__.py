"""What every kind of endpoint drafts its analyses from: the names and cells of columns, the arms, and the rows."""

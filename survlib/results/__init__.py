"""What an analysis leaves behind: a row for each number, the effect beside its primary test, and the decision."""

"""Which rows and columns a study names: `where`, `join`, and one record for each subject."""

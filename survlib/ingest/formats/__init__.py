"""File formats: from a file's bytes to its columns of cells. A new format goes here."""

"""The account of the data: how the files were read, and what became of every row."""

"""The model of a table, results as its cells, and the tables that every kind of endpoint has."""

"""The tables of the report, each a function from results to the table model."""

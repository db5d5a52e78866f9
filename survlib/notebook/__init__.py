"""How the results of the statistics show themselves: as tables, text, HTML and plots."""

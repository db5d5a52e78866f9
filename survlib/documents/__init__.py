"""Put the outputs in order, sum them up, and write them as HTML, PDF, Word and RTF. Nothing is decided here."""

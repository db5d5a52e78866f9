"""From a file of events, or from start-stop rows, to the subjects of an analysis of repeated events."""

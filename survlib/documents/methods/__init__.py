"""The appendices on the methods used, their sources and the provenance of the numbers."""

"""From a file's times, statuses or assessments to the subjects of a time-to-event analysis."""

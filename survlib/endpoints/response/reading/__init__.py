"""From a column, or from assessments, to each subject's response."""

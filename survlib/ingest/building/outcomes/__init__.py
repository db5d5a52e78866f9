"""What happened to each subject, and when: from a time and a status, two ends, or visits."""

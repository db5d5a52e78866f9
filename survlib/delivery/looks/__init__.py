"""What an output folder remembers of a trial's looks."""

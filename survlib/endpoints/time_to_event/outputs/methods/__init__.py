"""What the methods appendix says of each method for times to an event."""

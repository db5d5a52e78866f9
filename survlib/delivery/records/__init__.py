"""What is kept about each delivery, so that the next can be compared with it."""

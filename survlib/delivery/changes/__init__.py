"""What changed since the last delivery, as rows and as a page."""

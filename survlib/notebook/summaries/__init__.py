"""What each kind of result has to say. Importing the topics registers their results with `summarise`."""

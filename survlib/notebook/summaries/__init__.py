"""What each kind of result has to say. Importing the topics registers their results with `summarise`."""

from survlib.notebook.summaries import comparisons, curves, designs, exploratory, models, response  # noqa: F401

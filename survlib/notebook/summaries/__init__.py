"""What each kind of result has to say. Importing the topics registers their results with `summarise`."""

from survlib.notebook.summaries import (  # noqa: F401  # noqa: F401  # noqa: F401  # noqa: F401
    comparisons,
    curves,
    designs,
    exploratory,
    forecast,
    models,
    outcomes,
    response,
    sensitivity,
)

"""What the methods appendix says of each method: its statements, its formulas and its sources."""

from survlib.report.glossary import design, exploratory, intervals, models, right_censored

GLOSSARY = (
    *design.ENDPOINTS,
    *right_censored.ENTRIES,
    *intervals.ENTRIES,
    *models.ENTRIES,
    *design.DECISIONS,
    *exploratory.ENTRIES,
)

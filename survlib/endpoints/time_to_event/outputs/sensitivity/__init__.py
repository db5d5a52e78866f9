"""The outputs of the sensitivity analyses for treatment switching and for informative censoring."""

"""The mappings of a study file that every kind of endpoint shares, a model for each."""

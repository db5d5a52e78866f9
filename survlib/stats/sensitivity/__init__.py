"""How far a survival result could be wrong: treatment switching, and informative censoring."""

"""What the methods appendix is written with: statements, their formulas and their sources."""

"""Testing at several looks: spending, boundaries, repeated p-values, conditional power and estimates after stopping."""

"""Testing at several looks: spending, boundaries, repeated p-values and conditional power."""

"""The look of every figure, and the figures that every kind of endpoint has."""

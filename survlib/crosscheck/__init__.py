"""`survlib crosscheck`: a second program, in R, computes a delivery's main numbers again."""

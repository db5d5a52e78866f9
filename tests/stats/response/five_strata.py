"""A trial with an empty stratum, a full cell and a stratum of two, and the R session that its tests quote.

x1 <- c(15, 4, 0, 9, 1); n1 <- c(30, 12, 5, 9, 1); x0 <- c(9, 3, 0, 5, 0); n0 <- c(32, 20, 3, 8, 1)
y <- unlist(mapply(function(x, n) rep(1:0, c(x, n - x)), c(x1, x0), c(n1, n0)))
arm <- rep(rep(1:0, each = 5), c(n1, n0)); s <- factor(rep(c(1:5, 1:5), c(n1, n0)))
age <- 40 + ((seq_along(y) - 1) * 7) %% 31
"""

import numpy as np


def subjects(x1, n1, x0, n0):
    """The response, the arm (1 or 0) and the stratum of each, from counts by stratum."""
    x, n = np.append(x1, x0), np.append(n1, n0)
    response = np.concatenate([np.arange(size) < responders for responders, size in zip(x, n, strict=True)])
    cell = np.repeat(np.arange(len(n)), n)
    return response, 1 - cell // np.size(n1), cell % np.size(n1)


RESPONSE, ARM, STRATUM = subjects([15, 4, 0, 9, 1], [30, 12, 5, 9, 1], [9, 3, 0, 5, 0], [32, 20, 3, 8, 1])
AGE = 40 + np.arange(len(ARM)) * 7 % 31

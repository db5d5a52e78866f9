"""The observed information of the interval-censored likelihood, in the values of F between the cells with mass.

A subject who covers cells [first, stop) links F[first] and F[stop] only, so the matrix is the Laplacian of a graph
with an edge per subject. F is 0 at the first node and 1 at the last, which are therefore left out.
"""

import numpy as np

from survlib.stats.sample import Floats, Ints, weighted_counts

MOST_FOR_DENSE = 300


def solve_information(first: Ints, stop: Ints, curvature: Floats, cells: int, vector: Floats) -> Floats | None:
    """The inverse information times `vector`, or None where it is singular."""
    degree = weighted_counts(first, curvature, cells + 1) + weighted_counts(stop, curvature, cells + 1)
    return solve_linked(first, stop, curvature, degree, vector)


def solve_linked(first: Ints, stop: Ints, link: Floats, diagonal: Floats, vectors: Floats) -> Floats | None:
    """Solve for one vector, or for each column, where the matrix has this diagonal and -link at each (first, stop)."""
    nodes = len(diagonal)
    # Each iteration passes over all the subjects, so with many of them the direct solution stays the quicker longer.
    if nodes - 1 > max(MOST_FOR_DENSE, (2000 * len(first)) ** (1 / 3)):
        return _conjugate_gradients(first, stop, link, diagonal, vectors)
    links = np.bincount(first * nodes + stop, link, nodes**2).reshape(nodes, nodes)
    try:
        return np.linalg.solve((np.diag(diagonal) - links - links.T)[1:-1, 1:-1], vectors).astype(float, copy=False)
    except np.linalg.LinAlgError:
        return None


def _conjugate_gradients(first: Ints, stop: Ints, link: Floats, diagonal: Floats, vectors: Floats) -> Floats | None:
    """Many cells come from many exact times, whose links join neighbours: the three middle bands are most of it."""
    from scipy.linalg import cho_solve_banded, cholesky_banded
    from scipy.sparse.linalg import LinearOperator, cg

    nodes, size = len(diagonal), len(vectors)
    neighbours = np.bincount(stop, link * (stop - first == 1), nodes)
    try:
        bands = cholesky_banded(np.array([-neighbours, diagonal])[:, 1:-1])
    except np.linalg.LinAlgError:
        return None
    unlinked = diagonal - (weighted_counts(first, link, nodes) + weighted_counts(stop, link, nodes))

    def multiply(values: Floats) -> Floats:
        padded = np.pad(values, 1)
        flow = link * (padded[stop] - padded[first])
        return (weighted_counts(stop, flow, nodes) - weighted_counts(first, flow, nodes) + unlinked * padded)[1:-1]

    matrix = LinearOperator((size, size), multiply, dtype=float)
    guess = LinearOperator((size, size), lambda values: cho_solve_banded((bands, False), values), dtype=float)
    solved = [cg(matrix, vector, rtol=1e-10, maxiter=2000, M=guess) for vector in vectors.reshape(size, -1).T]
    if any(failed for _, failed in solved):
        return None
    return np.column_stack([solution for solution, _ in solved]).reshape(vectors.shape)

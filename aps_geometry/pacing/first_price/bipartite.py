"""The linear system of one Newton step, whose matrix is the Laplacian of a bipartite graph.

Each edge k joins ``left[k]`` to ``right[k]`` with a weight, and each node is also tied to the
ground by a weight of its own. The equation of a node u with the right side b_u is

    ground_u * x_u + (sum over its edges uv of weight_uv * (x_u - x_v)) = b_u.

No edge joins two nodes of one side, so the larger side is eliminated by a division. What remains
is a system of the size of the smaller side.
"""

from collections.abc import Callable

import numpy as np

__all__ = ["factorize"]

Solver = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]
"""Takes the right sides of the left and the right nodes, and returns their solutions."""

_DENSE_NODES = 300
_DENSE_CELLS_PER_EDGE = 30


def factorize(
    left: np.ndarray,
    right: np.ndarray,
    weight: np.ndarray,
    left_ground: np.ndarray,
    right_ground: np.ndarray,
) -> Solver:
    """Prepare to solve the system. A singular one raises ``LinAlgError``."""
    if len(left_ground) > len(right_ground):
        mirrored = factorize(right, left, weight, right_ground, left_ground)
        return lambda left_side, right_side: mirrored(right_side, left_side)[::-1]

    shape = (len(left_ground), len(right_ground))
    degree = right_ground + np.bincount(right, weight, shape[1])
    pull = weight / degree[right]  # How strongly a right node follows each of its neighbours.
    ground = left_ground + np.bincount(left, pull * right_ground[right], shape[0])
    scaled = weight / np.sqrt(degree)[right]
    if (
        shape[0] <= _DENSE_NODES
        and shape[0] * shape[1] <= _DENSE_CELLS_PER_EDGE * len(weight) + 10**6
    ):
        solve_reduced = _dense_solver(left, right, scaled, shape, ground)
    else:
        solve_reduced = _sparse_solver(left, right, scaled, shape, ground)

    def solve(left_side: np.ndarray, right_side: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x = solve_reduced(left_side + np.bincount(left, pull * right_side[right], shape[0]))
        y = right_side / degree + np.bincount(right, pull * x[left], shape[1])
        return x, y

    return solve


def _dense_solver(
    left: np.ndarray,
    right: np.ndarray,
    scaled: np.ndarray,
    shape: tuple[int, int],
    ground: np.ndarray,
) -> Callable[[np.ndarray], np.ndarray]:
    """The remaining system is a Laplacian again. Eliminate its nodes one at a time.

    Each pivot is added up from positive weights, so nothing cancels however much they differ. BLAS
    would not do that, and its threads take longer to start than this takes on a busy machine.
    """
    table = np.zeros(shape)
    table[left, right] = scaled
    links = np.einsum("ik,jk->ij", table, table)
    size = shape[0]
    pivots = np.empty(size)
    for k in range(size):
        onward = links[k, k + 1 :]
        pivots[k] = ground[k] + onward.sum()
        links[k + 1 :, k + 1 :] += np.outer(onward / pivots[k], onward)
        ground[k + 1 :] += onward * (ground[k] / pivots[k])

    def solve(side: np.ndarray) -> np.ndarray:
        x = side.copy()
        for k in range(size):
            x[k + 1 :] += links[k, k + 1 :] * (x[k] / pivots[k])
        for k in reversed(range(size)):
            x[k] = (x[k] + links[k, k + 1 :] @ x[k + 1 :]) / pivots[k]
        return x

    return solve


def _sparse_solver(
    left: np.ndarray,
    right: np.ndarray,
    scaled: np.ndarray,
    shape: tuple[int, int],
    ground: np.ndarray,
) -> Callable[[np.ndarray], np.ndarray]:
    """The same by conjugate gradients, since an exact factor would fill in.

    They are preconditioned by the heaviest spanning tree. Near the optimum the weight gathers on
    the ties, which are nearly a forest, so the tree becomes nearly the whole system.
    """
    from scipy import sparse
    from scipy.sparse import csgraph, linalg

    table = sparse.csr_matrix((scaled, (left, right)), shape=shape)
    links = sparse.triu(table @ table.T, k=1, format="csr")
    both_ways = links + links.T
    diagonal = ground + both_ways @ np.ones(shape[0])
    matrix = sparse.diags(diagonal) - both_ways
    tree = csgraph.minimum_spanning_tree(-links)  # Its entries are negative, as the matrix's are.
    try:
        factor = linalg.splu((sparse.diags(diagonal) + tree + tree.T).tocsc())
    except RuntimeError as error:
        raise np.linalg.LinAlgError from error
    preconditioner = linalg.LinearOperator(matrix.shape, factor.solve, dtype=float)

    def solve(side: np.ndarray) -> np.ndarray:
        solution: np.ndarray = linalg.cg(matrix, side, M=preconditioner, atol=0, maxiter=300)[0]
        return solution

    return solve

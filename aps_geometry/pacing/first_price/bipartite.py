"""The linear system of one Newton step, whose matrix is the Laplacian of a bipartite graph.

Each node is also tied to the ground by a weight of its own. A node u with the right side b_u has
the equation

    ground_u * x_u + (sum over its edges uv of weight_uv * (x_u - x_v)) = b_u.

Near the optimum the weights differ by a factor of 10^28, so both solvers avoid subtracting them.
Neither calls BLAS on long arrays: on a busy machine its threads take longer than all the work.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from arrangement.watch import Watch

__all__ = ["WeightedGraph", "factorize"]

Solver = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]
"""Takes the right sides of the left and the right nodes, and returns their solutions."""

# Elimination is chosen if it takes at most so many products, and so many more for each edge.
_PRODUCTS = 20_000_000
_PRODUCTS_PER_EDGE = 200
_MOST_ITERATIONS = 400
_RESIDUAL = 1e-10


class WeightedGraph(NamedTuple):
    """Edge k joins the node ``left[k]`` of one side to the node ``right[k]`` of the other."""

    left: np.ndarray
    right: np.ndarray
    weight: np.ndarray
    left_ground: np.ndarray
    right_ground: np.ndarray


def factorize(graph: WeightedGraph, watch: Watch) -> Solver:
    """Prepare to solve the system. A singular one raises ``LinAlgError``, or gives no numbers."""
    left, right, weight, left_ground, right_ground = graph
    smaller, larger = sorted([len(left_ground), len(right_ground)])
    if smaller**2 * larger > _PRODUCTS + _PRODUCTS_PER_EDGE * len(weight):
        return _by_conjugate_gradients(graph, watch)
    if len(left_ground) == smaller:
        return _by_elimination(graph)
    mirrored = _by_elimination(WeightedGraph(right, left, weight, right_ground, left_ground))
    return lambda left_side, right_side: mirrored(right_side, left_side)[::-1]


def _by_elimination(graph: WeightedGraph) -> Solver:
    """Gaussian elimination, for a graph with few left nodes.

    Eliminating a node leaves a Laplacian again: it links the node's neighbours to each other and
    to the ground. No edge joins two right nodes, so these all go at once.
    """
    left, right, weight, left_ground, right_ground = graph
    size = len(left_ground)
    degree = right_ground + np.bincount(right, weight, len(right_ground))
    pull = weight / degree[right]  # How strongly a right node follows each of its neighbours.
    ground = left_ground + np.bincount(left, pull * right_ground[right], size)
    table = np.zeros((size, len(right_ground)))
    table[left, right] = weight / np.sqrt(degree)[right]
    links = np.einsum("ik,jk->ij", table, table)

    pivots = np.empty(size)
    for k in range(size):
        onward = links[k, k + 1 :]
        pivots[k] = ground[k] + onward.sum()
        links[k + 1 :, k + 1 :] += np.outer(onward / pivots[k], onward)
        ground[k + 1 :] += onward * (ground[k] / pivots[k])

    def solve(left_side: np.ndarray, right_side: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x = left_side + np.bincount(left, pull * right_side[right], size)
        for k in range(size):
            x[k + 1 :] += links[k, k + 1 :] * (x[k] / pivots[k])
        for k in reversed(range(size)):
            x[k] = (x[k] + links[k, k + 1 :] @ x[k + 1 :]) / pivots[k]
        return x, right_side / degree + np.bincount(right, pull * x[left], len(degree))

    return solve


def _by_conjugate_gradients(graph: WeightedGraph, watch: Watch) -> Solver:
    """For a large graph, in which elimination would link nearly every node to every other.

    The preconditioner is the heaviest spanning tree. Near the optimum the weight gathers on the
    top bids, which are nearly a forest, so the tree becomes nearly the whole system.
    """
    from scipy import sparse
    from scipy.sparse import csgraph, linalg

    ground = np.concatenate([graph.left_ground, graph.right_ground])
    first_right = len(graph.left_ground)
    ends = np.column_stack([graph.left, first_right + graph.right])
    size = len(ground)
    edges = len(ends)
    signs = np.tile([1.0, -1.0], edges)
    difference = sparse.csr_matrix((signs, ends.ravel(), 2 * np.arange(edges + 1)), (edges, size))

    # The entries off the diagonal are minus the weights, so the least tree is the heaviest.
    tree = csgraph.minimum_spanning_tree(sparse.csr_matrix((-graph.weight, ends.T), (size, size)))
    diagonal = ground + np.bincount(ends.ravel(), np.repeat(graph.weight, 2), size)
    try:
        factor = linalg.splu(
            (sparse.diags(diagonal * (1 + 1e-15)) + tree + tree.T).tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            relax=1,
            panel_size=1,
        )
    except RuntimeError as error:
        raise np.linalg.LinAlgError from error
    gather = difference.T

    def solve(left_side: np.ndarray, right_side: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x = np.zeros(size)
        residual = np.concatenate([left_side, right_side])
        direction = factor.solve(residual)
        error = first_error = (residual * direction).sum()
        for _ in range(_MOST_ITERATIONS):
            watch.tick()
            if not error > _RESIDUAL * first_error:
                break
            image = ground * direction + gather @ (graph.weight * (difference @ direction))
            length = error / (direction * image).sum()
            x += length * direction
            residual -= length * image
            correction = factor.solve(residual)
            new_error = (residual * correction).sum()
            direction = correction + (new_error / error) * direction
            error = new_error
        return x[:first_right], x[first_right:]

    return solve

"""Arrangements of a graph: a coordinate for each vertex, and some hyperplanes for each edge."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple, Protocol, runtime_checkable

from arrangement.core import Arrangement
from arrangement.errors import InputError
from arrangement.exact.algebraic import Number
from arrangement.exact.reals import to_number
from arrangement.exact.rows import to_dimension, to_list
from arrangement.families.building import Equation, build, difference


@runtime_checkable
class _NetworkxGraph(Protocol):
    def edges(self) -> Iterable[Sequence[Hashable]]: ...

    def __iter__(self) -> Iterator[Hashable]: ...


GraphLike = _NetworkxGraph | Iterable[Sequence[Hashable]]


class _Numbered(NamedTuple):
    """A graph whose edges join the numbers of coordinates."""

    vertices: list[Hashable]
    edges: list[tuple[int, int]]


def graphic(graph: GraphLike, vertices: Iterable[Hashable] | None = None) -> Arrangement:
    """The hyperplane x_u = x_v for each edge of a graph.

    Parameters
    ----------
    graph : networkx.Graph or list of pairs
        The edges.
    vertices : iterable, optional
        The order of the coordinates. By default it is that of the graph's nodes, or of first
        mention.

    Returns
    -------
    Arrangement
        Its characteristic polynomial is the graph's chromatic polynomial.

    Examples
    --------
    >>> graphic([(1, 2), (2, 3)]).characteristic_polynomial()
    [1, -2, 1, 0]
    """
    numbered = _numbered(graph, vertices)
    return _along_edges(len(numbered.vertices), numbered.edges, [0])


def g_shi(graph: GraphLike, vertices: Iterable[Hashable] | None = None) -> Arrangement:
    """The hyperplanes x_u - x_v = 0, 1 for each edge, where u is the earlier coordinate.

    Parameters
    ----------
    graph : networkx.Graph or list of pairs
        The edges.
    vertices : iterable, optional
        As for ``graphic``.

    Returns
    -------
    Arrangement
        The complete graph gives ``shi``.

    Examples
    --------
    >>> g_shi([(1, 2), (1, 3), (2, 3)]).region_count()
    16
    """
    numbered = _numbered(graph, vertices)
    rising = [(min(edge), max(edge)) for edge in numbered.edges]
    return _along_edges(len(numbered.vertices), rising, [0, 1])


def g_semiorder(graph: GraphLike, vertices: Iterable[Hashable] | None = None) -> Arrangement:
    """The hyperplanes x_u - x_v = -1, 1 for each edge of a graph.

    Parameters
    ----------
    graph : networkx.Graph or list of pairs
        The edges.
    vertices : iterable, optional
        As for ``graphic``.

    Returns
    -------
    Arrangement
        The complete graph gives ``semiorder``.

    Examples
    --------
    >>> g_semiorder([(1, 2), (2, 3), (3, 4), (4, 1)]).region_count()
    59
    """
    numbered = _numbered(graph, vertices)
    return _along_edges(len(numbered.vertices), numbered.edges, [-1, 1])


def bigraphical(
    graph: GraphLike,
    offsets: Mapping[tuple[Hashable, Hashable], object] | None = None,
    vertices: Iterable[Hashable] | None = None,
) -> Arrangement:
    """The hyperplanes x_u - x_v = a_uv and x_v - x_u = a_vu for each edge of a graph.

    Parameters
    ----------
    graph : networkx.Graph or list of pairs
        The edges.
    offsets : dict, optional
        The number a_uv for each pair ``(u, v)``, in both directions of each edge. By
        default they are generic: distinct powers of two, of which no signed sum is zero.
    vertices : iterable, optional
        As for ``graphic``.

    Returns
    -------
    Arrangement
        Where every offset is 1, it has the hyperplanes of ``g_semiorder``.

    Examples
    --------
    >>> bigraphical([(1, 2), (2, 3), (3, 4), (4, 1)]).region_count()
    65
    >>> bigraphical([("a", "b")], {("a", "b"): 1, ("b", "a"): -1}).region_count()
    2
    """
    names, edges = _numbered(graph, vertices)
    arcs = [arc for i, j in edges for arc in ((i, j), (j, i))]

    def equations() -> Iterator[Equation]:
        for k, (i, j) in enumerate(arcs):
            offset = 2**k if offsets is None else _offset(offsets, names[i], names[j])
            yield Equation(difference(len(names), i, j), offset)

    return build(len(names), equations())


def _offset(offsets: object, u: Hashable, v: Hashable) -> Number:
    if not isinstance(offsets, Mapping) or (u, v) not in offsets:
        raise InputError(f"offsets: expected a dict with a number for the pair {(u, v)!r}")
    return to_number(offsets[u, v], f"the offset of {(u, v)!r}")


def _along_edges(n: int, edges: list[tuple[int, int]], offsets: list[int]) -> Arrangement:
    return build(n, (Equation(difference(n, i, j), offset) for i, j in edges for offset in offsets))


def _numbered(graph: GraphLike, vertices: Iterable[Hashable] | None) -> _Numbered:
    """Check the graph, and give each vertex its coordinate."""
    if isinstance(graph, _NetworkxGraph):
        if vertices is None:
            vertices = list(graph)
        graph = list(graph.edges())
    edges = [to_list(edge, f"edge {k}") for k, edge in enumerate(to_list(graph, "the graph"))]
    names = chain.from_iterable(edges) if vertices is None else to_list(vertices, "vertices")
    try:
        place = {name: i for i, name in enumerate(dict.fromkeys(names))}
        for k, edge in enumerate(edges):
            if len(edge) != 2 or edge[0] == edge[1] or not place.keys() >= set(edge):
                raise InputError(f"edge {k} must join two different vertices of the graph")
    except TypeError as error:
        raise InputError(f"a vertex cannot be used as a name: {error}") from None
    to_dimension(len(place))
    return _Numbered(list(place), [(place[u], place[v]) for u, v in edges])

"""All faces that a game's hyperplanes cut the orthant of multipliers into."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, overload

from aps_geometry.cells.cell import Cell
from aps_geometry.cells.hyperplanes import Hyperplane
from aps_geometry.cells.layout import Layout, hyperplanes_of
from aps_geometry.cells.size import face_limit, list_pencils, too_many_faces
from aps_geometry.cells.walls import normals
from aps_geometry.model import Game, Rule, require_rules
from arrangement.errors import TooLargeError
from arrangement.watch import CountCallback, StageCallback, Watch, watch_stages

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["Decomposition", "decompose", "list_hyperplanes"]


def decompose(
    game: Game,
    *,
    thresholds: bool = True,
    max_faces: int | None = None,
    progress: StageCallback | Watch | None = None,
    method: str = "auto",
) -> "Decomposition":
    """The game's cells: O(m^(2(n-1))) cones of every dimension, the orthant's boundary included.

    They are the faces of Theorem 3.12, held in memory with their graph. Budgets change no cell,
    only which equilibria it holds.

    Parameters
    ----------
    game : Game
        The game.
    thresholds : bool, default True
        If false, only the bid hyperplanes cut. Those O(m^(n-1)) cells fix the winners and the
        runners-up, but not the threshold orders.
    max_faces : int, default 5,000,000
        The most cells to list.
    progress : callable, optional
        Called often with a stage, the steps done and their total. It may raise.
    method : {"auto", "lattice", "cdd"}, default "auto"
        The enumerator of ``Arrangement.faces``. "cdd" is the plain incremental one, and slow.

    Returns
    -------
    Decomposition
        A sequence of cells, by rising dimension.

    Raises
    ------
    InputError
        If an argument is wrong.
    TooLargeError
        If the cells exceed that limit. Most such games are refused before any cell is listed.

    Examples
    --------
    >>> cells = decompose(Game([["1/2", 1], ["1/2", "3/10"]]))
    >>> [str(hyperplane) for hyperplane in cells.hyperplanes], cells.f_vector
    (['α1 = 3/10 α2', 'α1 = α2'], [1, 4, 3])
    >>> print(min(cell.least_epsilon().epsilon for cell in cells))
    7/72
    """
    watch = watch_stages(progress)
    require_rules(game, "decompose", Rule.BUDGETS)
    return Decomposition(game, thresholds, face_limit(max_faces), watch, method)


def list_hyperplanes(
    game: Game, *, thresholds: bool = True, max_faces: int | None = None
) -> tuple[Hyperplane, ...]:
    """The hyperplanes of ``decompose`` without its faces, in O(n^3 m^2 log m).

    Parameters
    ----------
    game, thresholds, max_faces
        As for ``decompose``.

    Returns
    -------
    tuple of Hyperplane
        By their two bidders, and then by rising ratio.

    Raises
    ------
    TooLargeError
        If the hyperplanes show that there are more than ``max_faces`` faces.

    Examples
    --------
    >>> print(*list_hyperplanes(Game([[1, 2], [2, 1]])), sep="; ")
    α1 = 1/2 α2; α1 = 2 α2
    """
    require_rules(game, "list_hyperplanes", Rule.BUDGETS)
    ties, pencils = list_pencils(game, thresholds, face_limit(max_faces))
    return hyperplanes_of(ties, pencils)


class Decomposition(Sequence[Cell]):
    """The cells of ``game``, by rising dimension. Made by ``decompose``.

    ``arrangement`` has one row for each of ``hyperplanes``, and ``faces[k]`` is the face of cell k.
    """

    def __init__(self, game: Game, thresholds: bool, limit: int, watch: Watch, method: str) -> None:
        from arrangement import Arrangement, Polyhedron  # The solvers start without numpy.

        ties, pencils = list_pencils(game, thresholds, limit, watch)
        self.game = game
        self.arrangement = Arrangement(normals(game.n, pencils), dimension=game.n)
        try:
            self.faces = self.arrangement.faces(
                within=Polyhedron.orthant(game.n),
                method=method,
                max_faces=limit,
                progress=_as_stage(watch, "hyperplanes"),
            )
        except TooLargeError as error:
            raise too_many_faces(ties, pencils, limit) from error
        self._layout = Layout(ties, pencils, self.faces, limit)
        self.fixes_orders = self._layout.fixes_orders

    @property
    def hyperplanes(self) -> tuple[Hyperplane, ...]:
        """The distinct hyperplanes, by their two bidders and then by rising ratio."""
        return self._layout.hyperplanes

    @property
    def f_vector(self) -> list[int]:
        """The number of cells of each dimension, from 0 to n."""
        return self.faces.f_vector

    def locate(self, alpha: Iterable[object]) -> Cell:
        """The cell that holds a profile.

        Parameters
        ----------
        alpha : sequence or dict of numbers
            One multiplier in [0, 1] for each bidder.

        Returns
        -------
        Cell
            The one cell that contains it.
        """
        face = self.faces.locate(self.game.profile(alpha))
        return self[face.index]

    def graph(self, *, progress: StageCallback | Watch | None = None) -> "nx.DiGraph":
        """The cell graph on the indices: an edge from a cell to each cell of which it is a facet.

        A node has its ``dimension``. An edge has the indices of the ``hyperplanes`` that contain
        the smaller cell only; there are none if only the orthant's boundary does.

        Parameters
        ----------
        progress : callable, optional
            Called often with a stage, the steps done and their total. It may raise.

        Returns
        -------
        networkx.DiGraph
            The cell graph.
        """
        watch = watch_stages(progress)
        return _by_index(self.faces.graph(progress=_as_stage(watch, "graph")))

    def region_graph(self, *, progress: StageCallback | Watch | None = None) -> "nx.Graph":
        """The cells of full dimension, joined across walls, each with its ``hyperplanes``.

        Parameters
        ----------
        progress : callable, optional
            Called often with a stage, the steps done and their total. It may raise.

        Returns
        -------
        networkx.Graph
            A graph on their indices.
        """
        watch = watch_stages(progress)
        return _by_index(self.faces.region_graph(progress=_as_stage(watch, "graph")))

    def __len__(self) -> int:
        return len(self.faces)

    def __iter__(self) -> Iterator[Cell]:
        return (Cell(self._layout, index) for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Cell: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Cell, ...]: ...
    def __getitem__(self, index: int | slice) -> Cell | tuple[Cell, ...]:
        if isinstance(index, slice):
            return tuple(Cell(self._layout, k) for k in range(len(self))[index])
        if not -len(self) <= index < len(self):
            raise IndexError(f"no cell {index}: the cells are numbered 0 to {len(self) - 1}")
        return Cell(self._layout, range(len(self))[index])

    def __repr__(self) -> str:
        return f"<Decomposition: {len(self.arrangement)} hyperplanes, f-vector {self.f_vector}>"


def _by_index(graph: "nx.Graph") -> "nx.Graph":
    import networkx as nx

    return nx.relabel_nodes(graph, lambda face: face.index)


def _as_stage(watch: Watch, stage: str) -> CountCallback:
    """Report the geometry's steps as one stage of ours."""
    return lambda done, total, _: watch.tick(stage, done, total)

"""The arrangement: a thin front for the modules that do the work."""

from collections.abc import Iterator

from arrangement.budget import DEFAULT_MAX_FACES, Progress
from arrangement.enumeration import subdivide
from arrangement.faces import Faces
from arrangement.polyhedron import Polyhedron
from arrangement.rows import Numbers, Rows
from arrangement.subdivision import Problem


class Arrangement(Rows):
    """The hyperplanes ``normal . x = offset``; without offsets they pass through the origin.

    Rows keep their order, scale and orientation, and may repeat a hyperplane.

    >>> Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1]).faces().f_vector
    [3, 9, 7]
    """

    def faces(
        self,
        method: str = "auto",
        within: Polyhedron | None = None,
        *,
        max_faces: int = DEFAULT_MAX_FACES,
        progress: Progress | None = None,
    ) -> Faces:
        """List the faces of every dimension, in the whole space or in a closed polyhedron.

        ``"cdd"`` solves an exact LP for each face and hyperplane. ``"lattice"`` takes time about
        linear in the number of incidences. ``"auto"`` is ``"lattice"``, but slower to start the
        compiler. More than ``max_faces`` faces raise ``TooLargeError``, usually long before that
        many are listed. ``progress(done, total, faces)`` follows each insertion, and may raise.
        """
        source = subdivide(Problem(self, within), method, max_faces, progress)
        return Faces(self, source, "lattice" if method == "auto" else method)

    def steps(
        self,
        method: str = "auto",
        within: Polyhedron | None = None,
        *,
        max_faces: int = DEFAULT_MAX_FACES,
    ) -> Iterator[Faces]:
        """The faces after each insertion, in input order: those of the first row, of two, ..."""
        faces = Arrangement([], dimension=self.dimension).faces(method, within, max_faces=max_faces)
        for normal, offset in zip(self.normals, self.offsets, strict=True):
            faces = faces.add(normal, offset, max_faces=max_faces)
            yield faces

    def add(self, normal: Numbers, offset: object = 0) -> "Arrangement":
        """This arrangement with one more row."""
        return Arrangement([*self.normals, normal], [*self.offsets, offset], self.dimension)

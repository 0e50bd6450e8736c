"""Faces that come one at a time, and know nothing of their neighbours."""

from collections.abc import Iterable, Iterator
from itertools import chain, repeat
from typing import Self

from arrangement.enumeration.streams import Batch, FaceSource
from arrangement.exact.linalg import Integers, Vector
from arrangement.signs import signs_text


class StreamedFace:
    """A face from ``Arrangement.iter_faces`` or ``Arrangement.face``.

    Its properties are worked out when they are read. Meanwhile it keeps alive the batch of faces
    that it came with, so to collect a few from a long stream, store their signs or points.

    Examples
    --------
    >>> from arrangement import families
    >>> families.braid(3).face("0++")
    <StreamedFace of dimension 2: 0++>
    """

    __slots__ = ("_index", "_source")

    def __init__(self, source: FaceSource, index: int) -> None:
        self._source = source
        self._index = index

    @property
    def dimension(self) -> int:
        """The dimension of the face itself."""
        return self._source.dimension(self._index)

    @property
    def signs(self) -> Integers:
        """The sign of ``normal . x - offset`` for each input row."""
        return self._source.sign_vector(self._index)

    @property
    def point(self) -> Vector:
        """An exact point of the relative interior."""
        return self._source.point(self._index)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of dimension {self.dimension}: {signs_text(self.signs)}>"

    @classmethod
    def _of(cls, batches: Iterable[Batch]) -> Iterator[Self]:
        # No Python code runs for each face but its constructor. A memory view gives plain integers.
        each_batch = (map(cls, repeat(batch.source), batch.faces.data) for batch in batches)
        return chain.from_iterable(each_batch)


class Region(StreamedFace):
    """A face of the highest dimension, from ``Arrangement.iter_regions``.

    Examples
    --------
    >>> from arrangement import families
    >>> sorted(region.signs for region in families.braid(2).iter_regions())
    [(-1,), (1,)]
    """

    __slots__ = ()

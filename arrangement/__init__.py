"""Exact hyperplane arrangements."""

from arrangement.core import Arrangement
from arrangement.errors import InputError, TooLargeError
from arrangement.face import Face
from arrangement.faces import Faces
from arrangement.polyhedron import Polyhedron

__all__ = ["Arrangement", "Face", "Faces", "InputError", "Polyhedron", "TooLargeError"]

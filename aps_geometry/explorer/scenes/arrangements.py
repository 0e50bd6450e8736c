"""The scene of an arrangement of rank up to 3."""

import math
from collections.abc import Sequence
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from aps_geometry.explorer.scenes import schema
from aps_geometry.explorer.scenes.exports import arrangement_exports, equation_text
from aps_geometry.explorer.scenes.flats import add_flats
from aps_geometry.explorer.scenes.limits import Limits
from aps_geometry.linear import sum_text
from aps_geometry.shapes.boxes import Box
from aps_geometry.shapes.reduction import Reduction, Vector, reduced
from aps_geometry.text import counted, printable, signs_text, typeset
from arrangement import Arrangement, Faces, InputError, TooLargeError
from arrangement.errors import setting
from arrangement.exact.algebraic import Number
from arrangement.exact.reals import number_text
from arrangement.watch import Watch

__all__ = ["Frame", "arrangement_scene", "page_faces", "shown_part"]

_FAR = Fraction(10**12)
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Frame(NamedTuple):
    """The box that the page draws as [-1, 1] in each coordinate, whatever the numbers' size."""

    centre: Vector
    radii: Vector

    @staticmethod
    def around(faces: Faces) -> "Frame":
        """The usual box of a picture."""
        box = Box.around(faces)
        spans = list(zip(box.low, box.high, strict=True))
        centre = tuple((low + high) / 2 for low, high in spans)
        radii = tuple((high - low) / 2 for low, high in spans)
        return Frame(centre, radii)

    def spot(self, point: Sequence[Number]) -> list[float]:
        """Where the page draws a point. One that is very far away keeps only its direction."""
        step = [(x - c) / r for x, c, r in zip(point, self.centre, self.radii, strict=True)]
        excess = max(_FAR, *map(abs, step)) / _FAR
        return [float(x / excess) for x in step]

    def half(self, normal: Vector, offset: Number) -> schema.Half | None:
        """A hyperplane where the page draws it, with a unit normal. None if the normal is zero."""
        slopes = list(map(mul, normal, self.radii))
        steepest = max(map(abs, slopes))
        if not steepest:
            return None
        level = (offset - sum(map(mul, normal, self.centre))) / steepest
        entries = [float(slope / steepest) for slope in slopes]
        length = math.hypot(*entries)
        entries.append(float(max(-_FAR, min(level, _FAR))))
        return [entry / length for entry in entries]

    def scaled(self, point: Sequence[Number]) -> Vector:
        """A point in the coordinates of ``stretched``."""
        return tuple(x / r for x, r in zip(point, self.radii, strict=True))

    def stretched(self, shown: Reduction) -> Reduction:
        """The picture with the radii as its units, so that its distances are those on the page."""
        normals = [list(map(mul, normal, self.radii)) for normal in shown.arrangement.normals]
        arrangement = Arrangement(normals, shown.arrangement.offsets, len(self.radii))
        basis = tuple(
            tuple(radius * x for x in vector)
            for radius, vector in zip(self.radii, shown.basis, strict=True)
        )
        return shown._replace(arrangement=arrangement, basis=basis)


def shown_part(arrangement: Arrangement, variables: Sequence[str] | None) -> Reduction:
    """The arrangement in at most three coordinates, or ``InputError``."""
    if arrangement.rank > 3:
        raise InputError(
            f"the explorer needs a rank of at most 3, and this arrangement has rank "
            f"{arrangement.rank}; aps faces counts its faces"
        )
    return reduced(arrangement, variables)


def page_faces(shown: Reduction, limits: Limits, watch: Watch) -> Faces:
    """The faces of the picture, or ``TooLargeError`` if they are too many for a page."""
    limit = limits.arrangement_faces if limits.max_faces is None else limits.max_faces
    try:
        return shown.arrangement.faces(max_faces=limit, progress=watch)
    except TooLargeError as error:
        raise TooLargeError(
            f"this arrangement has over {limit:,} faces, too many for one page: "
            f"raise the limit with {setting('max_faces')}, or count them with aps faces"
        ) from error


def arrangement_scene(
    shown: Reduction, limits: Limits, watch: Watch, frame: Frame | None = None
) -> schema.ArrangementScene:
    """Every face and flat, and the characteristic polynomial after each insertion."""
    source = shown.source
    dimension = shown.arrangement.dimension
    faces = page_faces(shown, limits, watch)
    if frame is None or len(frame.centre) != dimension:
        frame = Frame.around(faces)
    walls = [_wall(shown, frame, k) for k in range(len(source))]
    described = _described(faces, shown, frame, watch)
    size = f"{counted(len(source), 'hyperplane')} in {counted(source.dimension, 'dimension')}"
    return {
        "mode": "arrangement",
        "title": f"Arrangement: {size}",
        "summary": f"{counted(len(faces), 'face')}. {shown.remark}".strip(),
        "notice": "",
        "exports": arrangement_exports(shown),
        "dimension": dimension,
        "hidden": source.dimension - dimension,
        "spherical": shown.is_spherical,
        "variables": list(map(printable, shown.variables)),
        "axes": list(map(printable, shown.axes)),
        "frame": list(map(number_text, frame.centre + frame.radii)),
        "polynomials": _polynomials(shown, watch),
        "walls": walls,
        "faces": described,
        "flats": add_flats(described, walls, dimension),
    }


def _wall(shown: Reduction, frame: Frame, k: int) -> schema.HyperplaneJson:
    offset = shown.source.offsets[k]
    equation = equation_text(shown.source.normals[k], offset, shown.variables)
    half = frame.half(shown.arrangement.normals[k], offset)
    return {"equation": printable(typeset(equation)), "meanings": [], "half": half}


def _described(
    faces: Faces, shown: Reduction, frame: Frame, watch: Watch
) -> list[schema.ArrangementFace]:
    described: list[schema.ArrangementFace] = []
    all_signs = faces.sign_matrix().tolist()
    for face, signs, sample in zip(faces, all_signs, shown.sample_points(faces), strict=True):
        watch.tick("faces", face.index, len(faces))
        described.append(
            {
                "number": face.index,
                "dimension": face.dimension,
                "signs": signs_text(signs),
                "facets": [facet.index for facet in face.facets],
                "bounded": face.bounded,
                "point": list(map(number_text, sample)),
                "spot": frame.spot(face.point),
                "flat": 0,  # It is known once all the faces are.
            }
        )
    return described


def _polynomials(shown: Reduction, watch: Watch) -> list[str]:
    """The characteristic polynomial of the first k hyperplanes, for each k."""
    small = shown.arrangement
    hidden = shown.source.dimension - small.dimension  # Each of these is a factor t.
    polynomials = []
    for k in range(len(small) + 1):
        watch.tick("polynomials", k, len(small))
        first = Arrangement(small.normals[:k], small.offsets[:k], small.dimension)
        polynomials.append(_polynomial_text([*first.characteristic_polynomial(), *[0] * hidden]))
    return polynomials


def _polynomial_text(coefficients: Sequence[int]) -> str:
    degrees = reversed(range(len(coefficients)))
    terms = zip(map(Fraction, coefficients), map(_power_text, degrees), strict=True)
    return typeset(sum_text(terms, number_text))


def _power_text(degree: int) -> str:
    if degree == 0:
        return ""
    if degree == 1:
        return "t"
    return f"t{str(degree).translate(_SUPERSCRIPTS)}"

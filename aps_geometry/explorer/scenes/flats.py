"""The intersection poset, read off the faces, so that each face knows the flat that it spans."""

from collections.abc import Sequence

from aps_geometry.explorer.scenes import schema

__all__ = ["add_flats"]


def add_flats(
    faces: Sequence[schema.ArrangementFace], walls: Sequence[schema.HyperplaneJson], dimension: int
) -> list[schema.FlatJson]:
    """List the flats by rising rank, and set the ``flat`` of each face.

    A face spans the intersection of the hyperplanes on which it lies, and each flat is spanned by
    some face. A facet of that face spans a flat of one rank more.
    """
    proper = [k for k, wall in enumerate(walls) if wall["half"] is not None]
    flats: list[schema.FlatJson] = []
    numbers: dict[tuple[int, ...], int] = {}
    for face in reversed(faces):  # The faces come by rising dimension.
        rows = tuple(k for k in proper if face["signs"][k] == "0")
        if rows not in numbers:
            numbers[rows] = len(flats)
            rank = dimension - face["dimension"]
            flats.append({"rows": list(rows), "rank": rank, "mobius": 1, "covers": []})
        face["flat"] = numbers[rows]

    pairs = {(faces[facet]["flat"], face["flat"]) for face in faces for facet in face["facets"]}
    for smaller, larger in sorted(pairs):
        flats[smaller]["covers"].append(larger)

    # Weisner's theorem: sum over the flats just below that miss one fixed hyperplane of this one.
    for flat in flats[1:]:
        below = [flats[k] for k in flat["covers"]]
        fixed = flat["rows"][0]
        flat["mobius"] = -sum(other["mobius"] for other in below if fixed not in other["rows"])
    return flats

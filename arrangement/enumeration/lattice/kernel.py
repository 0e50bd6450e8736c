"""Insert one hyperplane h into the face lattice of a fan of pointed cones.

This code sees signs and indices only, so it cannot round or overflow. It runs unchanged under
numba, on arrays, and in the interpreter, on memory views.

A cone of rank 1 is a *ray*, one of rank 2 an *edge*, and one of rank 3 a *polygon*, since that is
how they look in the arrangement. The lattice is two tables of integers, with these invariants:

- ``faces`` has a line for each cone; line 0 is the apex.
- ``arcs`` has a line for each pair of a face and one of its facets. The arcs below a face form a
  linked list through DOWN and NEXT_DOWN, and those above it through UP and NEXT_UP.
- ``values[r]`` has the sign of h at ray r. A face is *met* if h contains a non-zero point of its
  closure. Met faces have STAMP equal to ``stamp``, which is h's row number, so the marks of one
  insertion need not be wiped for the next. Any other face lies strictly on the side of its RAY.
- A face f with rays on both sides is *cut*, into f+, f0 and f-. It keeps its line as f+. Line
  SECTION is f0, and the line after it is f-.
"""

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.int32]
Values = NDArray[np.float64]
Marks = NDArray[np.uint8]

# The columns of ``faces``.
RANK = 0  # The dimension of the cone.
DOWN = 1  # The first arc to a facet.
UP = 2  # The first arc to a face of which this one is a facet.
RAY = 3  # The number of one of its rays.
FINITE = 4  # 1, or 0 for a cone at infinity.
STAMP = 5  # The last row that met it.
SIDE = 6  # Where its rays lie, if it is met.
SECTION = 7  # Its part in h, if it is cut.
FACE_COLUMNS = 8

# The columns of ``arcs``.
LOW = 0  # The facet.
HIGH = 1  # The face.
NEXT_DOWN = 2  # The next arc with the same HIGH.
NEXT_UP = 3  # The next arc with the same LOW.
ROW = 4  # k or -k, where row k is zero on LOW and has that sign on HIGH.
ARC_COLUMNS = 5

# Sides are sets of bits, so that the side of a face is the union of those of its facets.
ZERO = 0
PLUS = 1  # It has a ray above h.
MINUS = 2  # It has a ray below h.
BOTH = PLUS | MINUS
TOUCHING = 4  # It has a ray in h. Only ``zone`` uses this bit.

END = -1
"""Ends a linked list."""
APEX = 0


def link(faces: Table, arcs: Table, arc_count: int) -> None:
    """Thread arcs whose LOW, HIGH and ROW are set into the lists of their faces."""
    for arc in range(arc_count):
        _add_arc(faces, arcs, arc, arcs[arc, LOW], arcs[arc, HIGH], arcs[arc, ROW])


def find_cut(
    faces: Table, arcs: Table, values: Values, met: Table, cut: Table, top: int, stamp: int
) -> tuple[int, int, int, int]:
    """Set the SIDE of the met faces, and list in ``cut`` those with rays on both, by rising rank.

    Returns the numbers of cut faces, of edges and of finite faces among them, and a bound on the
    arcs that splitting them adds.
    """
    count = 0
    edges = 0
    finite = 0
    new_arcs = 0
    for rank in range(1, top + 1):  # Facets first, since a face's side comes from theirs.
        for face in met:
            if faces[face, RANK] != rank:
                continue
            side = ZERO
            facets = 0
            arc = faces[face, DOWN] if rank > 1 else END  # A ray that is met lies in h.
            while arc != END:
                side |= _side(faces, values, arcs[arc, LOW], stamp)
                facets += 1
                arc = arcs[arc, NEXT_DOWN]
            faces[face, SIDE] = side
            if side == BOTH:
                cut[count] = face
                count += 1
                if rank == 2:
                    edges += 1
                finite += faces[face, FINITE]
                # f0 lies below f+ and f-, and each facet adds at most one arc to f0 and one to f-.
                new_arcs += 2 + 2 * facets
    return count, edges, finite, new_arcs


def split(
    faces: Table,
    arcs: Table,
    values: Values,
    cut: Table,
    ends: Table,
    face_count: int,
    arc_count: int,
    stamp: int,
) -> int:
    """Split each cut face f into f+, f0 and f-, and return the new number of arcs.

    Cut edge k makes a new ray; ``ends[k]`` receives its positive and its negative ray.
    """
    for k in range(len(cut)):
        # 1. Make f0 and f-.
        face = cut[k]
        section = face_count + 2 * k
        negative = section + 1
        faces[face, SECTION] = section
        _new_face(faces, section, faces[face, RANK] - 1, faces[face, FINITE])
        _new_face(faces, negative, faces[face, RANK], faces[face, FINITE])

        # 2. Give each of the three its facets. Those are of lower rank, so they are split already.
        arc_count = _share_facets(faces, arcs, values, face, arc_count, stamp)

        # 3. Find a ray of f0, which all three share.
        if faces[face, RANK] == 2:
            to_positive_end = faces[face, DOWN]
            to_negative_end = faces[negative, DOWN]
            ends[k, 0] = faces[arcs[to_positive_end, LOW], RAY]
            ends[k, 1] = faces[arcs[to_negative_end, LOW], RAY]
            arc_count = _add_arc(faces, arcs, arc_count, APEX, section, arcs[to_positive_end, ROW])
            ray = len(values) + k
        else:
            ray = faces[arcs[faces[section, DOWN], LOW], RAY]
        faces[face, RAY] = ray
        faces[section, RAY] = ray
        faces[negative, RAY] = ray

        # 4. f0 is a facet of the other two.
        arc_count = _add_arc(faces, arcs, arc_count, section, face, stamp)
        arc_count = _add_arc(faces, arcs, arc_count, section, negative, -stamp)
    return arc_count


def list_rays(
    faces: Table, arcs: Table, cones: Table, seen: Marks, queue: Table, rays: Table, ends: Table
) -> int:
    """Write the rays of cone k in ``rays``, up to ``ends[k]``. Returns how many cones fit.

    ``seen`` is zero for each face, before and after.
    """
    count = 0
    for k in range(len(cones)):
        # 1. Collect all faces of the cone, breadth first.
        queue[0] = cones[k]
        done = 0
        length = 1
        while done < length:
            face = queue[done]
            done += 1
            arc = faces[face, DOWN] if faces[face, RANK] > 1 else END
            while arc != END:
                facet = arcs[arc, LOW]
                if not seen[facet]:
                    seen[facet] = 1
                    queue[length] = facet
                    length += 1
                arc = arcs[arc, NEXT_DOWN]

        # 2. Wipe the marks, and keep the rays.
        for place in range(length):
            face = queue[place]
            seen[face] = 0
            if faces[face, RANK] == 1:
                if count < len(rays):
                    rays[count] = faces[face, RAY]
                count += 1
        if count > len(rays):
            return k
        ends[k] = count
    return len(cones)


def _share_facets(
    faces: Table, arcs: Table, values: Values, face: int, arc_count: int, stamp: int
) -> int:
    """Deal the facets of a cut face, and their parts, to f+, f0 and f-."""
    section = faces[face, SECTION]
    negative = section + 1
    arc = faces[face, DOWN]
    faces[face, DOWN] = END
    while arc != END:
        following = arcs[arc, NEXT_DOWN]
        facet = arcs[arc, LOW]
        row = arcs[arc, ROW]
        side = _side(faces, values, facet, stamp)
        _hang_below(faces, arcs, arc, negative if side == MINUS else face)
        if side == BOTH:
            # The facet g is cut too. Its line is g+ now, and g0 and g- go below f0 and f-.
            facet_section = faces[facet, SECTION]
            arc_count = _add_arc(faces, arcs, arc_count, facet_section, section, row)
            arc_count = _add_arc(faces, arcs, arc_count, facet_section + 1, negative, row)
        elif side == PLUS and faces[facet, STAMP] == stamp:
            # A face in h two levels below f lies in one positive facet and one negative facet.
            # So looking below the positive ones finds it exactly once.
            ridge = _facet_in_hyperplane(faces, arcs, facet, stamp)
            if ridge != END:
                arc_count = _add_arc(faces, arcs, arc_count, ridge, section, row)
        arc = following
    return arc_count


def _facet_in_hyperplane(faces: Table, arcs: Table, face: int, stamp: int) -> int:
    """The facet that lies in h, or END if there is none."""
    arc = faces[face, DOWN]
    while arc != END:
        facet: int = arcs[arc, LOW]
        if faces[facet, STAMP] == stamp and faces[facet, SIDE] == ZERO:
            return facet
        arc = arcs[arc, NEXT_DOWN]
    return END


def _side(faces: Table, values: Values, face: int, stamp: int) -> int:
    if faces[face, STAMP] == stamp:
        side: int = faces[face, SIDE]
        return side
    return PLUS if values[faces[face, RAY]] > 0 else MINUS


def _new_face(faces: Table, face: int, rank: int, finite: int) -> None:
    faces[face, RANK] = rank
    faces[face, FINITE] = finite
    faces[face, DOWN] = END
    faces[face, UP] = END
    faces[face, STAMP] = 0


def _hang_below(faces: Table, arcs: Table, arc: int, high: int) -> None:
    """Put an arc at the head of the list below a face."""
    arcs[arc, HIGH] = high
    arcs[arc, NEXT_DOWN] = faces[high, DOWN]
    faces[high, DOWN] = arc


def _add_arc(faces: Table, arcs: Table, arc: int, low: int, high: int, row: int) -> int:
    """Fill in the free line ``arc``, and return the next free line."""
    arcs[arc, LOW] = low
    arcs[arc, ROW] = row
    arcs[arc, NEXT_UP] = faces[low, UP]
    faces[low, UP] = arc
    _hang_below(faces, arcs, arc, high)
    return arc + 1

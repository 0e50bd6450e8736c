"""Find the *zone* of a hyperplane h: the faces that it meets. The tables are those of ``kernel``.

There are three ways. ``find_met`` is the general one, and walks from face to face. ``trace`` does
the same in the plane, where it also saves taking the sign of every ray. ``sweep`` reads the whole
lattice, which is best when h meets most of it.
"""

from arrangement.enumeration.lattice.kernel import (
    BOTH,
    DOWN,
    END,
    HIGH,
    LOW,
    MINUS,
    NEXT_DOWN,
    NEXT_UP,
    PLUS,
    RANK,
    RAY,
    SIDE,
    STAMP,
    TOUCHING,
    UP,
    ZERO,
    Marks,
    Table,
    Values,
)

_PATIENCE = 400
"""Among n faces, about one edge in sqrt(n) is cut. ``trace`` tries sqrt(400 n) before it stops."""


def find_met(
    faces: Table,
    arcs: Table,
    values: Values,
    met: Table,
    count: int,
    seeds: int,
    face_count: int,
    stamp: int,
) -> int:
    """Extend ``met[:count]``, the rays in h, to all met faces, and return their number.

    The section of the fan by h has ``seeds`` connected parts. Given a ray or a cut edge in each,
    the rest is reached by going up, and down from polygons to their cut edges.
    """
    for k in range(count):
        faces[met[k], STAMP] = stamp

    # 1. If too few rays lie in h, look for cut edges.
    face = face_count - 1
    while count < seeds and face > 0:
        if faces[face, RANK] == 2 and _edge_is_cut(faces, arcs, values, face):
            count = _visit(faces, met, count, face, stamp)
        face -= 1

    # 2. Walk from there. ``met`` is its own queue.
    done = 0
    while done < count:
        face = met[done]
        done += 1
        arc = faces[face, UP]
        while arc != END:
            count = _visit(faces, met, count, arcs[arc, HIGH], stamp)
            arc = arcs[arc, NEXT_UP]
        arc = faces[face, DOWN] if faces[face, RANK] == 3 else END
        while arc != END:
            edge = arcs[arc, LOW]
            if faces[edge, STAMP] != stamp and _edge_is_cut(faces, arcs, values, edge):
                count = _visit(faces, met, count, edge, stamp)
            arc = arcs[arc, NEXT_DOWN]
    return count


def trace(
    faces: Table,
    arcs: Table,
    values: Values,
    met: Table,
    shadows: Values,
    row: Values,
    bound: float,
    face_count: int,
    stamp: int,
) -> int:
    """``find_met`` for rank 3, which fills in ``values`` only along h, from the rays' shadows.

    Returns 0, and marks nothing, if it finds no cut edge soon, or meets a value that does not
    exceed the error ``bound``. Otherwise h contains no ray, since its section is connected.
    """
    # 1. Look for one cut edge.
    count = 0
    face = face_count - 1
    while count == 0 and face > 0 and (face_count - face) ** 2 < _PATIENCE * face_count:
        is_edge = faces[face, RANK] == 2
        if is_edge and _measure(faces, arcs, values, shadows, row, bound, face) == BOTH:
            count = _visit(faces, met, count, face, stamp)
        face -= 1

    # 2. Walk as ``find_met`` does, for as long as doubles decide.
    done = 0
    in_doubt = False
    while done < count and not in_doubt:
        face = met[done]
        done += 1
        arc = faces[face, UP]
        while arc != END:
            count = _visit(faces, met, count, arcs[arc, HIGH], stamp)
            arc = arcs[arc, NEXT_UP]
        arc = faces[face, DOWN] if faces[face, RANK] == 3 else END
        while arc != END and not in_doubt:
            edge = arcs[arc, LOW]
            side = _measure(faces, arcs, values, shadows, row, bound, edge)
            in_doubt = side >= TOUCHING
            if side == BOTH:
                count = _visit(faces, met, count, edge, stamp)
            arc = arcs[arc, NEXT_DOWN]
    if not in_doubt:
        return count

    # 3. Give up, and wipe the marks.
    for k in range(count):
        faces[met[k], STAMP] = 0
    return 0


def sweep(
    faces: Table, arcs: Table, values: Values, met: Table, sides: Marks, top: int, stamp: int
) -> int:
    """Mark the met faces and their sides by reading all arcs in order; put the cut in ``met``.

    When h meets most faces, this is several times as fast as ``find_met``, which jumps about in
    memory. The tables have no spare lines here, and ``sides`` starts as a zero for each face.
    """
    # 1. The sides of the rays.
    for face in range(len(faces)):
        if faces[face, RANK] == 1:
            value = values[faces[face, RAY]]
            if value > 0:
                sides[face] = PLUS
            elif value < 0:
                sides[face] = MINUS
            else:
                sides[face] = TOUCHING

    # 2. Each pass carries them at least one rank higher.
    for _ in range(top - 1):
        for arc in range(len(arcs)):
            sides[arcs[arc, HIGH]] |= sides[arcs[arc, LOW]]

    # 3. A face is met if it has rays on both sides or a ray in h. Those are the values from BOTH.
    count = 0
    for face in range(len(faces)):
        if sides[face] >= BOTH:
            side = sides[face] & BOTH
            faces[face, STAMP] = stamp
            faces[face, SIDE] = side
            if side == BOTH:
                met[count] = face
                count += 1
    return count


def _edge_is_cut(faces: Table, arcs: Table, values: Values, edge: int) -> bool:
    to_one_end = faces[edge, DOWN]
    to_other_end = arcs[to_one_end, NEXT_DOWN]
    one: float = values[faces[arcs[to_one_end, LOW], RAY]]
    other: float = values[faces[arcs[to_other_end, LOW], RAY]]
    return one < 0 < other or other < 0 < one


def _measure(
    faces: Table, arcs: Table, values: Values, shadows: Values, row: Values, bound: float, edge: int
) -> int:
    """Set the values at the ends of an edge, and return its side. TOUCHING stands for any doubt."""
    side = ZERO
    arc = faces[edge, DOWN]
    while arc != END:
        ray = faces[arcs[arc, LOW], RAY]
        value = 0.0
        for j in range(len(row)):
            value += row[j] * shadows[j, ray]
        values[ray] = value
        if value > bound:
            side |= PLUS
        elif value < -bound:
            side |= MINUS
        else:
            side |= TOUCHING
        arc = arcs[arc, NEXT_DOWN]
    return side


def _visit(faces: Table, met: Table, count: int, face: int, stamp: int) -> int:
    """Add a face to ``met[:count]`` unless it is there already, and return the new count."""
    if faces[face, STAMP] != stamp:
        faces[face, STAMP] = stamp
        met[count] = face
        count += 1
    return count

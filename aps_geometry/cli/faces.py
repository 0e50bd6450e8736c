"""``aps faces``: the faces and invariants of an arrangement."""

import argparse
import os
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from aps_geometry.cli import common
from aps_geometry.cli.inputs import add_source, load_arrangement
from aps_geometry.cli.outputs import add_output, check_destination, deliver
from aps_geometry.cli.progress import ProgressLine
from arrangement.errors import InputError, TooLargeError
from arrangement.watch import Stopped, Watch

if TYPE_CHECKING:
    from aps_geometry.io.reading import ArrangementReading
    from aps_geometry.io.results.arrangements import (
        InsideCounts,
        Requested,
        WallCounts,
        WholeCounts,
    )
    from arrangement import Arrangement, Faces, Polyhedron, Region

__all__ = ["add_parser", "run"]

_COUNTING_SECONDS = 2
"""If the faces do not fit, the invariants get this long."""
_MAX_FLATS = 20_000
_MAX_LISTED_NUMBERS = 20_000_000
"""By default, regions are listed until they hold this many signs and coordinates."""


class _Counted(NamedTuple):
    faces: "Faces[Arrangement] | None"
    counts: "WholeCounts | InsideCounts"
    listed: "Faces[Arrangement] | list[Region] | None"


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "faces",
        help="count the faces and invariants of a hyperplane arrangement",
        description="Print the f-vector and the invariants of an arrangement, or count its regions "
        "within a polyhedron. The families are coordinate, braid, graphic, coxeter-b, coxeter-d, "
        "coxeter-e, coxeter-f4, coxeter-g2, coxeter-h, coxeter-i, diagonals, shi, catalan, linial, "
        "ish, ish-b, semiorder, g-shi, g-semiorder, bigraphical, resonance, threshold, generic and "
        "random.",
        epilog="Examples: aps faces braid 4; aps faces resonance 7 --count-only; "
        'aps faces graphic 1-2,2-3,1-3; aps faces "x = 0; y = 0; x + y = 1" --list; '
        "aps faces layer.csv --box 0 1; aps faces coxeter-h 3 --free; aps faces shi B3 2",
    )
    add_source(parser, games=False)
    add = parser.add_argument
    add(
        "--method",
        choices=("auto", "lattice", "cdd"),
        default="auto",
        help="lattice is the tuned method, and auto picks it; cdd solves exact LPs",
    )
    add("--list", action="store_true", help="list each face, with signs and a point")
    add("--count-only", action="store_true", help="find the invariants without listing any face")
    add("--free", action="store_true", help="decide whether it is free, and find the exponents")
    add("--supersolvable", action="store_true", help="look for a chain of modular flats")
    add("--walls", action="store_true", help="count the regions by their number of walls")
    add(
        "--multiplicities",
        action="store_true",
        help="count the vertices by the number of hyperplanes through them",
    )
    add(
        "--box",
        nargs=2,
        metavar=("LOW", "HIGH"),
        help="only the regions within a box: each corner is one number, or one per coordinate, "
        "as in --box 0 1 or --box 0,-1 2,1",
    )
    add("--within", metavar="FILE", help="only the regions within the polyhedron of an .ine file")
    add(
        "--floats",
        choices=("decimal", "binary"),
        default="decimal",
        help="binary takes each decimal for the double that it was printed from, exactly",
    )
    add("--graphml", metavar="FILE", help="save the cell graph as GraphML")
    add("--regions", action="store_true", help="with --graphml: only regions, joined across walls")
    common.add_time_limit(parser, "give up after this long (exit status 3)")
    common.add_max_faces(parser)
    add(
        "--max-flats",
        type=common.count,
        metavar="N",
        help="with --count-only: leave out the f-vector if it needs more orbits of flats "
        f"(default: {_MAX_FLATS:,}); also the limit of --multiplicities",
    )
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    """Describe the arrangement, and return the exit status."""
    _check_flags(args)
    line = ProgressLine()
    watch = line.watch(args.time_limit)
    with watch.enforced():
        from aps_geometry.io.results import arrangements as results
        from aps_geometry.io.results.graphml import write_graphml
        from aps_geometry.report.arrangement import faces_lines

        with line:
            reading = _load(args)
            arrangement = reading.arrangement
            within = _polyhedron(args, arrangement.dimension)
            requested = _requested(arrangement, args, watch)
            if within is None:
                faces, counts, listed = _whole_space(arrangement, args, watch)
            else:
                faces, counts, listed = _inside(arrangement, within, args, watch)

            graphml = None
            if faces is not None and args.walls:
                requested.walls = _wall_counts(faces, watch)
            if faces is not None and args.graphml:
                graphml = args.graphml
                write_graphml(results.faces_graph(faces, args.regions, watch), graphml)

        facts = results.ArrangementFacts(arrangement, counts, requested, listed)
        lines = faces_lines(reading, facts, args.all, _may_be_game(args, reading))
        deliver(args, reading.summary(), lines, lambda: results.document(facts), graphml)
    return common.UNKNOWN if counts.reason else common.ANSWERED


def _check_flags(args: argparse.Namespace) -> None:
    if args.count_only and (args.list or args.graphml or args.walls):
        raise InputError("--count-only lists no faces, which --list, --walls and --graphml need")
    if args.regions and args.graphml is None:
        raise InputError("--regions goes with --graphml FILE")
    if args.box and args.within is not None:
        raise InputError("give either --box or --within")

    is_clipped = args.box or args.within is not None
    if args.max_flats is not None and (is_clipped or not (args.count_only or args.multiplicities)):
        raise InputError(
            "--max-flats goes with --count-only or --multiplicities, in the whole space"
        )
    if is_clipped and args.method != "auto" and args.graphml is None and not args.walls:
        raise InputError("--method chooses how to list faces, and a polyhedron's are not listed")
    for flag in ("free", "supersolvable", "multiplicities"):
        if is_clipped and getattr(args, flag):
            raise InputError(f"--{flag} is for the whole space, without --box or --within")
    for path in (args.output, args.graphml):
        check_destination(path, args.source, args.within)


def _load(args: argparse.Namespace) -> "ArrangementReading":
    from aps_geometry.io.arrangements.binary import as_binary

    reading = load_arrangement(args)
    if args.floats == "decimal":
        return reading
    return replace(reading, arrangement=as_binary(reading.arrangement, args.source))


def _polyhedron(args: argparse.Namespace, dimension: int) -> "Polyhedron | None":
    from aps_geometry.io.arrangements.binary import as_binary
    from aps_geometry.io.arrangements.polyhedra import box_between, read_polyhedron

    binary = args.floats == "binary"
    if args.box:
        return box_between(*map(common.split_list, args.box), dimension=dimension, binary=binary)
    if args.within is None:
        return None
    within = read_polyhedron(args.within, dimension)
    return as_binary(within) if binary else within


def _requested(arrangement: "Arrangement", args: argparse.Namespace, watch: Watch) -> "Requested":
    """The invariants that have a flag, and need no faces."""
    from aps_geometry.io.results.arrangements import Requested

    requested = Requested()
    if args.free:
        requested.freeness = arrangement.is_free(progress=watch)
    if args.supersolvable:
        requested.supersolvability = arrangement.is_supersolvable(progress=watch)
    if args.multiplicities:
        # Here the flats are what was asked for, so their default limit is the generous one.
        limit = {"max_flats": args.max_flats} if args.max_flats else {}
        requested.vertices = arrangement.vertices_by_multiplicity(progress=watch, **limit)
        if arrangement.is_central and arrangement.rank > 2:
            requested.projective_vertices = arrangement.flats_by_multiplicity(
                arrangement.rank - 1, progress=watch, **limit
            )
    return requested


def _whole_space(arrangement: "Arrangement", args: argparse.Namespace, watch: Watch) -> _Counted:
    """The faces and the invariants, which may be quick even where the faces do not fit."""
    from aps_geometry.io.results.arrangements import count_whole_space

    faces = None
    reason = None
    if not args.count_only:
        try:
            faces = _faces(arrangement, None, args, watch)
        except (Stopped, TooLargeError) as error:
            reason = str(error)
            hint = f"{reason}, or count the regions with --count-only"
            watch.stop_within(_COUNTING_SECONDS, hint)

    counts = count_whole_space(arrangement, watch)
    counts.reason = reason
    if faces is not None:
        counts.f_vector = faces.f_vector
        counts.method = faces.method
    elif args.count_only and args.max_flats != 0:
        with suppress(Stopped, TooLargeError):
            most = args.max_flats or _MAX_FLATS
            counts.f_vector = arrangement.f_vector(max_flats=most, progress=watch)
        if counts.f_vector is None and not watch.has_time():
            counts.reason = "the time limit was reached"
    if counts.f_vector is not None:
        counts.face_count = sum(counts.f_vector)
    return _Counted(faces, counts, faces if args.list else None)


def _inside(
    arrangement: "Arrangement", within: "Polyhedron", args: argparse.Namespace, watch: Watch
) -> _Counted:
    """The regions within a polyhedron. Its faces may be countless, so only a flag builds them."""
    from aps_geometry.io.results.arrangements import InsideCounts

    faces = _faces(arrangement, within, args, watch) if args.graphml or args.walls else None
    name = f"the box from {args.box[0]} to {args.box[1]}" if args.box else args.within
    if not args.list:
        count = arrangement.region_count(within, progress=watch)
        return _Counted(faces, InsideCounts(name, count), None)

    most = args.max_faces
    if most is None:
        most = _MAX_LISTED_NUMBERS // (len(arrangement) + arrangement.dimension + 10)
    regions = list(islice(arrangement.iter_regions(within, progress=watch), most + 1))
    if len(regions) > most:
        raise TooLargeError(
            f"there are more than {most:,} regions: raise --max-faces, or leave out --list"
        )
    return _Counted(faces, InsideCounts(name, len(regions)), regions)


def _faces(
    arrangement: "Arrangement", within: "Polyhedron | None", args: argparse.Namespace, watch: Watch
) -> "Faces[Arrangement]":
    from aps_geometry.io.results.graphml import GRAPHML_FACES
    from arrangement.enumeration.face_limit import DEFAULT_MAX_FACES

    most = args.max_faces
    if most is None:
        most = GRAPHML_FACES if args.graphml else DEFAULT_MAX_FACES
    return arrangement.faces(args.method, within, max_faces=most, progress=watch)


def _wall_counts(faces: "Faces[Arrangement]", watch: Watch) -> "WallCounts":
    from aps_geometry.io.results.arrangements import WallCounts
    from arrangement.tallies import by_walls

    regions = faces.regions()
    bounded = [region for region in regions if region.bounded]
    return WallCounts(by_walls(regions, watch), by_walls(bounded, watch))


def _may_be_game(args: argparse.Namespace, reading: "ArrangementReading") -> bool:
    """Whether the file could hold values, and nothing yet says which of the two it holds."""
    from aps_geometry.io.kinds import holds_arrangement
    from aps_geometry.io.source import opened

    rows = reading.arrangement
    is_clipped = args.box or args.within
    if not os.path.isfile(args.source) or args.offsets is not None or args.form or is_clipped:
        return False
    if any("game" in note for note in reading.notes):
        return False
    if any(x < 0 for row in (*rows.normals, rows.offsets) for x in row):
        return False
    with opened(args.source, args.encoding) as source:
        return not holds_arrangement(source)

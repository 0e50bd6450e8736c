"""``aps faces``: the faces and invariants of any rational arrangement."""

import argparse
import os
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, Any

from aps_geometry.cli import common
from aps_geometry.cli.inputs import add_source, load_arrangement
from aps_geometry.cli.outputs import add_output, check_destination, deliver
from aps_geometry.cli.progress import ProgressLine
from arrangement.errors import InputError, TooLargeError
from arrangement.watch import Stopped, Watch

if TYPE_CHECKING:
    from aps_geometry.io.reading import ArrangementReading
    from arrangement import Arrangement, Faces, Polyhedron, Region
    from arrangement.interrupts import Progress

__all__ = ["add_parser", "run"]

_COUNTING_SECONDS = 2
_MAX_FLATS = 20_000
_MAX_LISTED_NUMBERS = 20_000_000
"""By default, regions are listed until they hold this many signs and coordinates."""


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "faces",
        help="count the faces and invariants of a hyperplane arrangement",
        description="Print the f-vector and the invariants of an arrangement, or count its regions "
        "within a polyhedron. The families are coordinate, braid, graphic, coxeter-b, coxeter-d, "
        "coxeter-e, coxeter-f4, coxeter-g2, shi, catalan, linial, ish, semiorder, resonance, "
        "threshold and generic.",
        epilog="Examples: aps faces braid 4; aps faces resonance 7 --count-only; "
        'aps faces graphic 1-2,2-3,1-3; aps faces "x = 0; y = 0; x + y = 1" --list; '
        "aps faces layer.csv --box 0 1",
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
        f"(default: {_MAX_FLATS:,})",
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
        from aps_geometry.report import arrangement as report

        with line:
            reading = _load(args)
            arrangement = reading.arrangement
            listed: Faces | list[Region] | None
            if (within := _polyhedron(args, arrangement.dimension)) is None:
                faces, facts = _whole_space(arrangement, args, watch)
                listed = faces if args.list else None
            else:
                faces = _faces(arrangement, within, args, watch) if args.graphml else None
                listed, facts = _inside(arrangement, within, args, watch)
            if args.graphml and faces is not None:
                graph = results.faces_graph(faces, args.regions, watch)
                write_graphml(graph, args.graphml)
        lines = report.faces_lines(reading, facts, listed, args.all, _may_be_game(args, reading))
        saved = None if faces is None else args.graphml
        deliver(args, reading.summary(), lines, lambda: results.document(facts, listed), saved)
    return common.UNKNOWN if facts["reason"] else common.ANSWERED


def _check_flags(args: argparse.Namespace) -> None:
    if args.count_only and (args.list or args.graphml):
        raise InputError("--count-only lists no faces, which --list and --graphml need")
    if args.regions and args.graphml is None:
        raise InputError("--regions goes with --graphml FILE")
    if args.box and args.within is not None:
        raise InputError("give either --box or --within")
    clipped = args.box or args.within is not None
    if args.max_flats is not None and (clipped or not args.count_only):
        raise InputError("--max-flats goes with --count-only, in the whole space")
    if clipped and args.method != "auto" and args.graphml is None:
        raise InputError("--method chooses how to list faces, and a polyhedron's are not listed")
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


def _whole_space(
    arrangement: "Arrangement", args: argparse.Namespace, watch: Watch
) -> tuple["Faces | None", dict[str, Any]]:
    """The faces and the invariants, which may be quick even where the faces do not fit."""
    from aps_geometry.io.results.arrangements import invariants

    faces, reason, f_vector, counting = None, None, None, _stage(watch, "counting")
    try:
        if not args.count_only:
            faces = _faces(arrangement, None, args, watch)
            f_vector = faces.f_vector
    except (Stopped, TooLargeError) as error:
        reason = str(error)
        watch.stop_within(_COUNTING_SECONDS, f"{reason}, or count the regions with --count-only")
    facts = invariants(arrangement, watch)
    if args.count_only and args.max_flats != 0:
        with suppress(Stopped, TooLargeError):
            f_vector = arrangement.f_vector(
                max_flats=args.max_flats or _MAX_FLATS, progress=counting
            )
        if f_vector is None and not watch.has_time():
            reason = "the time limit was reached"
    return faces, facts | {
        "face_count": f_vector and sum(f_vector),
        "f_vector": f_vector,
        "method": None if faces is None else faces.method,
        "reason": reason,
    }


def _inside(
    arrangement: "Arrangement", within: "Polyhedron", args: argparse.Namespace, watch: Watch
) -> tuple["list[Region] | None", dict[str, Any]]:
    """The regions within a polyhedron, whose own faces may be countless."""
    from aps_geometry.io.results.arrangements import plain_facts

    def progress(done: int, total: int, count: int) -> None:
        watch.tick(f"{count:,} regions; steps", done, total)

    regions = None
    if args.list:
        most = _MAX_LISTED_NUMBERS // (len(arrangement) + arrangement.dimension + 10)
        most = most if args.max_faces is None else args.max_faces
        regions = list(islice(arrangement.iter_regions(within, progress=progress), most + 1))
        if len(regions) > most:
            raise TooLargeError(
                f"there are more than {most:,} regions: raise --max-faces, or leave out --list"
            )
    count = arrangement.region_count(within, progress=progress) if regions is None else len(regions)
    name = f"the box from {args.box[0]} to {args.box[1]}" if args.box else args.within
    return regions, plain_facts(arrangement) | {"within": name, "regions": count, "reason": None}


def _faces(
    arrangement: "Arrangement", within: "Polyhedron | None", args: argparse.Namespace, watch: Watch
) -> "Faces":
    from aps_geometry.io.results.graphml import GRAPHML_FACES
    from arrangement.enumeration.budget import DEFAULT_MAX_FACES

    default = GRAPHML_FACES if args.graphml else DEFAULT_MAX_FACES
    most = default if args.max_faces is None else args.max_faces
    return arrangement.faces(
        args.method, within, max_faces=most, progress=_stage(watch, "hyperplanes")
    )


def _stage(watch: Watch, name: str) -> "Progress":
    return lambda done, total, _: watch.tick(name, done, total)


def _may_be_game(args: argparse.Namespace, reading: "ArrangementReading") -> bool:
    """Whether the file could hold values, and nothing yet says which of the two it holds."""
    from aps_geometry.io.kinds import holds_arrangement
    from aps_geometry.io.source import opened

    rows = reading.arrangement
    if not os.path.isfile(args.source) or args.offsets is not None or args.box or args.within:
        return False
    if any("game" in note for note in reading.notes):
        return False
    if any(x < 0 for row in (*rows.normals, rows.offsets) for x in row):
        return False
    with opened(args.source, args.encoding) as source:
        return not holds_arrangement(source)

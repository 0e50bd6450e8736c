"""For method "few-items": the threshold orders of the bidders who win nothing.

Their orders cannot be guessed one by one, for that is exponential in n. But each of their
thresholds is a multiple of a winner's multiplier, so the orders change only across hyperplanes in
the space of the at most m winners. One region of that arrangement fixes all the orders at once.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from aps_geometry.cells.hyperplanes import Pair
from aps_geometry.cells.layout import exact_point
from aps_geometry.cells.prefixes import LinearThreshold, Values, prefix_rows
from aps_geometry.cells.simplex import Row
from aps_geometry.cells.walls import Pencils, normals, region_rows
from aps_geometry.model.exact import ZERO, Exact, fraction
from arrangement import Arrangement, Polyhedron
from arrangement.errors import TooLargeError, setting
from arrangement.watch import Watch, silenced

__all__ = ["region_choices"]


def region_choices(
    values: Values, winners: Sequence[int], active: Sequence[int], max_faces: int, watch: Watch
) -> Iterator[list[Row]]:
    """For each region, the rows of its closure and the best-response rows of those bidders.

    ``active`` lists the distinct winners, in the order of the LP's multipliers.
    """
    thresholds: dict[int, list[LinearThreshold]] = {}
    for bidder, own in enumerate(values):
        if bidder not in active:
            thresholds[bidder] = [
                LinearThreshold(item, active.index(winner), values[winner][item] / own[item])
                for item, winner in enumerate(winners)
                if own[item]
            ]
    pencils = _pencils(thresholds.values())
    cone = _allocation_cone(values, winners, active)
    for point in _region_points(pencils, cone, max_faces, watch):
        rows = region_rows(pencils, point, strict=False)
        for bidder, unordered in thresholds.items():
            order = sorted(unordered, key=lambda t: t.slope * point[t.rival])
            # She wins nothing, so her own multiplier has the weight 0, and any place will do.
            rows.extend(prefix_rows(values[bidder], 0, ZERO, order))
        yield rows


def _pencils(bidders: Iterable[list[LinearThreshold]]) -> Pencils:
    """The hyperplanes on which two thresholds of one bidder tie."""
    ratios: dict[Pair, set[Exact]] = {}
    for thresholds in bidders:
        by_rival = sorted(thresholds, key=lambda threshold: threshold.rival)
        for first, second in combinations(by_rival, 2):
            if first.rival != second.rival:
                pair = (first.rival, second.rival)
                ratios.setdefault(pair, set()).add(second.slope / first.slope)
    return {pair: sorted(found) for pair, found in ratios.items()}


def _allocation_cone(values: Values, winners: Sequence[int], active: Sequence[int]) -> Polyhedron:
    """The winners' multipliers at which none outbids another's item. Other regions are infeasible.

    An allocation that occurs has a cone of full dimension, so the closed regions cover it.
    """
    rows = list(Polyhedron.orthant(len(active)).normals)
    for item, winner in enumerate(winners):
        for rival in active:
            if rival != winner and values[rival][item]:
                lead = {winner: values[winner][item], rival: -values[rival][item]}
                rows.append(tuple(fraction(lead.get(bidder, ZERO)) for bidder in active))
    return Polyhedron(rows, dimension=len(active))


def _region_points(
    pencils: Pencils, cone: Polyhedron, max_faces: int, watch: Watch
) -> Iterator[list[Exact]]:
    arrangement = Arrangement(normals(cone.dimension, pencils), dimension=cone.dimension)
    try:
        # These steps are too small to report as a stage of their own.
        faces = arrangement.faces(within=cone, max_faces=max_faces, progress=silenced(watch))
    except TooLargeError as error:
        raise TooLargeError(
            f"for one choice of winners, {error}, or use {setting('method')} search"
        ) from None
    return (exact_point(region.point) for region in faces.regions())

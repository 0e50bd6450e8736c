"""Reduced arrangements, solids and the sphere."""

import math
from itertools import pairwise, product

import numpy as np
import pytest
from matplotlib import pyplot

from aps_geometry import plot
from aps_geometry.plot.arrangements.solids import back_to_front
from aps_geometry.plot.canvas.camera import eye
from aps_geometry.plot.canvas.globe import Globe
from aps_geometry.shapes.boxes import Box
from aps_geometry.shapes.reduction import reduced
from arrangement import Arrangement, Polyhedron, families
from tests.aps_geometry.plot.ink import LINES, legend, markers, polygons, texts, words

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

TETRAHEDRON = Arrangement([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]], [0, 0, 0, 1])


def test_planes_of_rank_two_are_lines_unless_space_is_asked_for():
    shi = families.shi(3)
    drawing = plot.draw(shi)
    assert len(polygons(drawing, "cells")) == 16
    assert "H₁: x − y = 0" in words(drawing, "labels")
    assert plot.draw(shi, view=(20, 30)).ax.name == "3d"
    assert plot.draw(families.braid(4), ax=pyplot.figure().add_subplot(projection="3d")).complete


def test_a_reduced_picture_numbers_the_faces_of_the_source():
    shi = families.shi(3)
    signs, numbers = plot.draw(shi), plot.draw(shi, numbers=True)
    faces, cells, checked = shi.faces(), polygons(signs, "cells"), 0
    for text, number, cell in product(texts(signs, "labels"), texts(numbers, "numbers"), cells):
        is_region = "H" not in text.get_text() and number.get_bbox_patch() is None
        if is_region and cell.contains_point(text.xy) and cell.contains_point(number.xy):
            written = tuple(1 if sign == "+" else -1 for sign in text.get_text().split())
            assert faces[int(number.get_text())].signs == written
            checked += 1
    assert checked > 10


def test_faces_are_drawn_as_their_arrangement_or_within_their_polyhedron():
    assert plot.draw(LINES.faces()).notes == plot.draw(LINES).notes
    assert len(polygons(plot.draw(LINES.faces(within=Polyhedron.orthant(2))), "cells")) == 2


def test_a_chosen_face_is_marked():
    face = LINES.faces().locate(["1/4", "1/4"])
    (area,) = polygons(plot.draw(LINES, face=face), "picked")
    assert {tuple(corner) for corner in area.vertices} == {(0, 0), (1, 0), (0, 1)}


def test_the_tetrahedron_is_a_solid_in_front_of_its_planes():
    drawing = plot.draw(TETRAHEDRON)
    drawing.figure.canvas.draw()
    assert len(polygons(drawing, "cells")) == 4
    assert "1 bounded region" in legend(drawing)
    pixels = np.asarray(drawing.figure.canvas.buffer_rgba()).astype(int)
    assert ((pixels[..., 0] - pixels[..., 2]) > 100).sum() > 0.05 * np.prod(drawing.ax.bbox.size)


def test_a_ray_towards_the_eye_meets_the_regions_in_the_order_of_painting():
    faces, view = TETRAHEDRON.faces(), (20, -60)
    order = back_to_front(TETRAHEDRON, faces.regions(), Box.around(faces), view)
    for region in faces.regions():
        line = [np.array(region.point, float) + t * np.array(eye(view)) for t in range(-4, 5)]
        met = [face for point in line if (face := faces.locate(point.tolist())).dimension == 3]
        assert met == sorted(met, key=order.index)


@pytest.mark.parametrize("view", [(20, -57), (0, 0), (90, 0), (-35, 140)])
def test_the_regions_tile_the_disc_and_each_lies_over_its_own_directions(view):
    arrangement = families.coxeter_b(3)
    faces, globe = arrangement.faces(), Globe(view)
    cells = polygons(plot.draw_sphere(arrangement, view=view, hide="labels"), "cells")
    areas = [abs(sum(p[0] * q[1] - p[1] * q[0] for p, q in pairwise(c.vertices))) for c in cells]
    assert sum(areas) / 2 == pytest.approx(math.pi, rel=0.002)
    shown = [region for region in faces.regions() if globe.outline(region.rays)]
    for region, cell in zip(shown, cells, strict=True):
        inner = [spot for spot in globe.outline([region.point]) if math.hypot(*spot) < 0.999]
        assert all(map(cell.contains_point, inner))


def test_each_sign_vector_on_the_sphere_is_that_of_its_direction():
    arrangement = Arrangement([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]])
    signs = texts(plot.draw(arrangement, view=(0, 0)), "labels")  # The eye is on the x axis.
    assert len(signs) >= 5
    for text in signs:
        y, z = text.xy
        written = tuple(1 if sign == "+" else -1 for sign in text.get_text().split())
        assert arrangement.signs([math.sqrt(1 - y * y - z * z), y, z]) == written


def test_irrational_lines_and_planes():
    lines = Arrangement([[1, 0], [0, 1], [1, "sqrt(2)"]], [0, 0, "3*2^(1/3)"])
    drawing = plot.draw_arrangement(lines)
    width = 3 * 2 ** (1 / 3)
    expected = [(0, 0), (0, width / math.sqrt(2)), (width, 0)]
    assert np.allclose(sorted(markers(drawing, "vertices")), expected)
    assert "H₃: x + √2 y = 3*2^(1/3)" in [text.get_text() for text in drawing.ax.texts]

    normal, offset = Arrangement([[1, "sqrt(2)", "sqrt(3)"]], [1])[0]
    corners = Box.given([[0, 0, 0], [2, 2, "sqrt(2)"]], 3).section(normal, offset)
    assert sorted(corners) == [(0, 0, 1 / normal[2]), (0, 1 / normal[1], 0), (1, 0, 0)]
    assert "120 regions" in legend(plot.draw_sphere(families.coxeter_h(3)))


def test_sample_points_are_short_in_the_source():
    shown = reduced(families.braid(4))
    faces = shown.arrangement.faces()
    for face, point in zip(faces, shown.sample_points(faces), strict=True):
        assert shown.source.signs(point) == face.signs
        assert all(x.denominator == 1 and abs(x) <= 3 for x in point)


def test_the_diagonals_of_a_polygon_are_framed_by_its_corners():
    left, right = plot.draw(families.diagonals(8), hide="labels").ax.get_xlim()
    assert -1.3 < left < -1
    assert 1 < right < 1.3

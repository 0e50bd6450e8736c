"""The views of a saved page in headless Chromium: the LP, space, the sphere and the plane."""

import io
import random
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from PIL import Image

from aps_geometry import Game
from aps_geometry.cells import decompose
from aps_geometry.dynamics import best_response_dynamics
from aps_geometry.explorer.document import bundle
from aps_geometry.explorer.scenes.arrangements import Frame
from arrangement import Arrangement, families
from scripts.browser import settle
from tests.support import GADGET

MARKET = Game([[6, 2], [2, 5], [4, 3]], ["Ann", "Bo", "<b>&"], ["news", "sport"])
TETRAHEDRON = families.coordinate(3).add([1, 1, 1], 1)
CRIMSON = "#9e0b3d"


def picture(page):
    """The texts and the fills of the view, as its SVG has them."""
    root = ElementTree.fromstring(page.save("svg"))
    return {node.text for node in root}, {node.get("fill") for node in root}


def test_the_lp_closes_in_until_its_rows_conflict(visit):
    page = visit(GADGET, "1/5")
    conflict = page.tab.locator("#conflict").bounding_box()
    assert conflict["y"] + conflict["height"] < 500
    page.press("#views [name=lp]")
    texts, fills = picture(page)
    assert "bidder 1 bids for item 2" in texts
    assert CRIMSON in fills
    assert not any(text and text.startswith("Rows") for text in texts)
    page.tab.clock.install()
    page.tab.click("#fall")
    page.tab.clock.run_for(6000)
    assert page.tab.input_value("#epsilon") == "7/72"
    assert "Rows A, B, C leave no more room" in picture(page)[0]
    page.enter("#epsilon", "0.08")
    texts, fills = picture(page)
    assert "Rows A, B, C cannot all hold" in texts
    assert CRIMSON not in fills


def test_every_cut_of_an_lp_empties_at_the_least_epsilon_of_its_face(visit):
    script = """() => { BUNDLE;
        const { cutOf, cut } = Object.assign({}, ...Object.values(modules));
        const { scene } = explorer.store;
        const isEmpty = (face, step) => {
            const { outline, flatten } = cutOf(face, scene);
            const share = scene.share(scene.leastEpsilon(face)) + step;
            const halves = scene.program(face).map((row) => flatten(scene.halfAt(row, share)));
            return halves.reduce(cut, outline).length === 0;
        };
        const positive = scene.faces.filter((face) => face.level > 0);
        return positive.map((face) => [isEmpty(face, -1e-5), isEmpty(face, 1e-5)]);
    }"""
    found = visit(MARKET).tab.evaluate(script.replace("BUNDLE", bundle("games/lp-cut.js")))
    assert found == [[True, False]] * 182


def test_the_dynamics_are_pythons(visit):
    page, run = visit(GADGET), best_response_dynamics(GADGET, step="1/40")
    page.tab.select_option("#film", "zero")
    for alpha in run.path[:4]:
        page.press("#forward")
        assert page.alpha == alpha
    page.tab.locator("#step").press("End")
    assert page.text("#moves").endswith(f"a cycle of {len(run.cycle)} moves.")


def test_the_dynamics_slider_works_at_its_first_use(visit):
    page, run = visit(GADGET), best_response_dynamics(GADGET, step="1/40")
    page.tab.locator("#step").press("End")
    assert page.text("#moves").startswith(f"Move {len(run.movers)} of {len(run.movers)}")
    page.tab.wait_for_url(f"**&move={len(run.movers)}")
    page.tab.reload()
    page.tab.wait_for_selector("#moves:has-text('a cycle')")


def test_the_cube_turns_and_its_faces_are_picked(visit):
    page, cells, rng = visit(MARKET), decompose(MARKET), random.Random(0)
    page.press("#views [name=cube]")
    before = page.at((1, 0, 0))
    page.drag((500, 300), (470, 310))
    assert page.at((1, 0, 0)) != pytest.approx(before, abs=5)
    for cell in rng.sample([cell for cell in cells if cell.dimension == 1], 6):
        page.tab.mouse.click(*page.at(cell.point))
        assert page.face == cell.index
    inner = [(1, "0.1", "0.5"), ("0.15", 1, "0.45"), ("0.1", "0.5", 1)]
    for alpha in map(MARKET.profile, inner):
        page.tab.mouse.click(*page.at(alpha))
        assert cells[page.face].winners == cells.locate(alpha).winners


def test_the_lines_of_an_arrangement_are_picked_walked_and_inserted(visit):
    lines = Arrangement([[1, 0], [0, 1], [1, 1], [1, -1]], [0, 0, 1, 0])
    page, faces = visit(lines), lines.faces()
    frame = Frame.around(faces)
    for face in [face for face in faces if face.bounded]:
        page.tab.mouse.move(*page.at(frame.spot(face.point)))
        assert page.face == face.index
        assert page.text(".signs") == "".join("0+−"[sign] for sign in face.signs)
    page.tab.mouse.click(*page.at(frame.spot((0, 0))))
    page.tab.keyboard.press("ArrowRight")
    assert page.face == faces.locate(("1/2", 0)).index
    page.press("#tour-toggle")
    page.press("#chapters [name=hyperplanes]")
    for step in lines.steps():
        page.press("#tour-next")
        assert page.text("#f-vector") == str(tuple(step.f_vector))
    assert page.text("#polynomial") == "t² − 4 t + 5"


def test_a_solid_is_picked_before_and_after_it_is_pulled_out(visit):
    page, faces = visit(TETRAHEDRON), TETRAHEDRON.faces()
    frame, (solid,) = Frame.around(faces), [face for face in faces.regions() if face.bounded]
    inside = page.at(frame.spot([Fraction(1, 4), Fraction(1, 4), Fraction(1, 3)]))
    page.tab.mouse.click(*page.at(frame.spot((0, 0, 1))))
    assert page.face == faces.locate((0, 0, 1)).index
    page.tab.mouse.click(*inside)
    assert page.face == solid.index
    red, _, blue = page.colours([inside])[0]
    assert red > 2 * blue
    page.tab.mouse.click(*inside)
    assert faces[page.face].signs == (1, 1, 1, 0)
    page.tab.locator("#pull").fill("100")
    picked = set()
    for x in range(350, 800, 50):
        page.tab.mouse.move(x, 380)
        picked.add(faces[page.face])
    assert len({face for face in picked if face.dimension == 3}) > 2


def test_the_sphere_shows_the_faces_of_a_central_arrangement(visit):
    mirrors = families.coxeter_b(3)
    page, faces = visit(mirrors), mirrors.faces()
    for point in ((1, 1, 1), (1, 0, 0), (2, 1, 0), (6, 2, 4), (6, -4, 2)):
        length = sum(x * x for x in point) ** 0.5
        page.tab.mouse.click(*page.at([x / length for x in point]))
        assert page.face == faces.locate(point).index


@pytest.mark.parametrize(
    "source",
    [
        Arrangement([], dimension=3),
        Arrangement([[1], [2], [0]], [0, 3, 1]),
        Arrangement([[1, 0], [1, 0], [0, 1], [1, 1]], ["1e400", 0, 0, "1e-400"]),
        Arrangement([[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, -2], [0, 0, 0]]),
    ],
)
def test_degenerate_arrangements_survive_every_control(visit, source):
    page = visit(source)
    for k in range(page.tab.locator("#views button").count()):
        for control in (f"#views button >> nth={k}", "#magnify", "#zoom-all"):
            page.press(control)
        page.tab.mouse.click(680, 330)
        page.tab.keyboard.press("ArrowUp")
    assert page.text("#f-vector") == str(tuple(source.faces().f_vector))


def test_a_view_is_exported_and_its_address_restores_it(visit):
    page = visit(MARKET)
    page.enter("#epsilon", "2/3")
    page.press("#views [name=cube]")
    page.tab.locator("#pull").fill("30")
    page.drag((500, 300), (540, 320))
    page.tab.mouse.click(640, 300)
    page.tab.mouse.move(5, 5)
    page.tab.wait_for_url(f"**face={page.face}&epsilon=2/3&alpha=**&pull=30&camera=*")
    before, face = page.save("png"), page.face
    page.tab.reload()
    settle(page.tab)
    assert (page.face, page.tab.input_value("#epsilon")) == (face, "2/3")
    first, second = (Image.open(io.BytesIO(png)) for png in (before, page.save("png")))
    assert first.width == 3 * round(page.tab.locator("#stage").bounding_box()["width"])
    small = [image.resize((20, 20)).tobytes() for image in (first, second)]
    assert max(abs(a - b) for a, b in zip(*small, strict=True)) < 3
    page.tab.evaluate("location.hash = 'view=map&face=99999&alpha=2,x&camera=1,2'")
    page.tab.wait_for_selector("#views [name=map][aria-pressed=true]")
    assert "only <b>& (α₃)" in picture(page)[0]

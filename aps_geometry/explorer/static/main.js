// Unpacks the data and joins the parts of the page.

import { runAuctions } from "./auction.js";
import { Camera } from "./camera.js";
import { byId, chip, element } from "./dom.js";
import { mountEpsilon } from "./epsilon.js";
import { mountFacePanel } from "./face-panel.js";
import { Fraction } from "./fraction.js";
import { mountKeys, mountPointer } from "./input.js";
import { paintCells } from "./paint-cells.js";
import { MOST_CHIPS } from "./paint-labels.js";
import { paintMarks } from "./paint-marks.js";
import { Pen } from "./pen.js";
import { layOut, SQUARE, TRIANGLE } from "./plane.js";
import { mountPlayer } from "./player.js";
import { mountProfilePanel } from "./profile-panel.js";
import { Scene } from "./scene.js";
import { Store } from "./store.js";

function start(scene) {
  scene.frame = scene.n === 2 ? SQUARE : TRIANGLE;
  layOut(scene);
  introduce(scene);
  const atEpsilon = (epsilon) => ({ epsilon, holds: scene.holdsAt(epsilon), stage: null });
  const atProfile = (alpha) => {
    const outcome = runAuctions(scene.values, alpha);
    const chosen = scene.locate(alpha, outcome.winners);
    return { alpha, outcome, chosen, hovered: null, stage: null };
  };
  const store = new Store({
    ...atEpsilon(Fraction.parse(scene.epsilon)),
    ...atProfile(scene.bestProfile(scene.best)),
    view: 0,
  });
  const camera = new Camera(byId("stage"), scene.frame, () => store.set({ view: store.view + 1 }));
  const actions = {
    setEpsilon: (epsilon) => store.set(atEpsilon(epsilon)),
    moveProfile: (alpha) => store.set(atProfile(alpha)),
    visit: (face) => actions.moveProfile(scene.bestProfile(face)),
    magnify: (face) => camera.showFace(face),
    choose(face) {
      store.set({ chosen: face, hovered: null, stage: null });
      camera.follow(face.centre);
    },
  };
  mountFacePanel(scene, store, actions);
  mountProfilePanel(scene, store, actions);
  mountEpsilon(scene, store, actions);
  mountPlayer(scene, store);
  mountPointer(scene, store, camera, actions);
  mountKeys(store, camera, actions);
  mountPicture(scene, store, camera);
}

function mountPicture(scene, store, camera) {
  const [cells, marks] = ["cells", "marks"].map((id) => new Pen(byId(id), camera));
  store.watch(
    ["view", "holds", "stage"],
    oncePerFrame(() => paintCells(cells, scene, store)),
  );
  store.watch(
    ["view", "chosen", "hovered", "alpha", "holds", "stage"],
    oncePerFrame(() => {
      paintMarks(marks, scene, store);
      document.body.dataset.ready = "true";
    }),
  );
  new ResizeObserver(() => {
    camera.measure();
    camera.onMove();
  }).observe(byId("stage"));
}

function oncePerFrame(paint) {
  let request = 0;
  return () => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(paint);
  };
}

function introduce(scene) {
  byId("summary").textContent = scene.summary;
  Object.assign(byId("notice"), { textContent: scene.notice, hidden: !scene.notice });
  const key = (style, text) =>
    element("li", {}, element("span", { className: `key ${style}` }), text);
  const dashed = scene.walls.some((wall) => wall.kind === "threshold");
  byId("legend").append(
    element(
      "li",
      {},
      scene.bidders.map((_, i) => chip(i)),
      scene.items.length > MOST_CHIPS ? "tint by items won" : "winners, item by item",
    ),
    key("bid", "bids tie"),
    ...(dashed ? [key("threshold", "thresholds tie")] : []),
    key("lit", `${scene.noun} with an equilibrium`),
  );
}

start(await Scene.unpack(byId("data").textContent));

// The mouse, touch and the keyboard on the picture.

import { byId } from "../core/dom.js";
import { neighbours } from "../core/scene.js";
import { centre, distance, dot, minus, unit } from "./convex.js";
import { closest } from "./flat.js";

const CLICK_SLACK = 4;
const ZOOM_STEP = 1.6;
const KEY_TURN = 15;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** A view's `grab` gives a handle, which may `move` with a drag and `end`, or take a `click`. */
export function mountPointer(app, pane) {
  const { store } = app;
  const canvas = pane.marks;
  const pointers = new Map();
  let press = null;
  const pixel = (event) => [event.offsetX, event.offsetY];
  const facesAt = (event) => (store.stage ? [] : pane.view.pick(pane.state, pixel(event)));
  const handleAt = (event) =>
    !store.stage && pane.view.grab?.(pane.state, pixel(event), app, event.shiftKey);

  function hover(event) {
    const [face = null] = facesAt(event);
    const handle = handleAt(event);
    canvas.style.cursor = handle ? (handle.cursor ?? "move") : face ? "pointer" : "";
    canvas.title = handle?.title ?? "";
    store.set({ hovered: face });
  }

  function drag(event) {
    const { camera } = pane;
    const before = [...pointers.values()];
    pointers.set(event.pointerId, pixel(event));
    const after = [...pointers.values()];
    if (press.handle?.move) press.handle.move(after[0]);
    else if (pane.small) return;
    else if (after.length > 1) {
      camera.move(centre(before), centre(after), distance(...after) / distance(...before) || 1);
    } else if (camera.fit.angles && !event.shiftKey) camera.turn(minus(after[0], before[0]));
    else camera.move(before[0], after[0]);
  }

  /** A second click on the same spot goes to the face behind. */
  function click(event) {
    if (press.handle?.click) return press.handle.click(pixel(event));
    const faces = facesAt(event);
    const again = canvas.lastClick && distance(canvas.lastClick, pixel(event)) <= CLICK_SLACK;
    const next = again ? faces.indexOf(store.chosen) + 1 : 0;
    canvas.lastClick = pixel(event);
    if (faces.length) choose(app, faces[next % faces.length]);
  }

  function release(event) {
    if (!pointers.delete(event.pointerId)) return;
    if (press.moved) press.handle?.end?.();
    else if (event.type === "pointerup") click(event);
  }

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixel(event));
    const second = pointers.size > 1;
    if (second) press.handle?.end?.();
    press = { at: pixel(event), handle: second ? null : handleAt(event), moved: second };
  };
  canvas.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) return hover(event);
    press.moved ||= distance(pixel(event), press.at) > CLICK_SLACK;
    if (!press.moved) return;
    store.set({ hovered: null });
    drag(event);
  };
  canvas.onpointerup = release;
  canvas.onpointercancel = release;
  canvas.onpointerleave = () => store.set({ hovered: null });
  canvas.onwheel = (event) => {
    if (pane.small) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    pane.camera.magnify(ZOOM_STEP ** (-pixels / 200), pixel(event));
  };
}

export function mountKeys(app) {
  const { store, actions, stage, tour } = app;
  const zoomIn = () => stage.camera.magnify(ZOOM_STEP);
  const zoomOut = () => stage.camera.magnify(1 / ZOOM_STEP);
  const showAll = () => stage.camera.showAll();
  byId("zoom-in").onclick = zoomIn;
  byId("zoom-out").onclick = zoomOut;
  byId("zoom-all").onclick = showAll;
  const keys = { "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: showAll };
  keys.z = () => magnify(app, store.chosen);
  keys.p = () => store.scene.kind === "game" && actions.choose(store.chosen);
  keys["?"] = () => byId("help").showModal();
  keys.Escape = () => {
    if (store.tool === "move") tour.close();
    store.set({ anchors: [], tool: "move" });
  };
  keys[" "] = () => tour.togglePlay();
  for (const [key, direction] of Object.entries(ARROWS)) {
    keys[key] = ({ shiftKey }) => {
      if (shiftKey && stage.camera.fit.angles)
        stage.camera.turn(direction.map((x) => KEY_TURN * x));
      else if (store.step && key === "ArrowRight") tour.next();
      else if (store.step && key === "ArrowLeft") tour.back();
      else walk(app, neighbourTowards(app, direction) ?? store.chosen);
    };
  }
  document.addEventListener("keydown", (event) => {
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    if (modified || !Object.hasOwn(keys, event.key)) return;
    if (event.target.closest("input, select, textarea, dialog")) return;
    if (event.key === " " && (!store.step || event.target.closest("button, summary"))) return;
    event.preventDefault();
    keys[event.key](event);
  });
}

const around = ({ stage }, face) => stage.view.around(stage.state, face);

function choose({ actions, tour }, face) {
  if (!tour.goToFace(face)) actions.choose(face);
}

/** Chooses a face, and brings it into sight. */
export function walk(app, face) {
  choose(app, face);
  const points = around(app, face);
  if (points.length && app.store.view !== "lp") app.stage.camera.follow(centre(points));
}

/** A point is shown with the faces around it. */
export function magnify(app, face) {
  const points = around(app, face);
  const near = face.cofacets.map((other) => around(app, other)).filter((other) => other.length);
  const shown = points.length === 1 ? [...points, ...near.map(centre)] : points;
  if (shown.length) app.stage.camera.showPoints(shown);
}

/** The neighbour that lies most nearly in a direction on the screen, or null if none does. */
function neighbourTowards(app, direction) {
  const pixel = (face) => {
    const points = around(app, face);
    return points.length ? app.stage.camera.toScreen(centre(points)).slice(0, 2) : null;
  };
  const start = pixel(app.store.chosen);
  const gap = (face) =>
    start !== null && pixel(face) !== null && -dot(unit(minus(pixel(face), start)), direction);
  return closest(neighbours(app.store.chosen), gap, 0);
}

// The mouse, touch and the keyboard on the picture.

import { byId } from "./dom.js";
import { centre, distance, neighbourTowards, pick, placeProfile, profileAt } from "./plane.js";

const REACH = 9;
const CLICK_SLACK = 4;
const ZOOM_STEP = 1.6;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export function mountPointer(scene, store, camera, actions) {
  const canvas = byId("marks");
  const pointers = new Map();
  let press = null;
  const pixel = (event) => [event.offsetX, event.offsetY];
  const faceAt = (at) => pick(scene.faces, camera.toPlane(at), REACH / camera.scale);
  const onProfile = (at) =>
    !store.stage && distance(at, camera.toScreen(placeProfile(store.alpha))) <= REACH + 2;

  function hover(at) {
    const face = store.stage ? null : faceAt(at);
    canvas.style.cursor = onProfile(at) ? "move" : face ? "pointer" : "grab";
    store.set({ hovered: face });
  }

  function drag(id, at) {
    const before = [...pointers.values()];
    pointers.set(id, at);
    const after = [...pointers.values()];
    if (after.length > 1) {
      camera.move(centre(before), centre(after), distance(...after) / distance(...before) || 1);
    } else if (press.onProfile) {
      const digits = Math.ceil(Math.log10(camera.scale));
      actions.moveProfile(profileAt(camera.toPlane(at), store.alpha, digits));
    } else {
      camera.move(before[0], at);
    }
  }

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixel(event));
    press = { at: pixel(event), onProfile: onProfile(pixel(event)), moved: pointers.size > 1 };
  };
  canvas.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) return hover(pixel(event));
    press.moved ||= distance(pixel(event), press.at) > CLICK_SLACK;
    if (press.moved) drag(event.pointerId, pixel(event));
  };
  canvas.onpointerup = (event) => {
    const face = pointers.delete(event.pointerId) && !press.moved && faceAt(pixel(event));
    if (face) actions.choose(face);
  };
  canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.onpointerleave = () => store.set({ hovered: null });
  canvas.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    camera.magnify(ZOOM_STEP ** (-pixels / 200), pixel(event));
  };
}

export function mountKeys(store, camera, actions) {
  const zoomIn = () => camera.magnify(ZOOM_STEP);
  const zoomOut = () => camera.magnify(1 / ZOOM_STEP);
  const showAll = () => camera.showAll();
  byId("zoom-in").onclick = zoomIn;
  byId("zoom-out").onclick = zoomOut;
  byId("zoom-all").onclick = showAll;
  const keys = { "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: showAll };
  keys.z = () => actions.magnify(store.chosen);
  keys.p = () => actions.visit(store.chosen);
  for (const [key, direction] of Object.entries(ARROWS)) {
    keys[key] = () => actions.choose(neighbourTowards(store.chosen, direction) ?? store.chosen);
  }
  document.addEventListener("keydown", (event) => {
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    if (modified || event.target.tagName === "INPUT" || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
}

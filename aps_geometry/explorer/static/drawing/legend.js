// The legend, for the page and for a saved picture alike.
//
// A key has a `text`, and can `paint` its mark around a pixel of any surface.

import { CRIMSON, INK, MUTED, SPLIT_SIDES, WHITE } from "../core/colours.js";
import { byId, element, fill } from "../core/dom.js";
import { plus, rectangle } from "./convex.js";
import { SvgSurface } from "./surfaces.js";

export const KEY_SIZE = [24, 20];
const AREA = [7, 7];

export function lineKey(text, stroke, width, dashes = []) {
  const ends = (at) => [plus(at, [-10, 0]), plus(at, [10, 0])];
  return { text, paint: (surface, at) => surface.shapes([ends(at)], { stroke, width, dashes }) };
}

export function areaKey(text, colour) {
  return { text, paint: (surface, at) => surface.shapes([rectangle(at, AREA)], { fill: colour }) };
}

export function dotKey(text, radius, colour, stroke = null, width = 1.5) {
  const style = { fill: colour, stroke, width };
  return { text, paint: (surface, at) => surface.circles([at], radius, style) };
}

export function hatchKey(text, stroke, dashes = []) {
  const paint = (surface, at) => {
    const lines = [-7, 0, 7].map((shift) => [
      plus(at, [Math.max(shift, 0) - 7, 7 + Math.min(shift, 0)]),
      plus(at, [Math.min(shift, 0) + 7, Math.max(shift, 0) - 7]),
    ]);
    surface.shapes(lines, { stroke, width: 1.3, dashes });
    surface.shapes([rectangle(at, AREA)], { stroke: MUTED, width: 0.8 });
  };
  return { text, paint };
}

export const hyperplaneKey = {
  text: "hyperplane 1",
  paint(surface, at) {
    surface.circles([at], 8, { fill: INK });
    surface.text("1", at, { size: 11, bold: true, colour: WHITE });
  },
};

export const equilibriaKey = ({ epsilon }) =>
  areaKey(epsilon.top ? "ε-equilibria" : "equilibria", CRIMSON);

export const holderKey = (scene) => hatchKey(`${scene.noun} that holds one`, INK, [1.5, 3]);

export const splitKey = (scene) =>
  areaKey(`what the newest ${scene.byAllocation ? "item" : "hyperplane"} splits`, SPLIT_SIDES["-"]);

export function mountLegend({ store, stage }) {
  const item = ({ text, paint }) => {
    const surface = new SvgSurface(...KEY_SIZE, store);
    paint(surface, [KEY_SIZE[0] / 2, KEY_SIZE[1] / 2]);
    return element("li", {}, surface.root, text);
  };
  store.watch(["scene", "view", "stage", "tried", "holds", "chosen", "dark"], () => {
    const keys = stage.view.legend(stage.state).map(item);
    const turns = stage.camera.fit.angles
      ? element("li", { className: "hint" }, "drag to turn")
      : [];
    fill(byId("legend"), keys, turns);
  });
}

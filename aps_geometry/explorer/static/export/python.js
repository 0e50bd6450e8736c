// The Python that draws the view with aps_geometry.plot, or computes it where there is no such plot.
//
// Python has written the statements that hold the user's names. Only numbers are added here.

import { shownBidder } from "../games/utility-view.js";

const SOURCES = {
  least: `from aps_geometry.cells import decompose

for cell in decompose(game):
    print(cell.index, cell.least_epsilon())`,
  poset: `for flat, facts in arrangement.intersection_poset().nodes(data=True):
    print([row + 1 for row in sorted(flat)], facts)`,
};
const KINDS = { cube: "cube", graph: "graph", sphere: "sphere", space: "arrangement" };

export function pythonOf(state) {
  const { scene, view } = state;
  const [imports, source] = scene.exports.python.split("\n\n"); // Names have no raw line ends.
  if (view in SOURCES) return `${imports}\n\n${source}\n\n${SOURCES[view]}\n`;
  const [name, values] = scene.kind === "game" ? gameCall(state) : arrangementCall(state);
  const call = `${name}(${values.join(", ")}).save("figure.pdf")`;
  return `${imports}\nfrom aps_geometry.plot import ${name}\n\n${source}\n${call}\n`;
}

function gameCall(state) {
  const { scene, view, epsilon, alpha, chosen, camera } = state;
  if (view === "utility") {
    const profile = alpha.map((x) => `"${x}"`).join(", ");
    return ["draw_utility", ["game", shownBidder(state), `[${profile}]`]];
  }
  const values = ["game", `"${epsilon}"`];
  if (view === "lp") values.push(`face=${chosen.number}`);
  if (view in KINDS) values.push(`kind="${KINDS[view]}"`);
  if (view === "cube") values.push(angles(camera));
  if (view === "map" && scene.n === 2 && camera.zoom > 1) values.push(...squareWindow(camera));
  return ["draw", values];
}

function arrangementCall({ scene, view, chosen, camera }) {
  // The plots draw the cell graph in its place only in the plane.
  if (view === "graph" && scene.dimension === 3) return ["draw_hasse", ["arrangement"]];
  const values = ["arrangement"];
  if (view in KINDS) values.push(`kind="${KINDS[view]}"`);
  if (view !== "graph") values.push(`face=${chosen.number}`);
  if (camera.fit.angles) values.push(angles(camera));
  return ["draw", values];
}

function angles(camera) {
  const [azimuth, elevation] = camera.angles.map((x) => Math.round((180 * x) / Math.PI));
  return `view=(${elevation}, ${azimuth})`;
}

/** The part of the unit square that is in sight, unless there is none. */
function squareWindow(camera) {
  const [low, , high] = camera.inSight();
  const digits = Math.min(Math.ceil(Math.log10(camera.scale)), 15);
  const corner = (point) => point.map((x) => Number(Math.min(Math.max(x, 0), 1).toFixed(digits)));
  const [from, to] = [corner(low), corner(high)];
  if (from.some((x, k) => x >= to[k])) return [];
  return [`window=[(${from.join(", ")}), (${to.join(", ")})]`];
}

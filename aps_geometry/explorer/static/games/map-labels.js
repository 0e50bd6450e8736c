// The writing on the map: axes or corners, the items on their ties, and who wins what.

import { INK } from "../core/colours.js";
import { alphaName } from "../core/dom.js";
import { distanceToSegment } from "../drawing/convex.js";
import { NOTE, TITLE } from "../drawing/pen.js";
import { fitted } from "../drawing/surfaces.js";
import { allocationShapes, ORIGIN_ASIDE, TRIANGLE } from "./map.js";
import { paintTile, TILE } from "./marks.js";

export const MOST_TILED_ITEMS = 8;
const MOST_LABELS = 24;
const WIDEST_LABEL = 150;

/** A bidder's name and multiplier, cut only if they do not fit some pixels. */
export function axisName(scene, i, pixels, style = TITLE) {
  return `${fitted(scene.bidders[i], pixels - 34, style)} (${alphaName(i)})`;
}

export function paintFrameLabels(pen, scene) {
  if (scene.n === 2) labelSquare(pen, scene);
  else labelTriangle(pen, scene);
}

/** Names the items at the ends of their ties, by number where a name finds no room. */
export function paintTieLabels(pen, scene, step) {
  const ties = scene.walls.slice(0, step).filter((wall) => wall.kind === "bid");
  // Among crowded lines, a reader could not tell which one a label names.
  if (ties.length > MOST_LABELS * pen.camera.zoom) return;
  for (const wall of ties) {
    const end = wall.segments[0][1];
    const side = outwards(scene.n, wall, end);
    const [x] = pen.pixel(end);
    const beside = side[0] > 0 ? pen.camera.width - x : x;
    const width = Math.min(Math.max(side[0] ? beside - 12 : WIDEST_LABEL, 50), WIDEST_LABEL);
    const names = wall.items.map((j) => scene.items[j]).join(", ");
    const numbers = `item ${wall.items.map((j) => j + 1).join(", ")}`;
    if (!pen.paragraph(names, end, side, width, NOTE)) pen.label(numbers, end, side, NOTE);
  }
}

function outwards(n, { a, b }, end) {
  if (n === 2) return end[0] === 1 ? [1, 0] : [0, 1];
  return { 1: [0, -1], 2: [-1, 0], 3: [1, 0] }[a + b];
}

function labelSquare(pen, scene) {
  const name = (i) => axisName(scene, i, Math.min(pen.camera.width, pen.camera.height) - 30);
  pen.label(name(0), [0.5, 0], [0, -1], { ...TITLE, gap: 22 });
  pen.label(name(1), [0, 0.5], [-1, 0], { ...TITLE, gap: 34, upright: true });
  for (const tick of [0, 0.5, 1]) {
    pen.label(`${tick}`, [tick, 0], [0, -1], NOTE);
    if (tick) pen.label(`${tick}`, [0, tick], [-1, 0], NOTE);
  }
}

function labelTriangle(pen, scene) {
  TRIANGLE.forEach((corner, i) => {
    const [side, gap] = i === 2 ? [1, 10] : [-1, 22];
    const width = pen.camera.width / (i === 2 ? 1.1 : 2.2);
    const lines = i === 2 ? 1 : 2;
    const text = `only ${axisName(scene, i, lines * 0.9 * width - 40)}`;
    pen.paragraph(text, corner, [0, side], width, { ...TITLE, gap, lines });
  });
  if (scene.byAllocation) return;
  pen.dots([ORIGIN_ASIDE], 2, INK);
  pen.label("all α = 0", ORIGIN_ASIDE, [0, -1], { ...NOTE, gap: 12 });
}

/** A row of tiles in each allocation that has room for it. */
export function paintAllocations(pen, scene) {
  const { camera } = pen;
  const count = scene.items.length;
  if (count > MOST_TILED_ITEMS) return;
  for (const { winners, spot, border } of allocationShapes(scene)) {
    const [x, y] = camera.toScreen(spot);
    const row = [...winners].map((_, j) => [x + (j - (count - 1) / 2) * TILE, y]);
    const clear = (pixel) =>
      border.every((side) => distanceToSegment(camera.toView(pixel), ...side) * camera.scale > 10);
    if (!row.every(clear) || !pen.take([x, y], [(count * TILE) / 2, TILE / 2])) continue;
    for (const [j, pixel] of row.entries()) paintTile(pen, `${j + 1}`, winners[j], pixel);
  }
}

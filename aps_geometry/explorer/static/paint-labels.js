// The writing in the picture: axes or corners, the items on their ties, and who wins what.

import { alphaName, BIDDER_COLOURS } from "./dom.js";
import { INK, MUTED, WHITE } from "./pen.js";
import { distanceToSegment, ORIGIN_ASIDE, TRIANGLE } from "./plane.js";

export const MOST_CHIPS = 8;
const MOST_LABELS = 24;
const CHIP = 14;
const AXIS = { font: "bold 14px", gap: 10 };
const NOTE = { colour: MUTED, font: "12px" };

function shortened(name, most) {
  const letters = [...name];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : name;
}

export function paintLabels(pen, scene, step) {
  const names = scene.bidders.map((name, i) => `${shortened(name, 22)} (${alphaName(i)})`);
  if (scene.n === 2) labelSquare(pen, names);
  else labelTriangle(pen, names, !scene.byAllocation);
  const ties = scene.walls.slice(0, step).filter((wall) => wall.kind === "bid");
  // Among crowded lines, a reader could not tell which one a label names.
  if (ties.length > MOST_LABELS * pen.camera.zoom) return;
  for (const wall of ties) {
    const end = wall.segments[0][1];
    const text = shortened(wall.items.map((j) => scene.items[j]).join(", "), 16);
    pen.label(text, end, outwards(scene.n, wall, end), NOTE);
  }
}

function outwards(n, { a, b }, end) {
  if (n === 2) return end[0] === 1 ? [1, 0] : [0, 1];
  return { 1: [0, -1], 2: [-1, 0], 3: [1, 0] }[a + b];
}

function labelSquare(pen, names) {
  pen.label(names[0], [0.5, 0], [0, -1], { ...AXIS, gap: 22 });
  for (const tick of [0, 0.5, 1]) {
    pen.label(`${tick}`, [tick, 0], [0, -1], NOTE);
    if (tick) pen.label(`${tick}`, [0, tick], [-1, 0], NOTE);
  }
  const { context } = pen;
  const [x, y] = pen.camera.toScreen([0, 0.5]);
  context.save();
  context.translate(x - 40, y);
  context.rotate(-Math.PI / 2);
  Object.assign(context, { font: `${AXIS.font} system-ui, sans-serif`, textAlign: "center" });
  context.fillStyle = INK;
  context.fillText(names[1], 0, 0);
  context.restore();
}

function labelTriangle(pen, names, withOrigin) {
  names.forEach((name, i) => {
    const [side, gap] = i === 2 ? [1, 10] : [-1, 22];
    pen.label(`only ${name}`, TRIANGLE[i], [0, side], { ...AXIS, gap });
  });
  if (!withOrigin) return;
  pen.dots([ORIGIN_ASIDE], 2, INK);
  pen.label("origin: all α = 0", ORIGIN_ASIDE, [1, 0], { ...NOTE, gap: 12 });
}

/** A row of chips, one per item, in each allocation that has room for it. */
export function paintAllocations(pen, scene) {
  if (scene.items.length > MOST_CHIPS) return;
  const { context, camera } = pen;
  const half = (scene.items.length * CHIP) / 2;
  Object.assign(context, { textAlign: "center", textBaseline: "middle" });
  context.font = "bold 11px system-ui, sans-serif";
  for (const { winners, spot, border } of scene.allocations) {
    const [x, y] = camera.toScreen(spot);
    const row = [...winners].map((_, j) => [x - half + (j + 0.5) * CHIP, y]);
    const clear = (pixel) =>
      border.every((side) => distanceToSegment(camera.toPlane(pixel), ...side) * camera.scale > 10);
    if (!row.every(clear)) continue;
    row.forEach(([middle], j) => {
      const colours = BIDDER_COLOURS[winners[j]];
      context.fillStyle = colours?.fill ?? WHITE;
      context.fillRect(middle - CHIP / 2, y - CHIP / 2, CHIP - 1, CHIP);
      context.fillStyle = colours?.text ?? MUTED;
      context.fillText(colours ? Number(winners[j]) + 1 : "–", middle - 0.5, y + 0.5);
    });
  }
}

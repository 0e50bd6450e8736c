// The profiles at which a bidder overspends, hatched in her colour.
//
// Python sends a row for each bidder and allocation, which says that she stays within her budget.

import { BIDDERS, INK } from "../core/colours.js";
import { largest } from "../core/fraction.js";
import { cut, opposite } from "../drawing/convex.js";
import { hatchKey } from "../drawing/legend.js";
import { TRIANGLE, weightsAt } from "./map.js";

/** The triangle has no scale, so it shows the profiles whose largest multiplier is the ring's. */
export function budgetKeys({ scene, view }) {
  if (!scene.hasBudgets) return [];
  const scale = scene.n === 3 && view === "map" ? ", at the ring's largest multiplier" : "";
  return [hatchKey(`a bidder is over her budget${scale}`, INK)];
}

export function paintOverspending(pen, { scene, alpha }) {
  if (!scene.hasBudgets) return;
  const scale = largest(alpha).toDouble();
  const parts = scene.bidders.map(() => []);
  for (const face of scene.faces.filter(({ corners }) => corners.length > 2)) {
    for (const { bidder, half } of overspending(scene, face)) {
      const halves = scene.n === 2 ? [half] : inTriangle(half, bidder, scale);
      parts[bidder].push(halves.reduce(cut, face.corners));
    }
  }
  parts.forEach((polygons, i) => {
    const solid = polygons.filter((corners) => corners.length > 2);
    pen.hatch(solid, BIDDERS[i], i);
  });
}

/** For each bidder who can overspend in a face, the half of the profiles in which she does. */
export function overspending(scene, face) {
  const rows = (scene.families[face.family] ?? []).map((k) => scene.rows[k]);
  return rows
    .filter((row) => row.kind === "budget")
    .map((row) => ({ bidder: row.bidder, half: opposite(scene.halfAt(row, 0)) }));
}

/**
 * The direction w stands for the profile scale * w / max(w). So her multiplier is above a limit
 * just where scale * w_bidder is above limit * w_k for every k, and these are three half-planes.
 */
function inTriangle(half, bidder, scale) {
  const limit = half[3] / half[bidder];
  return [0, 1, 2].map((k) => {
    const form = (point) => {
      const weights = weightsAt(point, 3);
      return scale * weights[bidder] - limit * weights[k];
    };
    const constant = form(TRIANGLE[0]);
    return [form([1, 0]) - constant, form([0, 1]) - constant, -constant];
  });
}

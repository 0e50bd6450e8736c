// Where profiles lie in the square of two bidders, and in the triangle of three.

import { Fraction, largest, ONE, sum } from "../core/fraction.js";
import { remembered } from "../core/scene.js";
import { area, box, centre, inOrder, plus, sides, times } from "../drawing/convex.js";

const LONGEST_IN_A_LINE = 16;

export const HEIGHT = Math.sqrt(3) / 2;
export const TRIANGLE = [
  [0, 0],
  [1, 0],
  [0.5, HEIGHT],
];
/** The origin has no direction, so it sits beside the triangle. */
export const ORIGIN_ASIDE = [0.04, 0.8];

export const frameOf = (scene) => (scene.n === 2 ? box(0, 1, 2)[0] : TRIANGLE);
export const pointsOf = (face) => (face.corners[0] === ORIGIN_ASIDE ? [] : face.corners);

export function fitMap(scene) {
  const top = scene.n === 2 ? 1 : HEIGHT;
  const wraps = scene.bidders.some((name) => name.length > LONGEST_IN_A_LINE);
  const margin = scene.n === 2 ? [150, 84] : [56, wraps ? 120 : 84];
  return { middle: [0.5, top / 2], size: [1, top], margin };
}

export const doubles = (alpha) => alpha.map((x) => x.toDouble());

/** The place of a profile in doubles. */
export function place(alpha) {
  if (alpha.length === 2) return alpha;
  const total = alpha[0] + alpha[1] + alpha[2];
  if (total < 1e-10) return ORIGIN_ASIDE;
  return [(alpha[1] + alpha[2] / 2) / total, (alpha[2] * HEIGHT) / total];
}

/** The place of an exact profile, however small its multipliers. */
export function placeProfile(alpha) {
  const total = alpha.length === 3 && sum(alpha).top ? sum(alpha) : ONE;
  return place(doubles(alpha.map((x) => x.over(total))));
}

/** The multipliers at a place; in the triangle, those that add up to 1. */
export function weightsAt([x, y], n) {
  const third = y / HEIGHT;
  return n === 2 ? [x, y] : [1 - x - third / 2, x - third / 2, third];
}

/** The profile under the pointer, on a decimal grid. In the triangle it keeps its scale. */
export function profileAt(point, previous, digits) {
  const grid = 10 ** digits;
  const rounded = (t) => new Fraction(BigInt(Math.round(t * grid)), BigInt(grid));
  const weights = weightsAt(point, previous.length).map((t) => Math.max(t, 0));
  if (previous.length === 2) return weights.map((t) => rounded(Math.min(t, 1)));
  const scale = largest(previous).toDouble();
  const factor = (scale * grid < 10 ? 0.5 : scale) / Math.max(...weights);
  return weights.map((weight) => rounded(weight * factor));
}

/** Replaces each index into `points` by a place, and puts the corners of each face in order. */
export function layOut(scene) {
  scene.places = scene.points.map(place);
  const at = (index) => scene.places[index];
  for (const wall of scene.walls) wall.segments = wall.segments.map((ends) => ends.map(at));
  for (const face of scene.faces) {
    face.corners = face.corners.length > 2 ? inOrder(face.corners.map(at)) : face.corners.map(at);
  }
}

/** For each allocation, its centre of mass and the sides that only one of its regions has. */
export const allocationShapes = remembered((scene) => {
  const numbers = new Map(scene.places.map((point, index) => [point, index]));
  const key = (p, q) => numbers.get(p) * numbers.size + numbers.get(q);
  const found = new Map();
  for (const { corners, winners } of scene.faces) {
    if (corners.length < 3) continue;
    if (!found.has(winners)) found.set(winners, { mass: 0, moment: [0, 0], border: new Map() });
    const group = found.get(winners);
    const mass = area(corners);
    group.mass += mass;
    group.moment = plus(group.moment, centre(corners), mass);
    for (const [p, q] of sides(corners)) {
      if (!group.border.delete(key(q, p))) group.border.set(key(p, q), [p, q]);
    }
  }
  return [...found].map(([winners, { mass, moment, border }]) => ({
    winners,
    spot: times(moment, 1 / mass),
    border: [...border.values()],
  }));
});

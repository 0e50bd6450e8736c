// Where things lie in the picture. Everything here is in doubles, and decides no verdict.

import { Fraction, largest, ONE, sum } from "./fraction.js";
import { neighbours } from "./scene.js";

const HEIGHT = Math.sqrt(3) / 2;
export const TRIANGLE = [
  [0, 0],
  [1, 0],
  [0.5, HEIGHT],
];
export const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
/** The origin has no direction, so it sits beside the triangle. */
export const ORIGIN_ASIDE = [0.04, 0.8];

export const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);

export function centre(points) {
  return [0, 1].map((axis) => points.reduce((total, p) => total + p[axis], 0) / points.length);
}

/** The place of two multipliers in the square, or of three that add up to 1 in the triangle. */
function place(weights) {
  if (weights.length === 2) return weights;
  if (weights.every((weight) => weight === 0)) return ORIGIN_ASIDE;
  return [weights[1] + weights[2] / 2, weights[2] * HEIGHT];
}

export function placeProfile(alpha) {
  const total = alpha.length === 3 && sum(alpha).top ? sum(alpha) : ONE;
  return place(alpha.map((x) => x.over(total).toDouble()));
}

/** The profile under the pointer, on a decimal grid. In the triangle it keeps its scale. */
export function profileAt([x, y], previous, digits) {
  const grid = 10 ** digits;
  const rounded = (t) => new Fraction(BigInt(Math.round(t * grid)), BigInt(grid));
  if (previous.length === 2) return [x, y].map((t) => rounded(Math.min(Math.max(t, 0), 1)));
  const third = y / HEIGHT;
  const weights = [1 - x - third / 2, x - third / 2, third].map((t) => Math.max(t, 0));
  const scale = largest(previous).toDouble();
  const factor = (scale * grid < 10 ? 0.5 : scale) / Math.max(...weights);
  return weights.map((weight) => rounded(weight * factor));
}

/** Replaces each index into `points` by a place, and puts the corners of each face in order. */
export function layOut(scene) {
  const places = scene.points.map(place);
  const numbers = new Map(places.map((point, index) => [point, index]));
  for (const wall of scene.walls) {
    wall.segments = wall.segments.map((ends) => ends.map((index) => places[index]));
  }
  for (const face of scene.faces) {
    face.corners = face.corners.map((index) => places[index]);
    const [x, y] = centre(face.corners);
    const angle = (p) => Math.atan2(p[1] - y, p[0] - x);
    face.corners.sort((p, q) => angle(p) - angle(q));
    face.centre = [x, y];
  }
  scene.allocations = allocationShapes(scene, numbers);
}

/** For each allocation, its centre of mass and the sides that only one of its regions has. */
function allocationShapes(scene, numbers) {
  const key = (p, q) => numbers.get(p) * numbers.size + numbers.get(q);
  const found = new Map();
  for (const { corners, centre, winners } of scene.faces) {
    if (corners.length < 3) continue;
    if (!found.has(winners)) found.set(winners, { mass: 0, moment: [0, 0], border: new Map() });
    const group = found.get(winners);
    const mass = area(corners);
    group.mass += mass;
    group.moment = group.moment.map((t, axis) => t + mass * centre[axis]);
    for (const [p, q] of sides(corners)) {
      if (!group.border.delete(key(q, p))) group.border.set(key(p, q), [p, q]);
    }
  }
  return [...found].map(([winners, { mass, moment, border }]) => ({
    winners,
    spot: moment.map((t) => t / mass),
    border: [...border.values()],
  }));
}

const sides = (corners) => corners.map((p, k) => [corners.at(k - 1), p]);

const turn = (p, q, r) => (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);

export const area = (corners) =>
  sides(corners).reduce((a, [p, q]) => a + turn(corners[0], p, q), 0) / 2;

export function distanceToSegment(point, p, q = p) {
  const [dx, dy] = [q[0] - p[0], q[1] - p[1]];
  const along = ((point[0] - p[0]) * dx + (point[1] - p[1]) * dy) / (dx * dx + dy * dy || 1);
  const t = Math.min(Math.max(along, 0), 1);
  return distance(point, [p[0] + t * dx, p[1] + t * dy]);
}

/** A point within reach, else a segment, else the region. The reach shrinks in a small region. */
export function pick(faces, point, reach) {
  const inside = ({ corners }) =>
    corners.length > 2 && corners.every((p, k) => turn(corners.at(k - 1), p, point) >= 0);
  const region = faces.find((face) => inside(face) && area(face.corners) > 0);
  const room = region ? Math.max(Math.sqrt(area(region.corners)) / 5, reach / 5) : reach;
  const limit = Math.min(reach, room);
  return nearest(faces, 1, point, limit) ?? nearest(faces, 2, point, 0.6 * limit) ?? region ?? null;
}

function nearest(faces, size, point, limit) {
  let [found, least] = [null, limit];
  for (const face of faces) {
    if (face.corners.length !== size) continue;
    const gap = distanceToSegment(point, ...face.corners);
    if (gap < least) [found, least] = [face, gap];
  }
  return found;
}

/** The neighbour that lies most nearly in a direction, or null if none lies that way. */
export function neighbourTowards(face, [dx, dy]) {
  let [found, best] = [null, 0];
  for (const other of neighbours(face)) {
    if (other.corners[0] === ORIGIN_ASIDE) continue;
    const [x, y] = [other.centre[0] - face.centre[0], other.centre[1] - face.centre[1]];
    const cosine = (x * dx + y * dy) / Math.hypot(x, y);
    if (cosine > best) [found, best] = [other, cosine];
  }
  return found;
}

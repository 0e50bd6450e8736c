// Convex shapes in doubles, for placing ink. Nothing here decides a verdict.
//
// A polygon is a list of corners in order, and may be a segment or a point. A body is a list of
// polygons: the sides of a solid, or else just one. A half is [...normal, bound], and holds the
// points with normal . x >= bound.

const SLACK = 1e-11;

export const dot = (p, q) => p.reduce((total, x, k) => total + x * q[k], 0);
export const plus = (p, q, times = 1) => p.map((x, k) => x + times * q[k]);
export const minus = (p, q) => plus(p, q, -1);
export const times = (p, factor) => p.map((x) => x * factor);
export const distance = (p, q) => Math.hypot(...minus(p, q));
export const unit = (p) => times(p, 1 / (Math.hypot(...p) || 1));
export const axis = (k, size) => Array.from({ length: size }, (_, i) => Number(i === k));
export const sides = (corners) => corners.map((p, k) => [corners.at(k - 1), p]);
export const excess = (half, p) => dot(p, half) - half[p.length];
export const opposite = (half) => times(half, -1);

export function cross(p, q) {
  return [0, 1, 2].map((k) => p.at(k - 2) * q.at(k - 1) - p.at(k - 1) * q.at(k - 2));
}

export function centre(points) {
  return points[0].map((_, k) => points.reduce((total, p) => total + p[k], 0) / points.length);
}

/** Perpendicular to a polygon of space, and twice as long as its area. */
export function normalOf(corners) {
  const from = (p) => minus(p, corners[0]);
  return sides(corners).reduce((sum, [p, q]) => plus(sum, cross(from(p), from(q))), [0, 0, 0]);
}

/** Positive if the corners go anticlockwise. */
export const area = (corners) => normalOf(corners.map(([x, y]) => [x, y, 0]))[2] / 2;

/** The square or cube between two numbers, as a body. */
export function box(low, high, size) {
  const square = [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
  ];
  if (size === 2) return [square];
  return [0, 1, 2].flatMap((k) => [low, high].map((x) => square.map((p) => p.toSpliced(k, 0, x))));
}

/** The rectangle with this middle, and half these sides. */
export const rectangle = ([x, y], [dx, dy]) => [
  [x - dx, y - dy],
  [x + dx, y - dy],
  [x + dx, y + dy],
  [x - dx, y + dy],
];

export function cut(corners, half) {
  const values = corners.map((p) => excess(half, p));
  if (values.every((value) => value >= -SLACK)) return corners;
  const kept = [];
  corners.forEach((p, k) => {
    const [here, before] = [values[k], values.at(k - 1)];
    if (Math.min(here, before) < -SLACK && Math.max(here, before) > SLACK) {
      kept.push(plus(p, minus(corners.at(k - 1), p), here / (here - before)));
    }
    if (here >= -SLACK) kept.push(p);
  });
  return distinct(kept);
}

/** The part of a body in all the halves. It has no polygon if it is empty. */
export function cutBody(body, halves) {
  let kept = body;
  for (const half of halves) {
    const parts = kept.map((side) => cut(side, half));
    if (parts.every((part, k) => part === kept[k])) continue;
    const corners = parts.flat();
    if (kept.length === 1 || corners.length === 0) {
      kept = corners.length ? parts : [];
      continue;
    }
    const lid = distinct(corners.filter((p) => excess(half, p) <= SLACK));
    const rest = parts.filter(
      (side) => side.length > 2 && side.some((p) => excess(half, p) > SLACK),
    );
    kept = [...rest, ...(lid.length ? [inOrder(lid, half.slice(0, 3))] : [])];
  }
  return kept;
}

/** The polygon in which the boundary of a half meets a body. */
export const section = (body, half) => cutBody(body, [half, opposite(half)])[0] ?? [];

/** The corners of a convex polygon, anticlockwise; in space, around its normal. */
export function inOrder(corners, normal = null) {
  const middle = centre(corners);
  const first = normal ? unit(minus(corners[0], middle)) : [1, 0];
  const second = normal ? cross(unit(normal), first) : [0, 1];
  const angle = (p) => Math.atan2(dot(minus(p, middle), second), dot(minus(p, middle), first));
  return corners.toSorted((p, q) => angle(p) - angle(q));
}

/** The convex hull of points of the plane. */
export function hull(points) {
  const sorted = distinct(points).toSorted((p, q) => p[0] - q[0] || p[1] - q[1]);
  const chain = (sweep) => {
    const kept = [];
    for (const p of sweep) {
      while (kept.length > 1 && area([kept.at(-2), kept.at(-1), p]) <= 1e-16) kept.pop();
      kept.push(p);
    }
    return kept.slice(0, -1);
  };
  return sorted.length < 3 ? sorted : [...chain(sorted), ...chain(sorted.toReversed())];
}

/** How far along the segment from p to q its nearest point lies, from 0 to 1. */
export function along(point, p, q) {
  const step = minus(q, p);
  return Math.min(Math.max(dot(minus(point, p), step) / (dot(step, step) || 1), 0), 1);
}

export function distanceToSegment(point, p, q = p) {
  return distance(point, plus(p, minus(q, p), along(point, p, q)));
}

/** Whether a polygon of the plane, in either order, holds a point. */
export function covers(corners, [x, y]) {
  const turns = sides(corners).map(
    ([p, q]) => (q[0] - p[0]) * (y - p[1]) - (q[1] - p[1]) * (x - p[0]),
  );
  // The point is on the same side of every edge.
  return turns.some((turn) => turn > 0) !== turns.some((turn) => turn < 0);
}

function distinct(points) {
  const same = (p, q) => p.every((x, k) => Math.abs(x - q[k]) < 10 * SLACK);
  return points.filter((p, k) => points.findIndex((q) => same(p, q)) === k);
}

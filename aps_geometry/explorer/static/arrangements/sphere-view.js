// A central arrangement of rank 3, as great circles on a sphere around its vertex.

import { INK, PICKED, SPLIT, seeThrough, tinted, UNBOUNDED, WHITE } from "../core/colours.js";
import { remembered } from "../core/scene.js";
import {
  centre,
  cross,
  cut,
  distance,
  dot,
  minus,
  plus,
  sides,
  times,
  unit,
} from "../drawing/convex.js";
import { closest, fillBy, outlineFaces, REACH } from "../drawing/flat.js";
import { hyperplaneKey, lineKey, splitKey } from "../drawing/legend.js";
import { paintCompass } from "../drawing/solids.js";
import { anchorAt, drawRow, grabRow } from "../live/grab-row.js";
import { regionColour } from "./flat-view.js";
import { ANGLES } from "./space-view.js";

const LONGEST_CHORD = 0.04;
const MOST_BADGES = 30;
const GRIP = 6;

export const sphereView = {
  name: () => "Sphere",
  fit: () => ({ middle: [0, 0, 0], size: [2, 2], margin: [64, 64], angles: ANGLES }),
  follows: [],

  legend({ scene, stage }) {
    if (stage) return [splitKey(scene)];
    return [lineKey("where a plane meets the sphere", INK, 1.4), hyperplaneKey];
  },

  base(pen, state) {
    const { scene, camera, stage } = state;
    const walls = scene.walls.slice(0, stage?.step);
    // Neighbours differ in one sign, so they get different shades.
    const shade = (face) => tinted(UNBOUNDED, distanceFromFirst(face, scene) % 2 ? 0.3 : 0.13);
    fillBy(
      pen,
      scene.regions,
      (face) => (stage ? regionColour(face, stage) : shade(face)),
      (face) => front(face, camera),
    );
    const arcs = (side) =>
      walls.flatMap(({ half }) => (half ? [semicircle(half, camera, side)] : []));
    if (walls.length < 10) pen.curves(arcs(-1), seeThrough(INK, 0.22), 0.8, [3, 4]);
    pen.curves(arcs(1), INK, walls.length > 20 ? 0.7 : 1.4);
    if (stage?.step && walls.at(-1).half) pen.curves(arcs(1).slice(-1), SPLIT, 3.5);
    pen.dots([[0, 0, 0]], camera.scale, null, INK, 1);
    const rays = scene.faces.filter((face) => face.dimension === 1 && (stage?.shows(face) ?? true));
    pen.dots(
      rays.flatMap((face) => front(face, camera)),
      walls.length > 12 ? 1.6 : 3.2,
      INK,
    );
    if (state.small) return;
    paintCompass(pen, scene.axes);
    for (const [k, { half }] of walls.length > MOST_BADGES ? [] : walls.entries()) {
      const ends = half
        ? [16, -16, 38, -38].map((gap) =>
            times(rim(half, camera), Math.sign(gap) + gap / camera.scale),
          )
        : [];
      ends.some((end) => pen.badge(`${k + 1}`, pen.pixel(end), INK));
    }
  },

  marks(pen, state) {
    if (state.stage) return;
    const { camera, chosen, hovered, ghost, anchors, scene } = state;
    if (chosen.dimension === 3) pen.fill([front(chosen, camera)], PICKED);
    const arcs = [hovered, chosen].filter((face) => face?.dimension === 2);
    const unlessArc = (face) => (arcs.includes(face) ? null : face);
    outlineFaces(pen, { chosen: unlessArc(chosen), hovered: unlessArc(hovered) }, (face) =>
      front(face, camera),
    );
    pen.curves(
      arcs.map((face) => front(face, camera)),
      INK,
      4.5,
    );
    if (ghost) pen.curves([ghost], SPLIT, 2.5);
    pen.dots(
      anchors.map(({ spot }) => unit(minus(spot, scene.faces[0].spot))),
      6,
      SPLIT,
      WHITE,
    );
  },

  pick({ scene, camera }, pixel) {
    const point = under(camera, pixel);
    if (!point) return [];
    const sign = ({ half }) => (half ? (dot(point, half) > 0 ? "+" : "-") : null);
    const signs = scene.walls.map(sign);
    const region = scene.regions.find((face) => signs.every((s, k) => !s || s === face.signs[k]));
    const walls = region?.facets ?? [];
    const gap = (face) => Math.abs(dot(point, unit(cross(...raysOf(face))))) * camera.scale;
    const reach = (face) => distance(raysOf(face)[0], point) * camera.scale;
    const face =
      closest(
        walls.flatMap((wall) => wall.facets),
        reach,
        REACH,
      ) ??
      closest(walls, gap, REACH / 2) ??
      region;
    return face ? [face] : [];
  },

  around: (_, face) => raysOf(face),

  grab(state, pixel, app, shift) {
    const { scene, camera, live, tool } = state;
    const [apex, point] = [scene.faces[0], under(camera, pixel)];
    if (!live || !point) return null;
    if (tool === "draw") {
      const [face] = sphereView.pick(state, pixel);
      const anchor = face?.dimension === 1 ? anchorAt(face) : { spot: plus(apex.spot, point) };
      return drawRow(state, app, anchor, [anchorAt(apex)]);
    }
    // The circles leave little room between them, so a plain drag turns the whole sphere.
    if (tool !== "turn" && !shift) return null;
    const gap = ({ half }) => half !== null && Math.abs(dot(point, half)) * camera.scale;
    const row = scene.walls.indexOf(closest(scene.walls.toReversed(), gap, GRIP));
    if (row < 0) return null;
    const axle = closest(scene.facesOn(row, 1), (face) => Math.abs(dot(raysOf(face)[0], point)));
    const pointerAt = (at) => plus(apex.spot, under(camera, at) ?? unit(camera.toView(at)));
    const ghostAt = (p) => semicircle(unit(cross(raysOf(axle)[0], minus(p, apex.spot))), camera, 1);
    return grabRow(state, app, row, [apex, axle].map(anchorAt), pointerAt, ghostAt);
  },
};

/** The corners of a face on the sphere, in order. */
const raysOf = remembered((face) => {
  if (face.dimension < 2) return face.facets.map((apex) => unit(minus(face.spot, apex.spot)));
  const rays = [...new Set(face.facets.flatMap((facet) => raysOf(facet)))];
  if (rays.length < 4) return rays;
  const ring = [...raysOf(face.facets[0])];
  while (ring.length < rays.length) {
    const joins = (ends) => ends.includes(ring.at(-1)) && !ends.includes(ring.at(-2));
    ring.push(
      face.facets
        .map((facet) => raysOf(facet))
        .find(joins)
        .find((ray) => ray !== ring.at(-1)),
    );
  }
  return ring;
});

const distanceFromFirst = (face, scene) => distances(scene).get(face);

const distances = remembered((scene) => {
  const found = new Map([[scene.regions[0], 0]]);
  for (const [region, steps] of found) {
    for (const other of region.facets.flatMap((wall) => wall.cofacets)) {
      if (!found.has(other)) found.set(other, steps + 1);
    }
  }
  return found;
});

/** The outline of the part of a face that is turned to the eye. */
function front(face, camera) {
  const corners = cut(raysOf(face), [...camera.eye, 0]).map(unit);
  if (corners.length < 2) return corners;
  return corners.length === 2
    ? [corners[0], ...arc(...corners)]
    : sides(corners).flatMap((ends) => arc(...ends));
}

/** Points on the shorter arc from p, which is left out, to q. */
function arc(p, q) {
  const middle = unit(centre([p, q]));
  if (distance(p, q) < LONGEST_CHORD || dot(middle, middle) < 0.5) return [q];
  return [...arc(p, middle), ...arc(middle, q)];
}

/** A point where a great circle crosses the rim. */
function rim(normal, camera) {
  const across = cross(normal.slice(0, 3), camera.eye);
  return Math.hypot(...across) > 1e-9 ? unit(across) : camera.right;
}

/** The half of a great circle in front (1) or behind (-1). */
function semicircle(half, camera, side) {
  const normal = half.slice(0, 3);
  const start = rim(normal, camera);
  const top = cross(start, normal);
  const middle = times(top, dot(top, camera.eye) < 0 ? -side : side);
  return [start, ...arc(start, middle), ...arc(middle, times(start, -1))];
}

function under(camera, pixel) {
  const flat = camera.toView(pixel);
  return dot(flat, flat) > 1 ? null : plus(flat, camera.eye, Math.sqrt(1 - dot(flat, flat)));
}

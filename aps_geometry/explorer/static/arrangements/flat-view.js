// Lines in the plane, or points on a line.

import {
  BOUNDED,
  INK,
  PICKED,
  SPLIT,
  SPLIT_SIDES,
  tinted,
  UNBOUNDED,
  WASH,
  WHITE,
} from "../core/colours.js";
import { Fraction } from "../core/fraction.js";
import { centre, cutBody, distance, dot, excess, minus, plus, section } from "../drawing/convex.js";
import { closest, fillBy, outlineFaces, paintRulers, pickFlat, shapes } from "../drawing/flat.js";
import { areaKey, hyperplaneKey, splitKey } from "../drawing/legend.js";
import { anchorAt, drawRow, grabRow } from "../live/grab-row.js";

const MOST_BADGES = 40;
const MOST_DOTS = 600;
const GRIP = 6;
const NEAR = [
  [1, 0, -1.3],
  [-1, 0, -1.3],
  [0, 1, -1.3],
  [0, -1, -1.3],
];

export function regionColour(face, stage) {
  if (!stage) return face.bounded ? tinted(BOUNDED, 0.5) : tinted(UNBOUNDED, 0.16);
  return stage.split.has(face) ? SPLIT_SIDES[face.signs[stage.step - 1]] : WASH;
}

export const flatView = {
  name: (scene) => (scene.dimension === 1 ? "Line" : "Plane"),
  fit: () => ({ middle: [0, 0], size: [2, 2], margin: [20, 20] }),
  follows: [],

  legend({ scene, stage }) {
    if (stage) return [splitKey(scene)];
    const key = (text, bounded) => areaKey(text, regionColour({ bounded }, null));
    return [key("bounded region", true), key("unbounded region", false), hyperplaneKey];
  },

  base(pen, { scene, stage, camera, small }) {
    const walls = scene.walls.slice(0, stage?.step);
    const onLine = scene.dimension === 1;
    const points = shapes(
      scene.faces.filter((face) => stage?.shows(face) ?? true),
      1,
    ).flat();
    if (onLine) {
      for (const face of scene.regions) pen.stroke([face.corners], regionColour(face, stage), 22);
      pen.stroke(scene.window, INK, 1);
    } else {
      fillBy(pen, scene.regions, (face) => regionColour(face, stage));
      const width = Math.min(Math.max((30 * camera.zoom) / (walls.length + 1), 0.5), 1.5);
      pen.stroke(
        walls.map((wall) => wall.corners),
        INK,
        width,
      );
      if (stage) pen.stroke(shapes([...stage.split], 2), SPLIT, 3);
      if (stage?.step) pen.stroke([walls.at(-1).corners], INK, 3.5);
    }
    if (points.length < MOST_DOTS * camera.zoom ** 2)
      pen.dots(points, points.length > 60 || small ? 1.8 : 3.5, INK);
    if (small) return;
    const frame = scene.frame.map(signedDouble);
    paintRulers(pen, scene.axes, (x, k) => frame[k] + frame[scene.dimension + k] * x);
    if (walls.length > MOST_BADGES * camera.zoom) return;
    for (const [k, { half }] of walls.entries()) {
      const ends = half ? section([camera.inSight(onLine ? 0 : 46)], half) : [];
      if (ends.length < 2) continue;
      const [p, q] = ends.map((end) => pen.pixel(end)).sort((a, b) => a[1] - b[1] || b[0] - a[0]);
      const level = pen.pixel([0, 0])[1];
      const stops = onLine
        ? [26, 48, 70].map((up) => [p[0], level - up])
        : [0, 1, 0.07, 0.93, 0.14].map((t) => plus(p, minus(q, p), t));
      stops.some((pixel) => pen.badge(`${k + 1}`, pixel, INK));
    }
  },

  marks(pen, state) {
    if (state.stage) return;
    if (state.chosen.dimension === 2) pen.fill([state.chosen.corners], PICKED);
    outlineFaces(pen, state);
    if (state.ghost) pen.stroke([state.ghost], SPLIT, 2.5);
    pen.dots(
      state.anchors.map((anchor) => anchor.spot),
      6,
      SPLIT,
      WHITE,
    );
  },

  pick: ({ scene, camera }, pixel) => pickFlat(scene.faces, camera, pixel),

  /** An unbounded face is followed only as far as the vertices reach. */
  around: (_, face) =>
    face.bounded || !face.corners.length
      ? face.corners
      : (cutBody([face.corners], NEAR)[0] ?? [face.spot]),

  grab(state, pixel, app, shift) {
    const { scene, camera, live, tool } = state;
    if (!live) return null;
    const point = camera.toView(pixel);
    if (tool === "draw") {
      const [face] = pickFlat(scene.faces, camera, pixel);
      const spot = scene.dimension === 1 ? [point[0], 0] : point;
      return drawRow(state, app, face?.dimension === 0 ? anchorAt(face) : { spot });
    }
    const gap = ({ half }) => half !== null && Math.abs(excess(half, point)) * camera.scale;
    const wall = closest(scene.walls.toReversed(), gap, GRIP);
    if (!wall) return null;
    const row = scene.walls.indexOf(wall);
    const turns = scene.dimension === 2 && shift !== (tool === "turn");
    const anchors = turns ? [pivot(state, row, point)] : [];
    const ghostAt = (p) => {
      const step = turns && minus(p, anchors[0].spot);
      const normal = turns ? [step[1], -step[0]] : wall.half.slice(0, 2);
      return section([camera.inSight()], [...normal, dot(normal, p)]);
    };
    return grabRow(state, app, row, anchors, (at) => camera.toView(at), ghostAt);
  },
};

/** The line's vertex in sight that is farthest from the pointer, or else a point on its far side. */
function pivot({ scene, camera }, row, point) {
  const [low, , high] = camera.inSight();
  const usable = ({ spot }) =>
    spot.every((x, k) => low[k] < x && x < high[k]) && distance(spot, point) * camera.scale > 40;
  const vertex = closest(
    scene.facesOn(row, 0).filter(usable),
    ({ spot }) => -distance(spot, point),
  );
  if (vertex) return anchorAt(vertex);
  const end = closest(
    section([camera.inSight()], scene.walls[row].half),
    (p) => -distance(p, point),
  );
  return { spot: centre([end ?? point, point]) };
}

function signedDouble(text) {
  const size = Number(Fraction.parse(text.replace("-", "")).decimal(17));
  return text.startsWith("-") ? -size : size;
}

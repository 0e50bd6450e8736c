// Planes in space. Bounded regions are solids, and the planes around them are faint.

import {
  BOUNDED,
  INK,
  SPLIT,
  SPLIT_SIDES,
  seeThrough,
  tinted,
  UNBOUNDED,
  WHITE,
} from "../core/colours.js";
import { remembered } from "../core/scene.js";
import {
  centre,
  cross,
  distance,
  distanceToSegment,
  dot,
  minus,
  plus,
  section,
  unit,
} from "../drawing/convex.js";
import { closest } from "../drawing/flat.js";
import { areaKey, hyperplaneKey, splitKey } from "../drawing/legend.js";
import {
  backToFront,
  compassAt,
  litSides,
  outlineBodies,
  paintCompass,
  paintPieces,
  pickSolid,
  puller,
} from "../drawing/solids.js";
import { anchorAt, drawRow, grabRow } from "../live/grab-row.js";

export const ANGLES = [0.42, 0.36];
const MIDDLE = [0, 0, 0];
const MOST_BADGES = 30;
const SOLID = tinted(BOUNDED, 0.85);

export const spaceView = {
  name: () => "Space",
  fit: () => ({ middle: MIDDLE, size: [3, 3], margin: [16, 16], angles: ANGLES }),
  follows: ["pull", "boundedOnly"],

  legend({ scene, stage }) {
    if (stage) return [splitKey(scene)];
    const faint = areaKey("plane, or unbounded region", tinted(UNBOUNDED, 0.2));
    return [areaKey("bounded region", SOLID), faint, hyperplaneKey];
  },

  base(pen, state) {
    const { scene, stage, pull, boundedOnly } = state;
    if (!pull && !boundedOnly) {
      const rims = scene.walls.slice(0, stage?.step).map((wall) => wall.corners);
      pen.stroke(rims, seeThrough(UNBOUNDED, 0.5), 0.9);
    }
    paintPieces(pen, pieces(state));
    if (state.small) return;
    paintCompass(pen, scene.axes);
    for (const { row, pixel } of badges(state)) pen.badge(`${row + 1}`, pixel, INK);
  },

  marks(pen, state) {
    if (state.stage) return;
    outlineBodies(pen, state, (face) => moved(state, face));
    if (state.ghost)
      pen.shapes([state.ghost], { fill: seeThrough(SPLIT, 0.15), stroke: SPLIT, width: 2 });
    pen.dots(
      state.anchors.map((anchor) => anchor.spot),
      6,
      SPLIT,
      WHITE,
    );
  },

  pick: (state, pixel) => pickSolid(pieces(state), state.camera, pixel),
  around: (state, face) => moved(state, face).flat(),

  grab(state, pixel, app, shift) {
    const { scene, camera, live, tool } = state;
    if (!live) return null;
    if (tool === "draw") {
      const [face] = spaceView.pick(state, pixel);
      return drawRow(state, app, face?.dimension === 0 && anchorAt(face));
    }
    const badge = closest(badges(state), (each) => distance(each.pixel, pixel), 12);
    if (!badge) return null;
    const { row, corner } = badge;
    const normal = scene.walls[row].half.slice(0, 3);
    const anchors = shift !== (tool === "turn") ? hinge(scene, row, corner) : [];
    // The pointer moves the corner along the normal; if that points at the eye, up is nearer.
    const seen = minus(camera.toScreen(plus(corner, normal)), camera.toScreen(corner)).slice(0, 2);
    const step = Math.hypot(...seen) > 0.25 * camera.scale ? seen : [0, -camera.scale];
    const pointerAt = (at) => plus(corner, normal, dot(minus(at, pixel), step) / dot(step, step));
    const ghostAt = (p) => {
      const across = anchors.length
        ? unit(cross(...anchors.map(({ spot }) => minus(spot, p))))
        : normal;
      return section(scene.window, [...across, dot(across, p)]);
    };
    return grabRow(state, app, row, anchors, pointerAt, ghostAt);
  },
};

const centreOf = remembered((_, body) => centre(body.flat()));

function moved({ scene, pull, boundedOnly }, face) {
  const body = scene.bodyOf(face);
  return body.length ? puller(pull, MIDDLE, !boundedOnly)(body, centreOf(face, body)) : body;
}

/** Bounded regions are solid. The others are faint, unless there is nothing else to see. */
function paintOf(face, { stage, pull }, anyBounded) {
  if (stage) return { colour: SPLIT_SIDES[face.signs[stage.step - 1]], opacity: 0.08 };
  if (face.bounded) return { colour: SOLID, opacity: pull ? 1 : 0.88 };
  return { colour: tinted(UNBOUNDED, 0.35), opacity: anyBounded ? 0.16 : 0.95 };
}

function pieces(state) {
  const { scene, camera, stage, pull, boundedOnly } = state;
  const anyBounded = scene.regions.some((face) => face.bounded);
  const faint = Math.min(0.13, 0.9 / (scene.walls.length + 1));
  const wanted = (face) => {
    if (stage) return face.dimension === 3 ? stage.split.has(face) : stage.shows(face);
    if (boundedOnly && !face.bounded) return false;
    if (face.dimension === 3) return pull > 0 || face.bounded;
    return !pull;
  };
  const solid = (face, body) => {
    const { colour, opacity } = paintOf(face, state, anyBounded);
    const stroke = pull && !stage ? seeThrough(INK, opacity > 0.5 ? 0.8 : 0.25) : null;
    return litSides(body, camera, colour).map((side) => ({
      ...side,
      fill: seeThrough(side.fill, opacity),
      stroke,
      opaque: opacity > 0.5,
    }));
  };
  const thin = (face, [corners]) => {
    // A solid has painted its own sides, which are here only to be picked.
    const isSide = face.dimension === 2 && face.cofacets.some((region) => region.bounded);
    if (isSide && !stage) return { corners };
    const newest = stage?.step && face.signs[stage.step - 1] === "0";
    if (face.dimension === 2)
      return { corners, fill: newest ? seeThrough(SPLIT, 0.4) : seeThrough(UNBOUNDED, faint) };
    if (face.dimension === 0)
      return { corners, fill: INK, radius: scene.walls.length > 8 ? 2 : 3.2 };
    const bold = face.bounded || stage || !anyBounded;
    return { corners, stroke: seeThrough(INK, bold ? 1 : 0.45), width: bold ? 1.3 : 0.8 };
  };
  const normals = scene.walls.map((wall) => wall.half ?? MIDDLE);
  return backToFront(scene.faces.filter(wanted), normals, camera.eye).flatMap((face) => {
    const body = stage ? scene.bodyOf(face) : moved(state, face);
    if (body.length === 0) return [];
    const parts = face.dimension === 3 ? solid(face, body) : [thin(face, body)];
    return parts.map((part) => ({ ...part, face }));
  });
}

/** Each plane's number sits on a free corner of its outline, as far out as possible. */
function badges({ scene, camera, stage, pull, boundedOnly }) {
  const found = [];
  if (pull || boundedOnly || scene.walls.length > MOST_BADGES) return found;
  const middle = camera.toScreen(MIDDLE).slice(0, 2);
  for (const [row, { corners }] of scene.walls.slice(0, stage?.step).entries()) {
    const spots = corners.flatMap((p, k) => [p, centre([p, corners.at(k - 1)])]);
    const options = spots.map((corner) => ({
      row,
      corner,
      pixel: camera.toScreen(corner).slice(0, 2),
    }));
    const isFree = ({ pixel }) =>
      distance(pixel, compassAt(camera)) > 52 &&
      found.every((other) => distance(other.pixel, pixel) > 28);
    const best = closest(options.filter(isFree), ({ pixel }) => -distance(pixel, middle));
    if (best) found.push(best);
  }
  return found;
}

/** The two points that a plane turns about: vertices far from the corner, if it has them. */
function hinge(scene, row, corner) {
  const vertices = scene.facesOn(row, 0).map(anchorAt);
  const rim = scene.walls[row].corners.map((spot) => ({ spot }));
  const first = closest(vertices.length ? vertices : rim, ({ spot }) => -distance(spot, corner));
  const leverage = ({ spot }) => {
    const far = plus(first.spot, unit(minus(spot, first.spot)), 10);
    return (
      distance(spot, first.spot) > 1e-6 &&
      -distanceToSegment(corner, far, plus(far, minus(first.spot, far), 2))
    );
  };
  return [first, closest(vertices, leverage, -0.2) ?? closest(rim, leverage)];
}

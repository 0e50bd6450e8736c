// What the views of space share: painting from back to front, pulling apart, and picking.
//
// A piece has a `face`, its `corners`, and how to paint them. An `opaque` one hides what is behind
// it from the pointer too, and a `wire` is picked by its outline.

import { FAINT, INK, seeThrough, shaded, WHITE } from "../core/colours.js";
import {
  along,
  centre,
  covers,
  distance,
  dot,
  minus,
  normalOf,
  plus,
  sides,
  times,
  unit,
} from "./convex.js";
import { REACH } from "./flat.js";

const DEPTH_SLACK = 14;
const MOST_PULL = 1.1;

/**
 * The faces from back to front. On the way to the eye, a line crosses each hyperplane at most once,
 * and always to the eye's side. So a face that hides another agrees with the eye in more signs.
 */
export function backToFront(faces, normals, eye, signsOf = (face) => face.signs) {
  const sight = normals.map((normal) => Math.sign(dot(eye, normal)));
  const agreement = (face) => {
    const signs = signsOf(face);
    let total = 0;
    for (let k = 0; k < sight.length; k++) {
      if (signs[k] !== "0") total += signs[k] === "+" ? sight[k] : -sight[k];
    }
    return total;
  };
  return faces
    .map((face) => [agreement(face), face])
    .sort((a, b) => a[0] - b[0] || b[1].dimension - a[1].dimension)
    .map(([, face]) => face);
}

/**
 * Moves a face's polygons away from the middle, along with its own `centre`, and `shrinks` the whole
 * to stay in sight. A hyperplane's two sides stay apart, so the order of painting still holds.
 */
export function puller(pull, middle, shrinks = true) {
  const share = (MOST_PULL * pull) / 100;
  const shrink = shrinks ? 1 / (1 + 0.7 * share) : 1;
  return (body, own) => {
    if (!pull) return body;
    const shift = minus(times(minus(own, middle), share), middle);
    return body.map((side) => side.map((p) => plus(middle, plus(p, shift), shrink)));
  };
}

/** The sides of a body that face the eye, each with its colour in the light. */
export function litSides(body, camera, colour) {
  const middle = centre(body.flat());
  const lamp = unit(plus(plus(camera.eye, camera.up, 0.7), camera.right, -0.45));
  return body.flatMap((corners) => {
    const normal = unit(normalOf(corners));
    const outward = body.length > 1 ? minus(corners[0], middle) : camera.eye;
    const facing = times(normal, dot(normal, outward) < 0 ? -1 : 1);
    if (dot(facing, camera.eye) < 0) return [];
    return [{ corners, fill: shaded(colour, 0.74 + 0.26 * Math.max(dot(facing, lamp), 0)) }];
  });
}

export function paintPieces(pen, pieces) {
  for (const { corners, fill, stroke, width = 0.7, radius, stipple } of pieces) {
    if (radius) pen.dots(corners, radius, fill);
    else if (fill || stroke) pen.shapes([corners], { fill, stroke, width });
    if (stipple) pen.stipple([corners], stipple);
  }
}

/** The faces at a pixel: points, then segments, then the others from the front. */
export function pickSolid(pieces, camera, pixel) {
  const hits = pieces.flatMap((piece) => {
    const seen = piece.corners.map((p) => camera.toScreen(p));
    const thin = piece.wire || seen.length < 3;
    const rank = thin ? Math.min(seen.length, 2) : 3;
    const found = thin
      ? sides(seen).map((ends) => nearSegment(pixel, ends, rank))
      : [over(pixel, seen)];
    return found.filter(Boolean).map((hit) => ({ ...hit, piece, rank }));
  });
  const cover = Math.max(...hits.filter((hit) => hit.piece.opaque).map((hit) => hit.height));
  const isCovered = (hit) => hit.height < cover - DEPTH_SLACK;
  // Points and segments come first, then opaque polygons, then faint ones, then what is covered.
  const order = (hit) => {
    if (isCovered(hit)) return 5;
    return hit.rank === 3 && !hit.piece.opaque ? 4 : hit.rank;
  };
  const shown = hits.filter((hit) => !isCovered(hit) || hit.rank === 3);
  shown.sort((a, b) => order(a) - order(b) || a.gap - b.gap || b.height - a.height);
  return [...new Set(shown.map((hit) => hit.piece.face))];
}

function nearSegment(pixel, [p, q], rank) {
  const point = plus(p, minus(q, p), along(pixel, p.slice(0, 2), q.slice(0, 2)));
  const gap = distance(pixel, point);
  return gap < (rank === 1 ? 0.7 : 0.35) * REACH && { gap, height: point[2] };
}

function over(pixel, seen) {
  if (!covers(seen, pixel)) return null;
  const [a, b, c] = normalOf(seen);
  const [x, y, z] = seen[0];
  return { gap: 0, height: z - (a * (pixel[0] - x) + b * (pixel[1] - y)) / c };
}

/** Shows the face under the pointer, and the chosen one, through whatever is in front of them. */
export function outlineBodies(pen, { hovered, chosen }, bodyOf) {
  for (const face of new Set([hovered, chosen])) {
    const body = face ? bodyOf(face) : [];
    const width = face === chosen ? 2.2 : 1.4;
    if (body[0]?.length === 1) pen.dots(body[0], 9, null, INK, width);
    if (body.length === 1 && body[0].length > 2) pen.fill(body, seeThrough(INK, 0.15));
    const front =
      body.length > 1 ? litSides(body, pen.camera, WHITE).map((side) => side.corners) : body;
    if (body.length > 1) pen.stroke(body, seeThrough(INK, 0.35), 1);
    pen.stroke(front, seeThrough(WHITE, 0.7), width + 2);
    pen.stroke(front, INK, body[0]?.length === 2 ? width + 1.5 : width);
  }
}

export const compassAt = (camera) => [36, camera.height - 36];

/** Three arrows in a corner of the stage, which tell how space is turned. */
export function paintCompass(pen, names) {
  const { camera, surface } = pen;
  const start = compassAt(camera);
  names.forEach((name, k) => {
    const step = [camera.right[k], -camera.up[k]];
    const stroke = camera.eye[k] < 0 ? FAINT : INK;
    surface.shapes([[start, plus(start, step, 20)]], { stroke, width: 1.5 });
    pen.write(name, plus(start, step, 20), unit(step), { gap: 2 });
  });
}

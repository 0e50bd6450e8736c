// The cube of three bidders' profiles, with the equilibria seen through it.

import { BIDDERS, CRIMSON, INK, MUTED, SPLIT_SIDES, seeThrough, WASH } from "../core/colours.js";
import { Fraction, sum } from "../core/fraction.js";
import { remembered } from "../core/scene.js";
import { axis, box, centre, cut, dot, minus, plus, sides, unit } from "../drawing/convex.js";
import { splitKey } from "../drawing/legend.js";
import { NOTE, TITLE } from "../drawing/pen.js";
import {
  backToFront,
  litSides,
  outlineBodies,
  paintPieces,
  pickSolid,
  puller,
} from "../drawing/solids.js";
import { bodyOf, equilibria } from "./bodies.js";
import { overspending } from "./budgets.js";
import { doubles } from "./map.js";
import { axisName } from "./map-labels.js";
import { paintMarket } from "./market.js";
import { paintBestAllocation, paintHalo, paintProfile, profileKeys, winnerKeys } from "./marks.js";

const MIDDLE = [0.5, 0.5, 0.5];
const LIT_CRIMSON = "#c2174f";
const MOST_STROKED = 1200;

export const cubeView = {
  name: () => "Cube",
  fit: () => ({ middle: MIDDLE, size: [1.6, 1.6], margin: [50, 36], angles: [0.5, 0.42] }),
  follows: ["holds", "pull"],
  legend: (state) =>
    state.stage ? [splitKey(state.scene)] : [...winnerKeys(state.scene), ...profileKeys(state)],

  base(pen, state) {
    const { scene, pull, stage } = state;
    const outside = regionPieces(state);
    paintPieces(pen, outside);
    if (!pull && !stage) paintOverspending(pen, scene, outside);
    if (!pull) paintAxes(pen, scene);
    if (!stage) paintEquilibria(pen, state);
    else if (!pull) paintTraces(pen, state);
  },

  marks(pen, state) {
    if (state.stage) return;
    const { scene, pull } = state;
    outlineBodies(pen, state, (face) => moved(state, face));
    const at = (alpha) => moved(state, scene.best, [[doubles(alpha)]])[0][0];
    paintBestAllocation(pen, state, at, () => true);
    if (pull) return;
    paintMarket(pen, state, doubles);
    paintProfile(pen, state, doubles);
  },

  pick(state, pixel) {
    const thin = state.pull ? [] : state.scene.faces.filter((face) => face.dimension < 3);
    const wires = thin.flatMap((face) => {
      const [corners = []] = bodyOf(face, 3);
      const ends = face.dimension === 1 ? corners.filter((p) => Math.max(...p) > 0.5) : corners;
      return ends.length ? [{ face, corners: ends, wire: true }] : [];
    });
    return pickSolid([...regionPieces(state), ...wires], state.camera, pixel);
  },

  around: (state, face) => moved(state, face).flat(),
};

const centreOf = remembered((face) =>
  centre([...bodyOf(face, 3).flat(), ...(bodyOf(face, 3).length ? [] : [MIDDLE])]),
);
const moved = ({ pull }, face, body = bodyOf(face, 3)) =>
  puller(pull, MIDDLE)(body, centreOf(face));
const isOuter = (side) =>
  [0, 1, 2].some((k) => [0, 1].some((x) => side.every((p) => Math.abs(p[k] - x) < 1e-9)));

const normalsOf = remembered((scene) =>
  scene.walls.map(({ a, b, ratio }) => {
    const [r, one] = [ratio, "1"].map(Fraction.parse);
    const share = r.over(r.plus(one)).toDouble();
    return plus(axis(a, 3), plus(axis(a, 3), axis(b, 3)), -share);
  }),
);

const valuesWon = remembered((face, scene) =>
  scene.values.map((row, i) => scene.share(sum(row.filter((_, j) => face.winners[j] === `${i}`)))),
);

/** Revenue is convex in the profile, so its slope towards the eye puts allocations in order. */
function ordered(scene, faces, { eye }) {
  if (!scene.byAllocation) return backToFront(faces, normalsOf(scene), eye);
  const slope = (face) => dot(valuesWon(face, scene), eye);
  return faces.toSorted((f, g) => slope(f) - slope(g));
}

function regionPieces(state) {
  const { scene, camera, holds, pull, stage } = state;
  const regions = scene.faces.filter((face) => face.dimension === 3 && bodyOf(face, 3).length > 1);
  const stroke = stage ? null : seeThrough(INK, regions.length < MOST_STROKED ? 0.55 : 0.2);
  const played = (face) =>
    (stage.split.has(face) && (SPLIT_SIDES[face.signs[stage.step - 1]] ?? scene.colourOf(face))) ||
    WASH;
  return ordered(scene, regions, camera).flatMap((face) => {
    const stipple = !stage && holds(face) && regions.length < MOST_STROKED && seeThrough(INK, 0.55);
    return litSides(moved(state, face), camera, stage ? played(face) : scene.colourOf(face))
      .filter(({ corners }) => pull || isOuter(corners))
      .map((side) => ({
        ...side,
        face,
        stroke: stroke ?? side.fill,
        width: 0.6,
        stipple,
        opaque: true,
      }));
  });
}

/** The equilibria show through the regions. Those on a tie are left out if a side has some. */
function paintEquilibria(pen, state) {
  const { scene, camera, holds } = state;
  const pieces = Map.groupBy(equilibria(state), (piece) => piece.face);
  const points = [];
  for (const face of ordered(scene, [...pieces.keys()], camera)) {
    if (face.dimension < 3 && face.cofacets.some(holds)) continue;
    for (const { body } of pieces.get(face)) {
      const shown = moved(state, face, body);
      points.push(...shown.flat());
      paintCrimsonBody(pen, shown);
    }
  }
  paintHalo(pen, points);
}

function paintCrimsonBody(pen, body) {
  if (body[0].length === 1) return pen.dots(body[0], 4.5, CRIMSON);
  if (body[0].length === 2) return pen.stroke(body, CRIMSON, 4);
  const outlined = (side) => ({ ...side, stroke: CRIMSON });
  paintPieces(pen, litSides(body, pen.camera, LIT_CRIMSON).map(outlined));
}

/** Hatches the sides of the cube where a bidder is over her budget. */
function paintOverspending(pen, scene, outside) {
  for (const { face, corners } of outside) {
    for (const { bidder, half } of overspending(scene, face)) {
      const part = cut(corners, half);
      if (part.length > 2) pen.hatch([part], BIDDERS[bidder], bidder);
    }
  }
}

/** Where the hyperplanes of a stage meet the sides of the cube that face the eye. */
function paintTraces(pen, { scene, stage, camera }) {
  const nearest = camera.eye.map((towards) => (towards > 0 ? 1 : 0));
  const inFront = (ends) => nearest.some((x, k) => ends.every((p) => Math.abs(p[k] - x) < 1e-9));
  const walls = scene.faces.filter(
    (face) => face.dimension === 2 && stage.shows(face) && !face.silent.length,
  );
  pen.stroke(walls.flatMap((face) => bodyOf(face, 3).flatMap(sides)).filter(inFront), INK, 1);
}

function paintAxes(pen, scene) {
  const origin = [0, 0, 0];
  const outwards = (point) => {
    const [x, y] = unit(minus(pen.pixel(point), pen.pixel(MIDDLE)));
    return [x, -y];
  };
  const front = litSides(box(0, 1, 3), pen.camera, WASH).map((side) => side.corners);
  pen.stroke(front, INK, 1.4);
  for (const k of [0, 1, 2]) {
    const end = axis(k, 3);
    pen.stroke([[origin, end]], MUTED, 1, [2, 3]);
    pen.label(`${axisName(scene, k, pen.camera.width / 2 - 50)} = 1`, end, outwards(end), TITLE);
  }
  pen.label("0", origin, outwards(origin), NOTE);
}

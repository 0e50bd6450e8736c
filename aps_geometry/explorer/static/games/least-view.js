// The map of the faces, each coloured by its least epsilon. Strong colour is near an equilibrium.

import { CRIMSON, FAINT, INK, onRamp, WHITE } from "../core/colours.js";
import { Fraction, gainText } from "../core/fraction.js";
import { remembered } from "../core/scene.js";
import { centre } from "../drawing/convex.js";
import { fillBy, outlineFaces, pickFlat } from "../drawing/flat.js";
import { areaKey, dotKey } from "../drawing/legend.js";
import { fitMap, frameOf, placeProfile, pointsOf } from "./map.js";
import { paintFrameLabels } from "./map-labels.js";
import { paintRing, ringKey } from "./marks.js";

const RAMP = ["#5470c4", "#6db1d0", "#b4dfcb", "#f7f7dc"];
const SHADES = 24;
const MOST_LABELLED = 30;
const MOST_DOTS = 300;
const KEYS = 5;
const SIDES = [
  [0, 0],
  [0, 1],
  [1, 0],
  [-1, 0],
];

/** Colours follow the order of the least epsilons, so that a few large ones do not use them up. */
function colourOf(scene, level) {
  if (level >= scene.levels.length) return FAINT;
  const share = level / Math.max(scene.levels.length - 1, 1);
  return onRamp(RAMP, Math.round(share * SHADES) / SHADES);
}

const hasRoom = (scene, camera) => scene.faces.length <= MOST_LABELLED * camera.zoom ** 2;

const byCorners = remembered((scene) =>
  [1, 2, 3].map((size) => scene.faces.filter((face) => Math.min(face.corners.length, 3) === size)),
);

export const leastView = {
  name: () => "Least ε",
  follows: [],
  fit: fitMap,

  legend({ scene }) {
    const last = scene.levels.length - 1;
    const levels = Array.from({ length: KEYS }, (_, k) => Math.round((k * last) / (KEYS - 1)));
    const key = (level, k) => {
      const text = gainText(Fraction.parse(scene.levels[level]));
      return areaKey(k ? text : `least ε of a ${scene.noun}: ${text}`, colourOf(scene, level));
    };
    return [...[...new Set(levels)].map(key), ringKey, dotKey("an ε-equilibrium", 5, CRIMSON)];
  },

  base(pen, { scene, small }) {
    const [points, segments, regions] = byCorners(scene);
    const colour = (face) => colourOf(scene, face.level);
    const isRoomy = hasRoom(scene, pen.camera);
    fillBy(pen, regions, colour);
    pen.stroke([frameOf(scene)], INK, 1);
    // A tie is drawn thick where there is room, since its least epsilon can differ from its sides'.
    const width = small ? 4 : 7;
    for (const face of isRoomy ? segments : []) {
      pen.stroke([face.corners], WHITE, width + 2);
      pen.stroke([face.corners], colour(face), width);
    }
    if (!isRoomy && scene.faces.length < 10 * MOST_DOTS) {
      const lines = segments.map((face) => face.corners);
      pen.stroke(lines, `${WHITE}70`, 0.6);
    }
    const radius = isRoomy ? width : 2.5;
    const hasDots = isRoomy || (!small && points.length < MOST_DOTS * pen.camera.zoom ** 2);
    for (const face of hasDots ? points : []) {
      pen.dots(face.corners, radius, colour(face), WHITE, 1);
    }
    if (!small) paintFrameLabels(pen, scene);
  },

  marks(pen, state) {
    const { scene, small } = state;
    outlineFaces(pen, state);
    for (const face of !small && hasRoom(scene, pen.camera) ? scene.faces.toReversed() : []) {
      const text = scene.isAffordable(face) ? gainText(scene.leastEpsilon(face)) : "over budget";
      const point = centre(face.corners);
      SIDES.slice(face.corners.length === 1 ? 1 : 0).some((side) => pen.tag(text, point, side));
    }
    paintRing(pen, state, placeProfile(state.alpha));
  },

  pick: ({ scene, camera }, pixel) => pickFlat(scene.faces, camera, pixel),
  around: (_, face) => pointsOf(face),
};

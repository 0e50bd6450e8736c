// What the map and the cube both draw: the profile, the dynamics, and who wins at the equilibrium.

import {
  BIDDERS,
  CRIMSON,
  FAINT,
  INK,
  MUTED,
  ON_BIDDERS,
  SPLIT,
  WASH,
  WHITE,
} from "../core/colours.js";
import { shortened } from "../core/dom.js";
import { centre, distance, plus, rectangle } from "../drawing/convex.js";
import { areaKey, dotKey, equilibriaKey, holderKey } from "../drawing/legend.js";
import { isEquilibrium } from "./auction.js";
import { budgetKeys } from "./budgets.js";
import { marketKeys } from "./market.js";

export const TILE = 16;
const TILES_IN_A_ROW = 8;
const MOST_TILES = 40;
const HALO = 14;
const MOST_CROSSES = 60;

export const ringKey = dotKey("the profile", 6, null, INK, 2.2);

export function tileKey(text) {
  return { text, paint: (surface, at) => paintTile({ surface }, "1", null, at) };
}

export function winnerKeys(scene) {
  const bidders = scene.bidders.map((name, i) => dotKey(shortened(name, 48), 5, BIDDERS[i]));
  return [tileKey("item 1, won by"), ...bidders];
}

/** The keys of the marks that depend on epsilon and on the profile. */
export function profileKeys(state) {
  const { scene, holds } = state;
  const found = scene.faces.some(holds) ? [equilibriaKey(state), holderKey(scene)] : [];
  const arrow = {
    text: "a best deviation",
    paint(surface, [x, y]) {
      const head = [
        [x + 10, y],
        [x + 2, y - 4],
        [x + 2, y + 4],
      ];
      surface.shapes([rectangle([x - 3, y], [6, 1]), head], { fill: MUTED });
    },
  };
  return [...found, ringKey, arrow, ...budgetKeys(state), ...marketKeys(scene)];
}

/** The guided run has tried this face's LP, and found no equilibrium. */
export const isRuledOut = ({ tried, holds }, face) =>
  tried !== null && face.number < tried && !holds(face);

function paintCross(surface, pixel) {
  const strokes = [-5, 5].map((dy) => [plus(pixel, [-5, dy]), plus(pixel, [5, -dy])]);
  surface.shapes(strokes, { stroke: WHITE, width: 5 });
  surface.shapes(strokes, { stroke: SPLIT, width: 2.5 });
}

export function ruledOutKeys({ scene, tried }) {
  if (!tried) return [];
  const hasCrosses = scene.faces.length <= MOST_CROSSES;
  return [hasCrosses ? { text: "ruled out", paint: paintCross } : areaKey("ruled out", WASH)];
}

/** `at` gives the place of a face. Many faces get no crosses, and only turn grey. */
export function paintRuledOut(pen, state, at) {
  if (state.scene.faces.length > MOST_CROSSES) return;
  for (const face of state.scene.faces) {
    if (isRuledOut(state, face)) paintCross(pen.surface, pen.pixel(at(face)));
  }
}

/** `at` gives the place of an exact profile. */
export function paintProfile(pen, state, at) {
  const { alpha, outcome, run } = state;
  const here = at(alpha);
  if (run) {
    const places = run.path.slice(0, run.step + 1).map(at);
    for (let k = 0; k < run.step; k++) {
      const last = k + 1 === run.step;
      pen.arrow(places[k], places[k + 1], BIDDERS[run.movers[k]], last ? 3 : 1.6, last ? 6 : 0);
    }
  } else {
    outcome.bidders.forEach(({ reply, regret }, i) => {
      if (!regret.top) return;
      const [there, colour] = [at(alpha.with(i, reply.multiplier)), BIDDERS[i]];
      pen.arrow(here, there, colour, 3, 5);
      // The end is hollow where she must go just past it.
      if (reply.attained) pen.dots([there], 4, colour, WHITE, 1);
      else pen.dots([there], 4, WHITE, colour, 2);
    });
  }
  paintRing(pen, state, here);
}

/** The profile. It is filled with crimson if it is an equilibrium. */
export function paintRing(pen, { outcome, epsilon, small }, here) {
  const size = small ? 0.7 : 1;
  if (isEquilibrium(outcome, epsilon)) pen.dots([here], 5 * size, CRIMSON);
  pen.dots([here], 8.5 * size, null, WHITE, 5 * size);
  pen.dots([here], 8.5 * size, null, INK, 2.5 * size);
}

/** A ring around the equilibria, when together they are too small to notice. */
export function paintHalo(pen, points) {
  if (points.length === 0) return;
  const middle = centre(points);
  const radius = points.reduce((r, p) => Math.max(r, distance(pen.pixel(p), pen.pixel(middle))), 0);
  if (radius < HALO) pen.dots([middle], radius + 17, null, CRIMSON, 2);
}

/** One tile for each item, with its number, in the colour of its winner. */
export function paintTile({ surface }, text, winner, pixel, width = TILE) {
  const fill = BIDDERS[winner] ?? FAINT;
  surface.shapes([rectangle(pixel, [width / 2 - 0.5, TILE / 2 - 0.5])], { fill });
  surface.text(text, pixel, { size: 11, bold: true, colour: ON_BIDDERS[winner] ?? INK });
}

/**
 * The allocation at the least epsilon, framed, with a line to its profile. It goes in the top
 * right corner if `isFree` says that the picture leaves that pixel empty.
 */
export function paintBestAllocation(pen, { scene, holds }, at, isFree) {
  const { winners } = scene.best;
  const count = (i) => [...winners].filter((winner) => winner === `${i}`).length;
  const many = winners.length > MOST_TILES;
  const tiles = many
    ? scene.bidders.map((_, i) => [`${count(i)} won`, i])
    : [...winners].map((winner, j) => [`${j + 1}`, winner]);
  const [width, columns] = many ? [64, 1] : [TILE + 2, Math.min(tiles.length, TILES_IN_A_ROW)];
  const rows = Math.ceil(tiles.length / columns);
  const half = [Math.max((columns * width) / 2, 22) + 4, (rows * TILE) / 2 + 12];
  const target = pen.pixel(at(scene.bestProfile(scene.best)));
  const { camera, surface } = pen;
  const corner = [camera.width - half[0] - 8, half[1] + 8];
  const aside = [camera.width, camera.height].map((end, k) => {
    const wanted = target[k] + (target[k] < end / 2 ? 1 : -1) * (half[k] + end / 4);
    return Math.min(Math.max(wanted, half[k] + 4), end - half[k] - 4);
  });
  const middle = isFree(plus(corner, [-half[0] - 20, half[1]])) ? corner : aside;
  const stroke = holds(scene.best) ? CRIMSON : MUTED;
  pen.take(middle, half);
  surface.shapes([[middle, target]], { stroke: MUTED, width: 1.2, dashes: [1.5, 3] });
  surface.shapes([rectangle(middle, half)], { fill: WHITE, stroke, width: 1.5 });
  surface.text("least ε", plus(middle, [0, 10 - half[1]]), { size: 11, colour: stroke });
  tiles.forEach(([text, winner], k) => {
    const [column, row] = [k % columns, Math.floor(k / columns)];
    const offset = [(column - (columns - 1) / 2) * width, 28 - half[1] + row * TILE];
    paintTile(pen, text, winner, plus(middle, offset), width);
  });
}

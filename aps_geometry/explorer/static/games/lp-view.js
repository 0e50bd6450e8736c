// The LP of the chosen face: its rows close in as epsilon falls, until a few of them conflict.

import {
  BIDDERS,
  CRIMSON,
  FAINT,
  INK,
  MUTED,
  ON_BIDDERS,
  seeThrough,
  WHITE,
} from "../core/colours.js";
import { alphaName, shortened } from "../core/dom.js";
import { equation } from "../core/fraction.js";
import { cut, distance, excess, minus, plus, rectangle, section, unit } from "../drawing/convex.js";
import { paintRulers } from "../drawing/flat.js";
import { areaKey, dotKey, equilibriaKey, lineKey } from "../drawing/legend.js";
import { TITLE } from "../drawing/pen.js";
import { cutOf } from "./lp-cut.js";
import { axisName } from "./map-labels.js";

const BAND = 7;
const BORDER = 36;
const CAPTION = 40;
const NARROW = 420;
const MOST_BANDS = 26;
const MOST_NAMED = 9;
const STOPS = [0.85, 0.15, 0.72, 0.28, 0.6, 0.4, 0.97, 0.03, 0.5];

export const programView = {
  name: () => "LP",

  fit: () => ({ middle: [0, 0.03], size: [1, 1], margin: [110, 140] }),
  follows: ["chosen", "holds", "learnt"],
  legend: (state) => [
    areaKey("the face", state.scene.colourOf(state.chosen)),
    { text: "a row, shaded on the side that it rules out", paint: paintRowKey },
    lineKey("rows that conflict", MUTED, 4),
    ...(state.holds(state.chosen) ? [] : [dotKey("nearest to an equilibrium", 5, WHITE, INK)]),
    ...(state.holds(state.chosen) ? [equilibriaKey(state)] : []),
  ],

  base(pen, state) {
    const { scene, chosen, epsilon, holds, camera } = state;
    const { axes, outline, optimum, held, range, valueAt } = cutOf(chosen, scene);
    const asked = rowsAt(scene, chosen, epsilon);
    // Far below the face's least epsilon, the rows that conflict have left the picture.
    const raised =
      !holds(chosen) && asked.some(({ bold, line }) => bold && line && Math.abs(line[2]) > 0.6);
    const rows = raised ? rowsAt(scene, chosen, scene.leastEpsilon(chosen)) : asked;
    pen.stroke([range], FAINT, 1.5);
    pen.fill([outline], scene.colourOf(chosen));
    if (outline.length === 2) pen.stroke([outline], scene.colourOf(chosen), 12);
    const bold = rows.filter((row) => row.bold);
    const thin = rows.filter((row) => !row.bold);
    for (const row of [...thin, ...bold]) paintRow(pen, row, rows.length > MOST_BANDS);
    if (holds(chosen)) {
      const halves = rows.map((row) => row.half);
      paintFeasible(pen, halves.reduce(cut, outline), optimum);
    } else {
      pen.dots([optimum], 5, WHITE, INK, 1.5);
    }

    paintCaption(pen, state, rows, held, raised);
    const names = axes.map((i) => axisName(scene, i, camera.width / 2));
    paintRulers(pen, names, valueAt, CAPTION + 12);
    pen.take(pen.pixel(optimum), [12, 12]);
    const drawn = [...bold, ...thin].filter((row) => row.line);
    for (const row of drawn) {
      const isAmongFew = row.kind !== "wall" && drawn.length <= MOST_NAMED;
      nameRow(pen, row, row.bold || isAmongFew);
    }
  },

  marks() {},
  pick: () => [],
  around: ({ scene, chosen }, face) => (face === chosen ? cutOf(face, scene).outline : []),
};

function paintRowKey(surface, at) {
  surface.shapes([rectangle(plus(at, [0, 2]), [10, 3])], { fill: seeThrough(MUTED, 0.2) });
  surface.shapes([rectangle(plus(at, [0, -1]), [10, 0.6])], { fill: MUTED });
}

function paintCaption(pen, state, rows, held, raised) {
  const { width } = state.camera;
  const middle = [width / 2, CAPTION / 2];
  pen.surface.shapes([rectangle(middle, middle)], { fill: WHITE });
  pen.write(heading(state, held, raised), [width / 2, 0], [0, 0], { ...TITLE, size: 13 });
  const letters = rows.filter((row) => row.bold).map((row) => row.letter);
  if (letters.length) pen.write(verdict(state, letters, raised), [width / 2, 29], [0, 0]);
  pen.taken.push([middle, middle]);
}

function heading({ scene, chosen, epsilon }, held, raised) {
  const name = chosen.bestCase ? `Face ${chosen.number}, best case,` : `Face ${chosen.number}`;
  let text = `${name} at ${equation("ε", epsilon)}`;
  if (raised) text = `${name} at its least ${equation("ε", scene.leastEpsilon(chosen))}`;
  if (held !== null) {
    return `${text}, cut at ${equation(alphaName(held), scene.bestProfile(chosen)[held])}`;
  }
  return chosen.dimension === 3 ? `${text}, in a slanted cut` : text;
}

function verdict({ chosen, epsilon, holds }, letters, raised) {
  const isOne = letters.length === 1;
  const rows = `${isOne ? "Row" : "Rows"} ${letters.join(", ")}`;
  if (holds(chosen)) return `${rows} ${isOne ? "leaves" : "leave"} no more room`;
  const when = raised ? ` at ${equation("ε", epsilon)}` : "";
  return `${rows} ${isOne ? "cannot hold" : "cannot all hold"}${when}`;
}

/** Each row with its `half` of the plane, and that as a `line` with a unit normal if it has one. */
function rowsAt(scene, face, epsilon) {
  const fallen = epsilon.compare(scene.leastEpsilon(face)) <= 0;
  return scene.program(face).map((row) => {
    const half = cutOf(face, scene).flatten(scene.halfAt(row, scene.share(epsilon)));
    const name = scene.bidders[row.bidder] ?? "";
    const length = Math.hypot(half[0], half[1]);
    return {
      ...row,
      half,
      line: length > 1e-12 ? half.map((x) => x / length) : null,
      label: row.label.replace(name, () => shortened(name, 20)),
      bold: fallen && Boolean(row.demand),
      colour: BIDDERS[row.bidder] ?? INK,
    };
  });
}

/** The share of value from which no deviation cuts off any of the face's outline. */
export function looseShare(scene, face) {
  const { flatten, outline } = cutOf(face, scene);
  const needs = scene.program(face).flatMap((row) => {
    const gives = row.half.at(-1);
    return gives ? outline.map((p) => -excess(flatten(scene.halfAt(row, 0)), p) / gives) : [];
  });
  return Math.min(Math.max(0, ...needs), 1);
}

/** A deviation's line has a band on the side that it rules out. */
function paintRow(pen, { line, colour, bold, bidder }, isCrowded) {
  if (!line) return;
  const ends = section([pen.camera.inSight(-2 * BAND)], line);
  if (ends.length < 2) return;
  if (bidder !== undefined && (bold || !isCrowded)) {
    const behind = ends.map((p) => plus(p, line, -BAND / pen.camera.scale));
    pen.fill([[...ends, ...behind.toReversed()]], seeThrough(colour, bold ? 0.28 : 0.14));
  }
  const thinWidth = isCrowded ? 0.5 : 1.3;
  pen.stroke([ends], colour, bold ? 3.5 : thinWidth);
}

function paintFeasible(pen, corners, optimum) {
  const shown = corners.length ? corners : [optimum];
  const tiny = shown.every((p) => distance(p, shown[0]) * pen.camera.scale < 6);
  if (tiny) pen.dots([shown[0]], 6, CRIMSON, WHITE);
  else
    pen.shapes([shown], {
      fill: seeThrough(CRIMSON, 0.8),
      stroke: CRIMSON,
      width: shown.length > 2 ? 1 : 6,
    });
}

function nameRow(pen, { line, letter, label, colour, bidder, bold }, inWords) {
  const ends = section([pen.camera.inSight(BORDER)], line);
  if (ends.length < 2) return;
  const stops = STOPS.map((share) => plus(ends[0], minus(ends[1], ends[0]), share));
  const point = stops.find((p) =>
    pen.badge(letter, pen.pixel(p), colour, ON_BIDDERS[bidder] ?? WHITE),
  );
  if (!point || !inWords || pen.camera.width < NARROW) return;
  const style = { size: 12, gap: 14, bold, colour: bold ? INK : MUTED };
  const text = shortened(label, 60);
  const away = unit([-line[0], -line[1]]);
  const sides = [
    [Math.sign(away[0]) || 1, 0],
    [0, Math.sign(away[1]) || 1],
    [-Math.sign(away[0]) || -1, 0],
  ];
  sides.some((side) => pen.label(text, point, side, style));
}

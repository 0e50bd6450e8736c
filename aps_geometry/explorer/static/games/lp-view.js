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
import {
  box,
  cut,
  distance,
  excess,
  minus,
  plus,
  rectangle,
  section,
  unit,
} from "../drawing/convex.js";
import { paintRulers } from "../drawing/flat.js";
import { areaKey, equilibriaKey, lineKey } from "../drawing/legend.js";
import { TITLE } from "../drawing/pen.js";
import { cutOf } from "./lp-cut.js";
import { axisName } from "./map-labels.js";

const BAND = 7;
const BORDER = 36;
const CAPTION = 40;
const NARROW = 420;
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
    for (const row of rows.toSorted((a, b) => a.bold - b.bold)) paintRow(pen, row, rows.length);
    if (holds(chosen))
      paintFeasible(pen, rows.map((row) => row.half).reduce(cut, outline), optimum);
    else pen.dots([optimum], 5, WHITE, INK, 1.5);

    paintCaption(pen, state, rows, held, raised);
    const names = axes.map((i) => axisName(scene, i, camera.width / 2));
    paintRulers(pen, names, valueAt, CAPTION + 12);
    pen.take(pen.pixel(optimum), [12, 12]);
    const named = rows.filter((row) => row.line).sort((a, b) => b.bold - a.bold);
    for (const row of named)
      nameRow(pen, row, row.bold || (row.bidder !== undefined && named.length <= MOST_NAMED));
  },

  marks() {},
  pick: () => [],
  around: ({ scene, chosen }, face) => (face === chosen ? cutOf(face, scene).outline : []),
};

function paintRowKey(surface, at) {
  surface.shapes([rectangle(plus(at, [0, 2]), [10, 3])], { fill: seeThrough(MUTED, 0.2) });
  surface.shapes([rectangle(plus(at, [0, -1]), [10, 0.6])], { fill: MUTED });
}

function paintCaption(pen, { scene, chosen, epsilon, holds, camera }, rows, held, raised) {
  const strip = box(0, 1, 2)[0].map(([x, y]) => [x * camera.width, y * CAPTION]);
  pen.surface.shapes([strip], { fill: WHITE });
  const slanted = scene.n === 3 && chosen.dimension === 3 ? ", in a slanted cut" : "";
  const where =
    held === null
      ? slanted
      : `, cut at ${equation(alphaName(held), scene.bestProfile(chosen)[held])}`;
  const at = raised
    ? `its least ${equation("ε", scene.leastEpsilon(chosen))}`
    : equation("ε", epsilon);
  pen.write(`Face ${chosen.number} at ${at}${where}`, [camera.width / 2, 0], [0, 0], {
    ...TITLE,
    size: 13,
  });
  const letters = rows.filter((row) => row.bold).map((row) => row.letter);
  const [noun, ending, all] = letters.length > 1 ? ["Rows", "", " all"] : ["Row", "s", ""];
  const verdict = holds(chosen) ? `leave${ending} no more room` : `cannot${all} hold`;
  const text = `${noun} ${letters.join(", ")} ${verdict}${raised ? ` at ${equation("ε", epsilon)}` : ""}`;
  if (letters.length) pen.write(text, [camera.width / 2, 29], [0, 0]);
  pen.taken.push([
    [0, 0],
    [camera.width, CAPTION],
  ]);
}

/** Each row with its `half` of the plane, and that as a `line` with a unit normal if it has one. */
function rowsAt(scene, face, epsilon) {
  const fallen = epsilon.compare(scene.leastEpsilon(face)) <= 0;
  return scene.program(face).map((row) => {
    const half = cutOf(face, scene).flatten(scene.halfAt(row, scene.share(epsilon)));
    const [name, length] = [scene.bidders[row.bidder] ?? "", Math.hypot(half[0], half[1])];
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
function paintRow(pen, { line, colour, bold, bidder }, count) {
  if (!line) return;
  const ends = section([pen.camera.inSight(-2 * BAND)], line);
  if (ends.length < 2) return;
  if (bidder !== undefined && (bold || count <= 26)) {
    const behind = ends.map((p) => plus(p, line, -BAND / pen.camera.scale));
    pen.fill([[...ends, ...behind.toReversed()]], seeThrough(colour, bold ? 0.28 : 0.14));
  }
  pen.stroke([ends], colour, bold ? 3.5 : count > 26 ? 0.5 : 1.3);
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
  [
    [Math.sign(away[0]) || 1, 0],
    [0, Math.sign(away[1]) || 1],
    [-Math.sign(away[0]) || -1, 0],
  ].some((side) => pen.label(text, point, side, style));
}

// The intersection poset: the whole space at the bottom, and each flat above those that contain it.

import { FAINT, INK, MUTED, SPLIT, seeThrough, WHITE } from "../core/colours.js";
import { remembered } from "../core/scene.js";
import { distance } from "../drawing/convex.js";
import { closest, REACH } from "../drawing/flat.js";
import { dotKey, lineKey } from "../drawing/legend.js";
import { NOTE } from "../drawing/pen.js";

const WIDTH = 1.25;
const MOST_NAMED_ROWS = 4;

export const posetView = {
  name: () => "Poset",
  follows: [],
  fit: () => ({ middle: [WIDTH / 2, 0.5], size: [WIDTH, 1], margin: [30, 110] }),

  legend: () => [
    dotKey("a flat, with its hyperplanes above and its μ below", 4, INK),
    lineKey("the lower contains the upper", MUTED, 1),
    dotKey("the flat of the chosen face", 7, null, INK, 2.5),
  ],

  base(pen, { scene, stage, small, camera }) {
    const { points, widest } = layoutOf(scene);
    // A flat is there at a stage if one of its faces fills a face of that stage.
    const there = new Set(scene.faces.filter((f) => stage?.shows(f) ?? true).map((f) => f.flat));
    const shown = scene.flats.flatMap((_, k) => (there.has(k) ? [k] : []));
    const edges = shown.flatMap((k) =>
      scene.flats[k].covers.filter((j) => there.has(j)).map((j) => [points[k], points[j]]),
    );
    const room = (WIDTH * camera.scale) / widest;
    const radius = Math.min(Math.max(room / 3, 1), small ? 3.5 : 5);
    const newest = shown.filter((k) => stage && scene.flats[k].rows.includes(stage.step - 1));
    const places = (flats) => flats.map((k) => points[k]);
    pen.stroke(edges, seeThrough(MUTED, 0.7), Math.min(radius / 4, 1));
    pen.dots(points, radius, FAINT);
    pen.dots(places(shown), radius, INK);
    pen.dots(places(newest), radius, SPLIT);
    if (small || stage) return;
    for (const k of shown) {
      const { rows, rank, mobius } = scene.flats[k];
      if ((WIDTH * camera.scale) / layoutOf(scene).sizes[rank] < 18) continue;
      pen.label(nameOf(rows), points[k], [0, 1], { size: 12, bold: true, gap: 9 });
      pen.label(`${mobius}`.replace("-", "−"), points[k], [0, -1], { ...NOTE, gap: 9 });
    }
  },

  marks(pen, { scene, stage, hovered, chosen }) {
    if (stage) return;
    const { points } = layoutOf(scene);
    for (const face of new Set([hovered, chosen])) {
      if (!face) continue;
      const width = face === chosen ? 2.5 : 1.5;
      const here = points[face.flat];
      const spokes = scene.flats[face.flat].covers.map((k) => [here, points[k]]);
      pen.stroke(spokes, INK, spokes.length > 12 ? 0.8 : width);
      pen.dots([here], 8, null, WHITE, width + 2);
      pen.dots([here], 8, null, INK, width);
    }
  },

  /** The faces that span the flat, so that each further click goes to the next of them. */
  pick({ scene, camera }, pixel) {
    const { points } = layoutOf(scene);
    const point = closest(points, (p) => distance(pixel, camera.toScreen(p)), 2 * REACH);
    const flat = points.indexOf(point);
    return scene.faces.filter((face) => face.flat === flat);
  },

  around: ({ scene }, face) => [layoutOf(scene).points[face.flat]],
};

function nameOf(rows) {
  if (rows.length === 0) return "the whole space";
  return rows.length > MOST_NAMED_ROWS
    ? `${rows.length} hyperplanes`
    : rows.map((k) => k + 1).join(",");
}

/** Within a rank, a flat stands near the middle of those that it covers. */
const layoutOf = remembered((scene) => {
  const { flats } = scene;
  const ranks = [...Map.groupBy(flats.keys(), (k) => flats[k].rank).values()];
  const points = [];
  ranks.forEach((members, rank) => {
    const lean = (k) => {
      const { rows, covers } = flats[k];
      if (rank < 2) return rows[0] ?? 0;
      return covers.reduce((total, j) => total + points[j][0], 0) / covers.length;
    };
    const height = ranks.length > 1 ? rank / (ranks.length - 1) : 0.5;
    members.sort((j, k) => lean(j) - lean(k));
    for (const [place, k] of members.entries()) {
      points[k] = [(WIDTH * (place + 0.5)) / members.length, height];
    }
  });
  const sizes = ranks.map((members) => members.length);
  return { points, sizes, widest: Math.max(...sizes) };
});

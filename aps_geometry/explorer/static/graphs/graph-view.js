// The cell graph, with each node inside its face. While hyperplanes arrive, it grows with them.

import { flatView, regionColour } from "../arrangements/flat-view.js";
import { spaceView } from "../arrangements/space-view.js";
import { sphereView } from "../arrangements/sphere-view.js";
import { CRIMSON, FAINT, INK, MUTED, seeThrough, WASH, WHITE } from "../core/colours.js";
import { neighbours, remembered } from "../core/scene.js";
import { centre, distance, dot, unit } from "../drawing/convex.js";
import { closest, REACH } from "../drawing/flat.js";
import { dotKey, lineKey } from "../drawing/legend.js";
import { NOTE } from "../drawing/pen.js";
import { fitMap, frameOf, ORIGIN_ASIDE } from "../games/map.js";
import { paintFrameLabels } from "../games/map-labels.js";
import { isRuledOut, paintRuledOut, ruledOutKeys } from "../games/marks.js";

const MOST_NUMBERED = 70;
const MOST_RINGS = 2000;

export const graphView = {
  name: () => "Cell graph",
  follows: ["tried", "holds"],

  fit(scene) {
    if (scene.kind === "game") return fitMap(scene);
    if (scene.dimension < 3) return { middle: [0, 0], size: [2.3, 2.3], margin: [20, 20] };
    return scene.spherical ? sphereView.fit() : spaceView.fit();
  },

  legend(state) {
    const { scene } = state;
    const dimensions = [...new Set(scene.faces.map((face) => face.dimension))].reverse();
    const key = (dimension) => {
      const { size, fill } = styleOf(scene, dimension);
      return dotKey(scene.kindOf(dimension), 7 * size, fill ?? WASH, INK, 1);
    };
    const joins = scene.byAllocation ? "they share a side" : "one bounds the other";
    const keys = [...dimensions.map(key), lineKey(joins, MUTED, 1)];
    if (scene.kind !== "game" || state.stage) return keys;
    return [...keys, dotKey("holds an ε-equilibrium", 7, null, CRIMSON, 2), ...ruledOutKeys(state)];
  },

  base(pen, state) {
    const { scene, small, stage } = state;
    paintGround(pen, state);
    const { nodes, edges } = graphOf(stage ?? scene, scene, stage);
    const seen = (node) => isSeen(state, node.point);
    const lines = edges.filter((ends) => ends.every(seen) && !ends.some(isAside));
    const segments = lines.map((ends) => ends.map((node) => node.point));
    const radius = radiusIn(pen.camera, nodes.length);
    pen.stroke(segments, seeThrough(MUTED, 0.8), Math.min(radius / 6, 1.3));

    const groups = Map.groupBy(nodes.filter(seen), ({ face }) =>
      [fillOf(state, face), styleOf(scene, face.dimension).size].join(" "),
    );
    for (const [key, members] of groups) {
      const [fill, size] = key.split(" ");
      const points = members.map((node) => node.point);
      pen.dots(points, radius * size, fill, INK, Math.min(radius / 7, 1));
    }
    const most = scene.dimension === 3 ? MOST_NUMBERED / 3 : MOST_NUMBERED; // Space overlaps.
    if (small || stage || nodes.length > most * pen.camera.zoom ** 2) return;
    for (const { face, point } of nodes.filter(seen).reverse()) {
      pen.label(`${face.number}`, point, [1, 0.6], { ...NOTE, colour: INK, gap: radius + 5 });
    }
  },

  marks(pen, state) {
    const { scene, stage, holds, hovered, chosen } = state;
    if (stage) return;
    const radius = radiusIn(pen.camera, scene.faces.length);
    if (scene.kind === "game") {
      const lit = scene.faces.filter(holds).slice(0, MOST_RINGS);
      pen.dots(placesOf(scene, lit), radius + 2, null, CRIMSON, Math.min(radius / 2, 2.5));
      paintRuledOut(pen, state, (face) => pointOf(face, scene));
    }
    for (const face of new Set([hovered, chosen])) {
      const here = face && pointOf(face, scene);
      if (!here || !isSeen(state, here)) continue;
      const width = face === chosen ? 2.5 : 1.5;
      const others = placesOf(scene, neighbours(face)).filter(
        (there) => there !== ORIGIN_ASIDE && isSeen(state, there),
      );
      const spokes = others.map((there) => [here, there]);
      pen.stroke(spokes, INK, others.length > 20 ? 0.4 : width);
      pen.dots([here], radius + 6, null, WHITE, width + 2);
      pen.dots([here], radius + 6, null, INK, width);
    }
  },

  pick(state, pixel) {
    const { scene, camera } = state;
    const gap = ({ point }) => isSeen(state, point) && distance(pixel, camera.toScreen(point));
    const node = closest(graphOf(scene, scene, null).nodes, gap, 2 * REACH);
    return node ? [node.face] : [];
  },

  around: ({ scene }, face) => placesOf(scene, [face]),
};

/** Where a face's node is, or null if the face lies outside the picture. */
const pointOf = remembered((face, scene) => {
  if (scene.kind === "game")
    return face.corners.length > 1 ? centre(face.corners) : face.corners[0];
  if (scene.dimension < 3) return centreOrNull(flatView.around(null, face));
  if (!scene.spherical) return centreOrNull(scene.bodyOf(face).flat());
  return face.dimension ? unit(centre(sphereView.around(null, face))) : null;
});

const centreOrNull = (points) => (points.length ? centre(points) : null);
const placesOf = (scene, faces) => faces.map((face) => pointOf(face, scene)).filter(Boolean);

/** The origin of the triangle bounds every ray, and those edges would hide the rest. */
const isAside = ({ face }) => face.corners?.[0] === ORIGIN_ASIDE;

const isSeen = ({ scene, camera }, point) => !scene.spherical || dot(point, camera.eye) >= 0;

/** At a stage, the final faces that fill one of its faces share a node. Kept for each `_owner`. */
const graphOf = remembered((_owner, scene, stage) => {
  const groupOf = (face) => stage?.groupOf(face) ?? face.number;
  const shown = scene.faces.filter((face) => (stage?.shows(face) ?? true) && pointOf(face, scene));
  const nodes = new Map();
  for (const [group, members] of Map.groupBy(shown, groupOf)) {
    const point = centre(placesOf(scene, members));
    nodes.set(group, { face: members[0], point: scene.spherical ? unit(point) : point });
  }
  const edges = new Map();
  for (const face of shown) {
    for (const facet of face.facets.filter((other) => stage?.shows(other) ?? true)) {
      const [from, to] = [groupOf(face), groupOf(facet)];
      if (from !== to && nodes.has(to))
        edges.set(`${from} ${to}`, [nodes.get(from), nodes.get(to)]);
    }
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()] };
});

function radiusIn(camera, count) {
  const room = (Math.min(camera.width, camera.height) * camera.zoom) / Math.sqrt(count);
  return Math.min(Math.max(room / 5.5, 0.8), camera.width < 300 ? 7 : 11);
}

/** A region's node is large, and has the colour of the region. Thinner faces are smaller. */
function styleOf(scene, dimension) {
  const missing = (scene.n ?? scene.dimension) - dimension;
  return [
    { size: 1, fill: null },
    { size: 0.65, fill: WHITE },
    { size: 0.5, fill: INK },
    { size: 0.4, fill: MUTED },
  ][missing];
}

function fillOf(state, face) {
  const { scene, stage } = state;
  const { fill } = styleOf(scene, face.dimension);
  if (fill) return fill;
  if (stage || isRuledOut(state, face)) return WASH;
  return scene.kind === "game" ? scene.colourOf(face) : regionColour(face, null);
}

/** The hyperplanes, faintly, so that a reader sees which face a node stands for. */
function paintGround(pen, { scene, stage, small, camera }) {
  const walls = scene.walls.slice(0, stage?.step);
  if (scene.kind === "game") {
    const lines = walls.flatMap((wall) => wall.segments);
    pen.stroke([frameOf(scene), ...(small && walls.length > 20 ? [] : lines)], FAINT, 1);
    if (!small) paintFrameLabels(pen, scene);
  } else if (scene.spherical) {
    pen.dots([[0, 0, 0]], camera.scale, null, FAINT, 1);
  } else if (scene.dimension === 2) {
    const lines = walls.map((wall) => wall.corners);
    pen.stroke(lines, FAINT, 1);
  }
}

// The square of two bidders' profiles, or the triangle of three bidders' directions.

import {
  BIDDERS,
  CRIMSON,
  INK,
  MUTED,
  SPLIT,
  SPLIT_SIDES,
  seeThrough,
  WASH,
  WHITE,
} from "../core/colours.js";
import { centre, covers, distance, distanceToSegment, hull, sides } from "../drawing/convex.js";
import { fillBy, outlineFaces, pickFlat, REACH, shapes } from "../drawing/flat.js";
import { lineKey, splitKey } from "../drawing/legend.js";
import { grabTie } from "../live/grab-tie.js";
import { equilibria, hasEveryTie } from "./bodies.js";
import { paintOverspending } from "./budgets.js";
import {
  allocationShapes,
  fitMap,
  frameOf,
  ORIGIN_ASIDE,
  place,
  placeProfile,
  pointsOf,
  profileAt,
} from "./map.js";
import { paintAllocations, paintFrameLabels, paintTieLabels } from "./map-labels.js";
import { paintMarket } from "./market.js";
import {
  isRuledOut,
  paintBestAllocation,
  paintHalo,
  paintProfile,
  paintRuledOut,
  profileKeys,
  ruledOutKeys,
  winnerKeys,
} from "./marks.js";

const MOST_DOTS = 400;
const MOST_OUTLINES = 40;
const MOST_STIPPLED = 6000;

export const mapView = {
  name: (scene) => (scene.n === 2 ? "Square" : "Triangle"),
  follows: ["holds", "tried"],
  fit: fitMap,

  legend(state) {
    const { scene, stage } = state;
    const ties = [lineKey("bids tie", INK, 2)];
    if (scene.walls.some((wall) => wall.kind === "threshold")) {
      ties.push(lineKey("thresholds tie", MUTED, 1.5, [5, 3]));
    }
    if (stage) return [splitKey(scene), ...ties];
    return [...winnerKeys(scene), ...ties, ...profileKeys(state), ...ruledOutKeys(state)];
  },

  base(pen, state) {
    const { scene, stage, small } = state;
    const regions = scene.faces.filter((face) => face.corners.length > 2);
    const colour = (face) => (isRuledOut(state, face) ? WASH : scene.colourOf(face));
    fillBy(pen, regions, (face) => (stage ? stageColour(scene, stage, face) : colour(face)));
    if (!stage) paintHolders(pen, state);
    paintWalls(pen, scene, stage);
    if (stage) paintSplits(pen, scene, stage);
    else paintEquilibria(pen, state);
    if (small) return;
    paintFrameLabels(pen, scene);
    paintTieLabels(pen, scene, stage?.step);
  },

  marks(pen, state) {
    if (state.stage) return;
    const { scene, camera, small, step } = state;
    paintOverspending(pen, state);
    outlineFaces(pen, state);
    paintEquilibria(pen, state, [state.chosen, ...state.chosen.facets]);
    paintRuledOut(pen, state, (face) => centre(face.corners));
    const isFree = (pixel) => !covers(frameOf(scene), camera.toView(pixel));
    if (!small && !step) paintBestAllocation(pen, state, placeProfile, isFree);
    if (!small && state.tried === null) paintAllocations(pen, scene);
    paintMarket(pen, state, placeProfile);
    paintProfile(pen, state, placeProfile);
    if (state.ghost) pen.stroke([state.ghost], SPLIT, 2.5);
  },

  pick: ({ scene, camera }, pixel) => pickFlat(scene.faces, camera, pixel),
  around: (_, face) => pointsOf(face),

  grab(state, pixel, app, shift) {
    const { camera, alpha, live } = state;
    if (distance(pixel, camera.toScreen(placeProfile(alpha))) > REACH + 2) {
      return live && grabTie(state, pixel, app, shift);
    }
    const digits = Math.max(Math.ceil(Math.log10(camera.scale)), 1);
    return { move: (at) => app.actions.moveProfile(profileAt(camera.toView(at), alpha, digits)) };
  },
};

function stageColour(scene, stage, face) {
  if (!stage.split.has(face)) return WASH;
  if (scene.byAllocation) return seeThrough(BIDDERS[face.winners[stage.step - 1]], 0.5);
  return SPLIT_SIDES[face.signs[stage.step - 1]];
}

/** Lines thin out as they crowd, and thicken again as the view is magnified. */
function paintWalls(pen, scene, stage) {
  const { zoom } = pen.camera;
  const walls = scene.walls.slice(0, stage?.step);
  const segments = (dashed) =>
    walls.filter((wall) => (wall.kind === "threshold") === dashed).flatMap((wall) => wall.segments);
  const room = (Math.min(pen.camera.unit / 16, 24) * zoom) / (walls.length + 1);
  const weight = Math.min(Math.max(room, 0.45), 1);
  pen.stroke(segments(true), MUTED, 0.9 * weight, [5, 3]);
  pen.stroke(segments(false), INK, Math.min(1.1 * weight, Math.max(2 * room, 0.15)));
  pen.stroke([frameOf(scene)], INK, 1.5);
  if (stage) return;
  if (!scene.byAllocation && allocationShapes(scene).length < MOST_OUTLINES * zoom) {
    const borders = allocationShapes(scene).flatMap((shape) => shape.border);
    pen.stroke(borders, INK, 1 + weight);
  }
  const points = shapes(scene.faces, 1).flat();
  if (points.length < MOST_DOTS * (pen.camera.scale / 450) ** 2) pen.dots(points, 1.2, INK);
}

/** A region that holds an equilibrium is stippled. A tie is marked unless a face beside it is. */
function paintHolders(pen, { scene, holds }) {
  const lit = scene.faces.filter(holds);
  const alone = lit.filter((face) => !face.cofacets.some(holds));
  if (lit.length < MOST_STIPPLED) pen.stipple(shapes(lit, 3), seeThrough(INK, 0.6));
  pen.stroke(shapes(alone, 2), seeThrough(INK, 0.45), 9, [1.5, 4]);
  pen.dots(shapes(alone, 1).flat(), 8, null, INK, 1);
}

/**
 * An edge that lies on a tie is dashed, and then drawn over if the tie has its own equilibria.
 * With `only` some faces, just their edges are drawn again, above the outline that hid them.
 */
function paintEquilibria(pen, state, only = null) {
  const { scene, holds } = state;
  const wanted = equilibria(state).filter(({ face }) => only?.includes(face) ?? true);
  const pieces = wanted.map(({ face, body }) => {
    const places = body.flat().map(place);
    const placed = places.filter((point) => point !== ORIGIN_ASIDE);
    const corners = hull(placed.length ? placed : places);
    const tiny = corners.every((p) => distance(p, corners[0]) * pen.camera.scale < 4);
    return { face, corners: tiny ? corners.slice(0, 1) : corners };
  });
  if (!only) pen.fill(shapes(pieces, 3), seeThrough(CRIMSON, 0.8));
  if (hasEveryTie(state) && !scene.byAllocation) {
    const edges = { open: [], closed: shapes(pieces, 2) };
    for (const { face, corners } of pieces.filter((piece) => piece.corners.length > 2)) {
      const lies = (side, facet) =>
        side.every((p) => distanceToSegment(p, ...facet.corners) < 1e-9);
      for (const side of sides(corners)) {
        edges[face.facets.some((facet) => lies(side, facet)) ? "open" : "closed"].push(side);
      }
    }
    pen.stroke(edges.open, WHITE, 2);
    pen.stroke(edges.open, CRIMSON, 2, [4, 3]);
    pen.stroke(edges.closed, CRIMSON, 2.2);
  }
  const alone = pieces.filter(({ face }) => scene.byAllocation || !face.cofacets.some(holds));
  pen.stroke(shapes(alone, 2), CRIMSON, 5);
  pen.dots(shapes(pieces, 1).flat(), 1.5, CRIMSON);
  pen.dots(shapes(alone, 1).flat(), pieces.length > 5 ? 2.5 : 4.5, CRIMSON);
  const points = pieces.flatMap((piece) => piece.corners);
  if (!only) paintHalo(pen, points);
}

function paintSplits(pen, scene, stage) {
  if (stage.step === 0) return;
  pen.stroke(shapes([...stage.split], 2), SPLIT, 2.5);
  const wall = scene.walls[stage.step - 1];
  pen.stroke(wall.segments, INK, 3.5, wall.kind === "threshold" ? [9, 4] : []);
}

// The lower canvas: the faces, the walls, the faces that hold an equilibrium, and the player.

import { BIDDER_COLOURS } from "./dom.js";
import { paintLabels } from "./paint-labels.js";
import { INK, LIT, MUTED, WHITE } from "./pen.js";
import { centre, distance } from "./plane.js";

const TINT = 0.4;
const UNDECIDED = "#f1f2f4";
const SPLIT = "#d55e00";
const SPLIT_SIDES = { "-": "#f3b183", "+": "#fbe0cb" };
const MOST_DOTS = 400;
const MOST_OUTLINES = 40;
const HALO = 30;

export function paintCells(pen, scene, { holds, stage }) {
  pen.clear();
  const regions = scene.faces.filter((face) => face.corners.length > 2);
  const lit = stage ? [] : scene.faces.filter(holds);
  fillBy(pen, regions, (face) => (stage ? stageColour(scene, stage, face) : colourOf(scene, face)));
  pen.fill(shapes(lit, 3), `${LIT}a0`);
  paintWalls(pen, scene, stage);
  if (stage) paintSplits(pen, scene, stage);
  else paintTies(pen, scene, lit, holds);
  paintHalo(pen, lit);
  paintLabels(pen, scene, stage ? stage.step : scene.walls.length);
}

/** The corners of those faces that are drawn as points (1), segments (2) or polygons (3). */
function shapes(faces, size) {
  return faces.map((face) => face.corners).filter((c) => Math.min(c.length, 3) === size);
}

function fillBy(pen, regions, colour) {
  const groups = new Map();
  for (const face of regions) {
    const key = colour(face);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(face.corners);
  }
  for (const [key, polygons] of groups) pen.fill(polygons, key);
}

/** The mean of the colours of those who win the contested items, diluted with white. */
function colourOf(scene, face) {
  scene.colours ??= new Map();
  if (!scene.colours.has(face.winners)) {
    const fills = scene.contested.map((j) => BIDDER_COLOURS[face.winners[j]].fill);
    const channels = [1, 3, 5].map((k) => {
      const total = fills.reduce((t, fill) => t + Number.parseInt(fill.slice(k, k + 2), 16), 0);
      return 255 - TINT * (255 - total / fills.length);
    });
    scene.colours.set(face.winners, fills.length ? `rgb(${channels})` : UNDECIDED);
  }
  return scene.colours.get(face.winners);
}

function stageColour(scene, stage, face) {
  if (!stage.split.has(face)) return UNDECIDED;
  if (scene.byAllocation) return `${BIDDER_COLOURS[face.winners[stage.step - 1]].fill}80`;
  return SPLIT_SIDES[face.signs[stage.step - 1]];
}

/** Lines thin out as they crowd, and thicken again as the view is magnified. */
function paintWalls(pen, scene, stage) {
  const walls = scene.walls.slice(0, stage?.step);
  const segments = (dashed) =>
    walls.filter((wall) => (wall.kind === "threshold") === dashed).flatMap((wall) => wall.segments);
  const room = (24 * pen.camera.zoom) / (walls.length + 1);
  const weight = Math.min(Math.max(room, 0.45), 1);
  pen.stroke(segments(true), MUTED, 0.9 * weight, [5, 3]);
  pen.stroke(segments(false), INK, Math.min(1.1 * weight, Math.max(2 * room, 0.15)));
  if (!stage && !scene.byAllocation && scene.allocations.length < MOST_OUTLINES * pen.camera.zoom) {
    const borders = scene.allocations.flatMap((shape) => shape.border);
    pen.stroke(borders, INK, 1 + weight);
  }
  pen.stroke([scene.frame], INK, 1.5);
}

/** An equilibrium on a tie is drawn boldly, unless a lit face beside it shows it anyway. */
function paintTies(pen, scene, lit, holds) {
  const points = shapes(scene.faces, 1).flat();
  const roomy = points.length < MOST_DOTS * pen.camera.zoom ** 2;
  if (roomy) pen.dots(points, 1.2, INK);
  const alone = lit.filter((face) => !face.cofacets.some(holds));
  pen.stroke(shapes(lit, 2), LIT, roomy ? 3 : 1);
  pen.stroke(shapes(alone, 2), LIT, 5);
  if (roomy) pen.dots(shapes(lit, 1).flat(), 3, LIT);
  pen.dots(shapes(alone, 1).flat(), 6, LIT, WHITE);
}

/** A ring around the lit faces, when together they are too small to notice. */
function paintHalo(pen, lit) {
  const corners = lit.flatMap((face) => face.corners);
  if (corners.length === 0) return;
  const middle = centre(corners);
  const radius = corners.reduce((r, p) => Math.max(r, distance(p, middle)), 0) * pen.camera.scale;
  if (radius < HALO) pen.dots([middle], radius + 14, "transparent", LIT, 2);
}

function paintSplits(pen, scene, stage) {
  if (stage.step === 0) return;
  pen.stroke(shapes([...stage.split], 2), SPLIT, 2.5);
  const wall = scene.walls[stage.step - 1];
  pen.stroke(wall.segments, INK, 3.5, wall.kind === "threshold" ? [9, 4] : []);
}

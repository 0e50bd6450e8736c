// The outlines of faces and of equilibria among the profiles, cut from the rows that Python sent.
// Whether a face holds an equilibrium is decided before, exactly.

import { Fraction } from "../core/fraction.js";
import { remembered } from "../core/scene.js";
import { axis, box, centre, cutBody, excess, opposite, sides, times } from "../drawing/convex.js";
import { doubles, weightsAt } from "./map.js";

const ORIGIN = [0, 0, 0];
const CEILINGS = [0, 1, 2].map((k) => [...times(axis(k, 3), -1), -1]);
const MARGIN = 1e-8;
const MOST_THIN_PIECES = 1500;

/** The part of a face in the unit square or cube. */
export const bodyOf = remembered((face, n) => {
  if (n === 2) return [face.corners];
  if (face.dimension === 0) return [[ORIGIN]];
  const far = face.corners.map((corner) => times(weightsAt(corner, 3), 4));
  const cone =
    far.length < 3 ? [[ORIGIN, ...far]] : [far, ...sides(far).map((s) => [ORIGIN, ...s])];
  return cutBody(cone, CEILINGS);
});

/** Allocation cells come with their equilibria at a few epsilons. This is the last within one. */
export function setWithin(scene, epsilon) {
  return scene.sets.findLast((set) => Fraction.parse(set.epsilon).compare(epsilon) <= 0);
}

/** Among very many faces, a tie's equilibria are left out if a face beside it has some. */
export const hasEveryTie = ({ scene, holds }) =>
  scene.faces.filter(holds).length < MOST_THIN_PIECES;

const piecesOf = remembered((holds, scene, epsilon) => {
  const lit = scene.faces.filter(holds);
  const atLeast = (body, point) => (body.length ? body : [[point]]);
  const optimum = (face) => doubles(scene.bestProfile(face));
  if (scene.byAllocation) {
    const pieces = (setWithin(scene, epsilon)?.pieces ?? []).map(({ face, halves, point }) => ({
      face: scene.faces[face],
      body: atLeast(cutBody(box(0, 1, scene.n), halves), point),
    }));
    return pieces.length ? pieces : lit.map((face) => ({ face, body: [[optimum(face)]] }));
  }
  const share = scene.share(epsilon);
  const halves = scene.rows.map((row) => scene.halfAt(row, share));
  const every = hasEveryTie({ scene, holds });
  const shows = (face) => every || !face.cofacets.some(holds);
  return lit.filter(shows).flatMap((face) => {
    const bodies = scene.hasBudgets
      ? withinBudgets(scene, face, halves)
      : [
          cutBody(
            bodyOf(face, scene.n),
            scene.families[face.family].map((k) => halves[k]),
          ),
        ];
    const found = bodies.filter((body) => body.length);
    return (found.length ? found : [[[optimum(face)]]]).map((body) => ({ face, body }));
  });
});

/**
 * Each deviation either gains at most epsilon, or is beyond the bidder's means, and then so are her
 * later ones. So the equilibria of a face fall into convex cases.
 */
function withinBudgets(scene, face, halves) {
  const narrowed = (half) => half.with(scene.n, half[scene.n] + MARGIN);
  let cases = [{ body: bodyOf(face, scene.n), escaped: [] }];
  for (const k of scene.families[face.family]) {
    const { kind, bidder, escape: way } = scene.rows[k];
    cases = cases.flatMap(({ body, escaped }) => {
      if (kind === "deviation" && escaped.includes(bidder)) return [{ body, escaped }];
      if (way === undefined) return [{ body: cutBody(body, [halves[k]]), escaped }];
      const beyond = scene.rows[way].strict ? narrowed(halves[way]) : halves[way];
      return [
        { body: cutBody(body, [halves[k], opposite(halves[way])]), escaped },
        { body: cutBody(body, [beyond]), escaped: [...escaped, bidder] },
      ];
    });
    cases = cases.filter(({ body }) => body.length);
  }
  // A case may touch only the boundary of the face, which belongs to other faces.
  const walls = face.rows.filter((k) => !scene.rows[k].equal).map((k) => halves[k]);
  const isInside = (body) => walls.every((half) => excess(half, centre(body.flat())) > MARGIN);
  return cases.map(({ body }) => body).filter(isInside);
}

/** The equilibria at the page's epsilon, in convex pieces, each with its `face` and `body`. */
export const equilibria = ({ holds, scene, epsilon }) => piecesOf(holds, scene, epsilon);

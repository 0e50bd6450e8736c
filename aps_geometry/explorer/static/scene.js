// What the package computed: the game, its walls and its faces, with their exact verdicts.

import { Fraction } from "./fraction.js";

export class Scene {
  constructor(data) {
    Object.assign(this, data);
    this.n = data.bidders.length;
    this.byAllocation = data.mode === "allocations";
    this.noun = this.byAllocation ? "cell" : "face";
    this.values = data.values.map((row) => row.map(Fraction.parse));
    const valuers = (j) => this.values.filter((row) => row[j].top).length;
    this.contested = this.items.flatMap((_, j) => (valuers(j) > 1 ? [j] : []));
    for (const face of this.faces) face.cofacets = [];
    for (const face of this.faces) {
      face.facets = face.facets.map((index) => this.faces[index]);
      for (const facet of face.facets) facet.cofacets.push(face);
    }
    this.best = this.faces[data.best];
  }

  /** The data is gzipped JSON in base 64. */
  static async unpack(text) {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length).map((_, k) => binary.charCodeAt(k));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return new Scene(await new Response(stream).json());
  }

  /** Faces are cones: a ray is a point of the triangle, but a segment of the square. */
  kind(dimension) {
    if (this.byAllocation) return "cell";
    return dimension === this.n ? "region" : ["origin", "ray", "wall"][dimension];
  }

  leastEpsilon(face) {
    return Fraction.parse(this.levels[face.level]);
  }

  /** A test for "holds an epsilon-equilibrium". `levels` lists the least epsilons in order. */
  holdsAt(epsilon) {
    let [low, high] = [0, this.levels.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (Fraction.parse(this.levels[middle]).compare(epsilon) < 0) low = middle + 1;
      else high = middle;
    }
    const met = low < this.levels.length && !Fraction.parse(this.levels[low]).compare(epsilon);
    return (face) => face.level < low || (met && face.level === low && face.attained);
  }

  bestProfile(face) {
    return face.alpha.map(Fraction.parse);
  }

  /** The face that holds a profile, exactly. */
  locate(alpha, winners) {
    if (this.byAllocation) {
      const code = winners.map((winner) => winner ?? ".").join("");
      return this.faces.find((face) => face.winners === code);
    }
    const signs = this.walls
      .map(({ a, b, ratio }) => "-0+"[alpha[a].compare(Fraction.parse(ratio).times(alpha[b])) + 1])
      .join("");
    const silent = String(alpha.flatMap((x, i) => (x.top ? [] : [i])));
    return this.faces.find((face) => face.signs === signs && String(face.silent) === silent);
  }
}

/** The neighbours in the cell graph. Allocation cells list each other as facets. */
export const neighbours = (face) => [...new Set([...face.facets, ...face.cofacets])];

// What the package computed for a game: its walls and its faces, with their exact verdicts.

import { BIDDERS, mixed, tinted, WASH } from "../core/colours.js";
import { Fraction, ONE } from "../core/fraction.js";
import { Scene } from "../core/scene.js";
import { layOut } from "./map.js";

const TINT = 0.4;
const SHADE = 0.13;

export class GameScene extends Scene {
  kind = "game";
  #colours = new Map();

  constructor(data) {
    super(data);
    this.n = data.bidders.length;
    this.byAllocation = data.mode === "allocations";
    this.linkedViews = ["map", "graph", "utility", "least"];
    this.views = ["map", "cube", "lp", "graph", "utility", "least"].filter(
      (view) => (view !== "cube" || this.n === 3) && (view !== "lp" || !this.byAllocation),
    );
    this.budgets = data.budgets.map((text) => text && Fraction.parse(text));
    this.hasBudgets = this.budgets.some(Boolean);
    this.values = data.values.map((row) => row.map(Fraction.parse));
    this.unit = Fraction.parse(data.unit);
    const valuers = (j) => this.values.filter((row) => row[j].top).length;
    this.contested = this.items.flatMap((_, j) => (valuers(j) > 1 ? [j] : []));
    this.best = this.faces[data.best];
    layOut(this);
  }

  /** Faces are cones: a ray is a point of the triangle, but a segment of the square. */
  kindOf(dimension) {
    if (this.byAllocation) return "cell";
    return dimension === this.n ? "region" : ["origin", "ray", "wall"][dimension];
  }

  /** Whether the face has a profile at which nobody overspends. If not, no epsilon is enough. */
  isAffordable(face) {
    return face.level < this.levels.length;
  }

  leastEpsilon(face) {
    return this.isAffordable(face) ? Fraction.parse(this.levels[face.level]) : this.unit;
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
    const key = `${signs}/${alpha.flatMap((x, i) => (x.top ? [] : [i]))}`;
    return this.faces.find((face) => face.key === key);
  }

  /**
   * The rows of a face's LP, deviations first. Each has its `letter`, and a `demand` if it is in
   * the conflict. With budgets, it is the LP of the face's best case.
   */
  program(face) {
    const indices = [...(face.bestCase ?? this.families[face.family] ?? []), ...face.rows];
    const letter = (k) => (indices.length > 26 ? `${k + 1}` : String.fromCharCode(65 + k));
    return indices.map((k, place) => ({
      ...this.rows[k],
      letter: letter(place),
      demand: face.conflict?.find((demand) => demand.place === place),
    }));
  }

  /** An amount of value, as a share of the most that anyone could gain. */
  share(amount) {
    return (amount.compare(this.unit) < 0 ? amount.over(this.unit) : ONE).toDouble();
  }

  /** A row's half for drawing, where epsilon has that share. */
  halfAt({ half }, share) {
    return [...half.slice(0, this.n), half[this.n] - share * half[this.n + 1]];
  }

  /** The mean of the colours of those who win the contested items, diluted with white. */
  colourOf({ winners }) {
    if (!this.#colours.has(winners)) {
      const fills = this.contested.map((j) => BIDDERS[winners[j]]);
      // Among many items, one that changes hands barely moves the mean, but it changes this sum.
      const total = this.contested.reduce((sum, j) => sum + Number(winners[j]), 0);
      const shade = fills.length > 3 ? (total % 3) - 1 : 0;
      this.#colours.set(winners, fills.length ? tinted(mixed(fills), TINT + SHADE * shade) : WASH);
    }
    return this.#colours.get(winners);
  }
}

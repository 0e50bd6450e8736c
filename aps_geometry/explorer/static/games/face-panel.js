// Everything about a game's face: its verdict, its allocation, its LP and what it fixes.

import {
  alphaName,
  button,
  counted,
  dot,
  element,
  hint,
  joined,
  listed,
  paragraph,
  tile,
} from "../core/dom.js";
import { equation, longText, ZERO } from "../core/fraction.js";
import { magnify } from "../drawing/input.js";
import {
  entries,
  entry,
  folded,
  mountFace,
  neighbourSection,
  section,
  signSection,
} from "../panels/face.js";
import { conflictSection, rowBadge } from "./conflict.js";

const MOST_TIES = 4;

export function mountGameFace(app) {
  const { store, actions } = app;
  mountFace(app, "game", ["holds", "learnt"], (scene, face) => {
    const whole = !scene.byAllocation;
    return [
      element("h2", {}, `${whole ? "Face" : "Allocation cell"} ${face.number}`),
      element("span", { className: "hint" }, whole ? describeKind(scene, face) : ""),
      verdict(scene, face, store),
      whyNotLess(scene, face, store),
      section("allocation", "Allocation", allocationList(scene, face)),
      element(
        "div",
        { className: "buttons" },
        button("Put the profile here", () => actions.choose(face), { id: "visit" }),
        button("Zoom to it", () => magnify(app, face), { id: "magnify" }),
      ),
      section("lp", whole ? "Linear program" : "Inequalities", program(scene, face)),
      neighbourSection(app, face, store.holds),
      whole ? section("ties", "Ties", ties(scene, face)) : [],
      whole ? section("orders", "Threshold orders, cheapest item first", orders(scene, face)) : [],
      whole ? signSection(scene, face) : [],
    ];
  });
}

function describeKind(scene, face) {
  const kind = scene.kindOf(face.dimension);
  if (kind === "origin") return "the origin, where every bid is zero";
  return `a ${kind}, of dimension ${face.dimension}`;
}

function verdict(scene, face, { holds, epsilon }) {
  const least = scene.leastEpsilon(face);
  const alpha = scene.bestProfile(face);
  const at = `at ${equation("ε", epsilon)}`;
  let answer = `No equilibrium here ${at}`;
  if (scene.holdsAt(ZERO)(face)) answer = "Holds an exact equilibrium";
  else if (holds(face)) answer = `No exact equilibrium here, but an ε-equilibrium ${at}`;
  const how = face.attained ? "attained at" : "not attained, but neared by";
  const details = [
    paragraph(`Its least ε is ${longText(least)}, ${how} ${equation("α", ...alpha)}.`),
    folded("Exact fractions", () => [entry(`ε = ${least}`), entry(`α = (${alpha.join(", ")})`)]),
  ];
  return element(
    "div",
    { id: "verdict", className: `verdict ${holds(face) ? "holder" : ""}` },
    element("strong", {}, answer),
    scene.isAffordable(face) ? details : [],
  );
}

/** The rows that conflict come first, since they are the reason for the verdict. */
function whyNotLess(scene, face, store) {
  if (scene.byAllocation || scene.holdsAt(ZERO)(face)) return [];
  return section("conflict", "The rows that conflict", conflictSection(scene, face, store));
}

function ties(scene, face) {
  const silent = face.silent.map((i) =>
    entry(`${alphaName(i)} = 0`, `${scene.bidders[i]} bids zero`),
  );
  const walls = scene.walls.filter((_, k) => face.signs[k] === "0");
  const describe = (wall) => entry(wall.equation, wall.meanings.join("; "));
  // Where two bidders bid zero, every hyperplane between them holds for that reason alone.
  const shown = walls.filter(({ a }) => !face.silent.includes(a)).slice(0, MOST_TIES);
  const rest = walls.filter((wall) => !shown.includes(wall));
  const more = folded(`${counted(rest.length, "more hyperplane")}`, () => rest.map(describe));
  if (silent.length + walls.length)
    return [entries([...silent, ...shown.map(describe)]), rest.length ? more : []];
  const level = face.orders.some((k) => scene.orders[k].some((group) => group.length > 1));
  if (!level) return "None: every comparison is strict here.";
  return "It lies on no hyperplane. The equal thresholds below are equal throughout the region.";
}

export function allocationList(scene, face) {
  const won = (winner) =>
    scene.items.flatMap((name, j) =>
      face.winners[j] === `${winner}` ? [[tile(j, winner), name]] : [],
    );
  const lines = scene.bidders.map((name, i) =>
    entry([dot(i), `${name} wins `, listed(won(i), 12)]),
  );
  return [entries(lines), won(".").length ? hint("Nobody values ", listed(won("."), 4)) : []];
}

/** An order is a list of groups of items, and the items of a group have equal thresholds. */
function orders(scene, face) {
  const text = (order) => {
    const steps = order.flatMap((tied) => tied.map((j, k) => [j, k + 1 < tied.length ? "=" : "<"]));
    const names = steps.map(
      ([j, sign], k) => scene.items[j] + (k + 1 < steps.length ? ` ${sign}` : ""),
    );
    return names.length ? joined(names, "") : "no item";
  };
  const runnersUp = () =>
    scene.items.map((item, j) => entry(`${item}: ${scene.bidders[face.runnersUp[j]] ?? "nobody"}`));
  return [
    entries(face.orders.map((k, i) => entry([dot(i), text(scene.orders[k])]))),
    folded("Runners-up", runnersUp),
  ];
}

function program(scene, face) {
  const rows = scene.program(face);
  const line = (row) => {
    const text = element("span", { title: row.exact ?? "" }, row.text);
    const className = row.demand ? "row conflicts" : "row";
    return Object.assign(entry([rowBadge(row), text], row.label), { className });
  };
  const rounded = rows.filter((row) => row.exact);
  const inFull = () => rounded.map((row) => entry([rowBadge(row), row.exact]));
  let meaning = "Its ε-equilibria are the α in [0, 1] that satisfy these rows.";
  if (scene.byAllocation) meaning = "The allocation occurs just where these hold.";
  else if (rows.some((row) => row.kind === "unaffordable" || row.escape !== undefined)) {
    meaning = "Budgets split it into cases, by which deviations are affordable. This is the best.";
  }
  return [
    hint(meaning),
    entries(rows.map(line)),
    rounded.length ? folded("The rounded rows, exactly", inFull) : [],
  ];
}

// Everything about the face under the pointer, or else about the chosen one.

import { alphaName, byId, chip, counted, element, hint, joined, listed } from "./dom.js";
import { equation, longText } from "./fraction.js";
import { neighbours } from "./scene.js";

const MOST_NEIGHBOURS = 40;
const MOST_TIES = 4;

export function mountFacePanel(scene, store, actions) {
  const panel = byId("face");
  store.watch(["chosen", "hovered", "holds"], () => {
    const face = store.hovered ?? store.chosen;
    const walking = panel.contains(document.activeElement);
    panel.replaceChildren(
      element("h2", {}, `${scene.byAllocation ? "Allocation cell" : "Face"} ${face.number}`),
      hint(scene.byAllocation ? "" : `Dimension ${face.dimension}: ${describeKind(scene, face)}.`),
      verdict(scene, face, store),
      element(
        "div",
        { className: "buttons" },
        element(
          "button",
          { id: "visit", onclick: () => actions.visit(face) },
          "Put the profile here",
        ),
        element("button", { id: "magnify", onclick: () => actions.magnify(face) }, "Zoom to it"),
      ),
      ...(scene.byAllocation ? [] : section("ties", "Ties", ties(scene, face))),
      ...section("allocation", "Allocation", allocation(scene, face)),
      ...section("orders", "Threshold orders, cheapest item first", orders(scene, face)),
      ...section("neighbours", "Neighbours in the cell graph", links(scene, face, store, actions)),
      ...(scene.byAllocation ? [] : section("signs", "Signs", signs(scene, face))),
      ...section(
        "lp",
        scene.byAllocation ? "Inequalities" : "Linear program",
        program(scene, face),
      ),
    );
    if (walking) panel.querySelector("#neighbours button")?.focus({ preventScroll: true });
  });
}

function section(id, title, content) {
  return [element("h3", {}, title), element("div", { id }, content)];
}

const entries = (items) => element("ul", { className: "entries" }, items);
const entry = (main, note) =>
  element("li", {}, main, note ? element("span", { className: "hint" }, note) : []);

const unfolded = new Set();

/** A list that is built only when it is opened, and then stays open from face to face. */
function folded(title, build) {
  const details = element("details", {}, element("summary", {}, title));
  const fill = () => details.children.length > 1 || details.append(entries(build()));
  details.open = unfolded.has(title);
  if (details.open) fill();
  details.ontoggle = () => {
    if (!details.open) return unfolded.delete(title);
    unfolded.add(title);
    fill();
  };
  return details;
}

function describeKind(scene, face) {
  const kind = scene.kind(face.dimension);
  if (kind === "origin") return "the origin, where every bid is zero";
  const drawn = kind === "wall" ? "a segment" : "a point";
  return scene.n === 3 && kind !== "region" ? `a ${kind}, drawn as ${drawn}` : `a ${kind}`;
}

function verdict(scene, face, { holds, epsilon }) {
  const answer = holds(face) ? "Holds an equilibrium" : "No equilibrium here";
  const [least, alpha] = [scene.leastEpsilon(face), scene.bestProfile(face)];
  const how = face.attained ? "attained at" : "not attained, but neared by";
  return element(
    "div",
    { id: "verdict", className: `verdict ${holds(face) ? "holds" : ""}` },
    element("strong", {}, `${answer} at ${equation("ε", epsilon)}`),
    element("p", {}, `Its least ε is ${longText(least)}, ${how} ${equation("α", ...alpha)}.`),
    folded("Exact fractions", () => [entry(`ε = ${least}`), entry(`α = (${alpha.join(", ")})`)]),
  );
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
  if (silent.length + walls.length === 0) return "None: every comparison is strict here.";
  const more = folded(`${counted(rest.length, "more hyperplane")}`, () => rest.map(describe));
  return [entries([...silent, ...shown.map(describe)]), rest.length ? more : []];
}

function allocation(scene, face) {
  const won = (winner) => scene.items.filter((_, j) => face.winners[j] === `${winner}`);
  const lines = scene.bidders.map((name, i) =>
    entry([chip(i), `${name} wins `, listed(won(i), 12)]),
  );
  const runnersUp = () =>
    scene.items.map((item, j) => entry(`${item}: ${scene.bidders[face.runnersUp[j]] ?? "nobody"}`));
  return [
    entries(lines),
    won(".").length ? hint("Nobody values ", listed(won("."), 4)) : [],
    scene.byAllocation ? [] : folded("Runners-up", runnersUp),
  ];
}

/** An order is a list of groups of items, and the items of a group have equal thresholds. */
function orders(scene, face) {
  if (scene.byAllocation) return hint("They vary within an allocation cell.");
  const text = (order) => {
    const steps = order.flatMap((tied) => tied.map((j, k) => [j, k + 1 < tied.length ? "=" : "<"]));
    const names = steps.map(
      ([j, sign], k) => scene.items[j] + (k + 1 < steps.length ? ` ${sign}` : ""),
    );
    return names.length ? joined(names, "") : "no item";
  };
  return entries(face.orders.map((k, i) => entry([chip(i), text(scene.orders[k])])));
}

function links(scene, face, store, actions) {
  const button = (other) =>
    element(
      "button",
      { onclick: () => actions.choose(other), className: store.holds(other) ? "holds" : "" },
      `${scene.kind(other.dimension)} ${other.number}`,
    );
  const all = neighbours(face);
  const rest = () => all.slice(MOST_NEIGHBOURS).map((other) => entry(button(other)));
  return [
    element("div", { className: "buttons" }, all.slice(0, MOST_NEIGHBOURS).map(button)),
    all.length > MOST_NEIGHBOURS ? folded(`${all.length - MOST_NEIGHBOURS} more`, rest) : [],
    hint("Walk with the arrow keys, or with Tab and Enter."),
  ];
}

function signs(scene, face) {
  if (scene.walls.length === 0) return "This game has no hyperplanes.";
  const relation = (k) => ({ "-": "<", 0: "=", "+": ">" })[face.signs[k]];
  const each = () => scene.walls.map((wall, k) => entry(wall.equation.replace("=", relation(k))));
  return [
    element("p", { className: "signs" }, face.signs.replaceAll("-", "−")),
    folded("Hyperplane by hyperplane", each),
  ];
}

function program(scene, face) {
  const rows = face.rows.map((k) => entry(...scene.rows[k]));
  const note = scene.byAllocation
    ? "The allocation occurs just where these hold."
    : "The equilibria in this face are the α in [0, 1] that satisfy these rows.";
  return [hint(note), entries(rows)];
}

// An arrangement's counts, and what there is to say of one of its faces.

import { button, byId, element, fill, hint, inWords } from "../core/dom.js";
import { magnify } from "../drawing/input.js";
import {
  entries,
  entry,
  mountFace,
  neighbourSection,
  section,
  signSection,
} from "../panels/face.js";

const MOST_ROWS = 12;
const LONGEST_POINT = 60;

export function mountArrangementPanels(app) {
  const { store } = app;
  store.watchIn("arrangement", ["stage"], (scene) =>
    fill(byId("counts"), counts(scene, store.stage)),
  );
  mountFace(app, "arrangement", [], (scene, face) => [
    element("h2", {}, `Face ${face.number}`),
    element("span", { className: "hint" }, describeKind(scene, face)),
    scene.bodyOf(face).length ? [] : hint("It lies outside the picture."),
    element(
      "div",
      { className: "buttons" },
      button("Zoom to it", () => magnify(app, face), { id: "magnify" }),
    ),
    signSection(scene, face),
    section(
      "point",
      face.dimension + scene.hidden ? "A point inside" : "Its point",
      point(scene, face),
    ),
    rowsWhere("on", "It lies on", scene, (k) => face.signs[k] === "0" && "="),
    rowsWhere("bounds", "It is bounded by", scene, (k) => {
      const bounds = face.facets.some((facet) => facet.signs[k] !== face.signs[k]);
      return bounds && (face.signs[k] === "+" ? ">" : "<");
    }),
    section("flat", "The flat that it spans", flat(scene, face)),
    neighbourSection(app, face),
  ]);
}

function counts(scene, stage) {
  const dimensions = stage?.dimensions ?? scene.faces.map((face) => face.dimension);
  const fVector = Array.from({ length: scene.hidden + scene.dimension + 1 }, () => 0);
  for (const dimension of dimensions) fVector[scene.hidden + dimension] += 1;
  const bounded = scene.regions.filter((face) => face.bounded).length;
  const kind = scene.hidden ? "relatively bounded" : "bounded";
  const line = (id, name, value) => [element("dt", {}, name), element("dd", { id }, value)];
  return [
    element("h2", {}, stage ? `Counts after step ${stage.step}` : "Counts"),
    element(
      "dl",
      {},
      line("f-vector", "f-vector", `(${fVector.join(", ")})`),
      line("polynomial", "χ(t)", scene.polynomials.at(stage?.step ?? -1)),
      line("regions", "regions", `${fVector.at(-1)}${stage ? "" : `, ${bounded} ${kind}`}`),
    ),
  ];
}

function describeKind(scene, face) {
  const kind = scene.kindOf(face.dimension);
  const extent = face.bounded ? "a bounded" : "an unbounded";
  const name = face.dimension ? `${extent} ${kind}` : "a vertex";
  return `${name}${scene.hidden ? " in the picture" : ""}, of dimension ${face.dimension + scene.hidden}`;
}

function flat(scene, face) {
  const { rows, mobius } = scene.flats[face.flat];
  const numbers = inWords(rows.map((k) => k + 1));
  const names = ["The whole space", `Hyperplane ${numbers}`, `Where ${numbers} meet`];
  return `${names[Math.min(rows.length, 2)]}, with μ = ${mobius}.`.replace("-", "−");
}

function point(scene, face) {
  const text = `(${face.point.join(", ")})`.replaceAll("-", "−");
  const className = text.length > LONGEST_POINT ? "hint" : "";
  return element("span", { className }, `(${scene.variables.join(", ")}) = ${text}`);
}

/** The rows for which `relationOf` gives a symbol, written with that symbol. */
function rowsWhere(id, title, scene, relationOf) {
  const rows = scene.walls.flatMap(({ equation, half }, k) => {
    const relation = half && relationOf(k);
    const badge = relation && element("span", { className: "badge" }, `${k + 1}`);
    return relation ? [entry([badge, equation.replace(" = ", ` ${relation} `)])] : [];
  });
  const more = rows.length > MOST_ROWS ? hint(`and ${rows.length - MOST_ROWS} more`) : [];
  return rows.length ? section(id, title, [entries(rows.slice(0, MOST_ROWS)), more]) : [];
}

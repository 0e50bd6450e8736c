// The few rows of a face's LP that cannot all hold, in words and solved for one multiplier.

import { coloured, element, hint, paragraph } from "../core/dom.js";
import { entries, entry } from "../panels/face.js";

export function rowBadge({ letter, bidder }) {
  const badge = element("span", { className: "badge" }, letter);
  return bidder === undefined ? badge : coloured(badge, bidder);
}

/** Why the face holds no equilibrium at an epsilon below its least. */
export function conflictSection(scene, face, { epsilon, holds }) {
  if (!scene.isAffordable(face)) return paragraph("Everywhere here, somebody is over her budget.");
  if (scene.byAllocation) return [];
  if (face.conflict === null) return hint("Finding the rows that conflict…");
  const rows = scene.program(face).filter((row) => row.demand);
  const these = { 1: "this row", 2: "both of these rows" }[rows.length] ?? "all of these rows";
  const start = holds(face) ? `${face.attained ? "Below" : "Up to"} its least ε, no` : "No";
  return [
    paragraph(`${start} multipliers from 0 to 1 meet ${these}:`),
    demandList(rows, epsilon.top !== 0n),
    face.bestCase
      ? hint("This is the best case of what is affordable. No other comes nearer.")
      : [],
  ];
}

function demandList(rows, withEpsilon) {
  const line = (row) => {
    const { reason, solved, solvedAtZero } = row.demand;
    const yields = withEpsilon && row.kind === "deviation";
    const words = yields ? reason.replace(" must not gain by ", " gains at most ε by ") : reason;
    const formula = element("span", { className: "formula" }, withEpsilon ? solved : solvedAtZero);
    return Object.assign(entry([rowBadge(row), `${words}: `, formula]), { className: "row" });
  };
  return element("div", { className: "conflict" }, entries(rows.map(line)));
}

// The rules in three sentences, with which the guided run and the help begin.

import { element, paragraph, term } from "../core/dom.js";

export function rulesOf(scene) {
  const sentences = scene.kind === "game" ? GAME() : ARRANGEMENT();
  const items = sentences.map((parts) => element("li", {}, parts));
  const budgets =
    "Here bidders have budgets too. Nobody may spend more than hers, " +
    "and only a change that she can afford counts.";
  return [element("ol", { className: "rules" }, items), scene.hasBudgets ? paragraph(budgets) : []];
}

const GAME = () => [
  [
    "Each bidder picks one ",
    term("multiplier"),
    " α from 0 to 1, and bids α times her value on every item.",
  ],
  ["The highest bidder wins an item and pays her bid, and a tie goes to the earlier bidder."],
  [
    "In an ",
    term("equilibrium"),
    ", nobody can raise her ",
    term("utility"),
    ", the value that she wins less what she pays, by changing only her own multiplier.",
  ],
];

const ARRANGEMENT = () => [
  [
    "A ",
    term("hyperplane"),
    " is where one linear equation holds: a line in the plane, or a plane in space.",
  ],
  ["A point has a ", term("sign"), " for each: + on one side, − on the other, and 0 on it."],
  [
    "Points with the same signs form a ",
    term("face"),
    ", and a face that lies on no hyperplane is a ",
    term("region"),
    ".",
  ],
];

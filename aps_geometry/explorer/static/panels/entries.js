// The table of values, or the list of equations. On a live page they are boxes to type in.

import { button, byId, coloured, counted, dot, element, fill, hint, tile } from "../core/dom.js";
import { exactText, shortText } from "../core/fraction.js";
import {
  addBidder,
  addItem,
  entryIn,
  typed,
  withoutBidder,
  withoutItem,
  withoutRow,
} from "../live/edits.js";

const MOST_SHOWN = 200;
/** The letters that fit a box beside the values. For a word, that is by the number of bidders. */
const LONGEST_NAME = 9;
const LONGEST_WORD = { 2: 7, 3: 6 };

export function mountEntries({ store, editor }) {
  const node = byId("entries");
  if (!editor) {
    fill(
      node,
      store.scene.kind === "game" ? savedValues(store.scene) : savedEquations(store.scene),
    );
    if (store.scene.items) stackIfLong(store.scene);
    return;
  }
  let shape = null;
  store.watch(["draft", "faults"], () => {
    const { draft, faults } = store;
    // The boxes are kept if they can be, and with them the focus and any text not yet entered.
    const needed = `${[draft.equations?.length, draft.bidders?.length, draft.items?.length, draft.variables]}`;
    if (needed !== shape) {
      const focused = document.activeElement?.id;
      for (const box of node.querySelectorAll("input, textarea")) box.onchange = null;
      fill(node, draft.equations ? equationBoxes(store, editor) : valueBoxes(store, editor));
      if (focused) byId(focused)?.focus();
    }
    shape = needed;
    for (const box of node.querySelectorAll("input, textarea")) {
      const text = entryIn(draft, box.id);
      if (box.entered !== text) box.value = text;
      Object.assign(box, {
        entered: text,
        ariaInvalid: `${box.id in faults}`,
        title: faults[box.id] ?? text,
      });
    }
    if (draft.items) stackIfLong(draft);
    fitBoxes();
  });
  new ResizeObserver(fitBoxes).observe(byId("editing"));
}

/** A name may wrap between its words, but not within one. */
function stackIfLong({ bidders, items }) {
  const longestWord = (name) => Math.max(...name.split(" ").map((word) => word.length));
  const isLong = [...bidders, ...items].some(
    (name) => name.length > LONGEST_NAME || longestWord(name) > LONGEST_WORD[bidders.length],
  );
  byId("values").classList.toggle("stacked", isLong);
}

/** The box of a name or an equation grows until all of it shows. */
function fitBoxes() {
  const boxes = [...byId("entries").querySelectorAll("textarea")];
  for (const box of boxes) box.style.height = "0";
  const heights = boxes.map((box) => box.scrollHeight + 2);
  for (const [k, box] of boxes.entries()) box.style.height = `${heights[k]}px`;
}

/** Items run down the page, since there may be many. */
function valueTable(heads, rows) {
  const cells = (tag, contents) => contents.map((content) => element(tag, {}, content));
  const line = ([name, ...values]) =>
    element("tr", {}, cells("th", [name]), cells("td", values).map(coloured));
  const head = element("thead", {}, element("tr", {}, cells("th", heads)));
  const table = element("table", { id: "values" }, head, element("tbody", {}, rows.map(line)));
  return [element("h2", {}, "Values"), element("div", { className: "scrolls" }, table)];
}

function savedValues({ bidders, items, values, budgets, hasBudgets }) {
  const value = (x) => (x ? element("span", { title: exactText(x) }, shortText(x)) : "none");
  const heads = bidders.map((name, i) => [dot(i), name]);
  const rows = items
    .slice(0, MOST_SHOWN)
    .map((name, j) => [[tile(j, null), name], ...values.map((row) => value(row[j]))]);
  if (hasBudgets) rows.push(["budget", ...budgets.map(value)]);
  const more = items.length - MOST_SHOWN;
  return [
    valueTable(["", ...heads], rows),
    more > 0 ? hint(`and ${counted(more, "more item")}`) : [],
  ];
}

function equationList(rows) {
  const line = (row, k) =>
    element("li", {}, element("span", { className: "badge" }, `${k + 1}`), row);
  return [element("h2", {}, "Hyperplanes"), element("ol", { id: "equations" }, rows.map(line))];
}

const savedEquations = ({ walls }) => equationList(walls.map((wall) => wall.equation));

function controls(store, editor) {
  const change = (edit, ...rest) => editor.change(edit(store.draft, ...rest));
  return {
    box(id, ariaLabel, properties = {}) {
      const wraps = !/^(value|budget)-/.test(id);
      const box = element(wraps ? "textarea" : "input", {
        ...(wraps ? { rows: 1 } : { type: "text" }),
        id,
        ariaLabel,
        spellcheck: false,
        autocomplete: "off",
        autocapitalize: "off",
        ...properties,
      });
      box.onchange = () => box.value !== box.entered && change(typed, id, box.value);
      box.onkeydown = (event) => {
        if (!wraps || event.key !== "Enter") return;
        event.preventDefault();
        box.onchange();
      };
      return box;
    },
    remove: (what, edit, k, disabled = false) =>
      button("×", () => change(edit, k), {
        className: "remove",
        ariaLabel: `Remove ${what}`,
        title: `Remove ${what}`,
        disabled,
      }),
    add: (what, edit, properties = {}) =>
      button(`Add ${what}`, () => change(edit), {
        id: `add-${what.split(" ").at(-1)}`,
        ...properties,
      }),
  };
}

function valueBoxes(store, editor) {
  const { box, remove, add } = controls(store, editor);
  const { bidders, items } = store.draft;
  const line = (...parts) => element("span", { className: "line" }, parts);
  const heads = bidders.map((_, i) => [
    line(dot(i), remove(`bidder ${i + 1}`, withoutBidder, i, bidders.length <= 2)),
    box(`bidder-${i}`, `Name of bidder ${i + 1}`),
  ]);
  const rows = items.map((_, j) => [
    line(
      remove(`item ${j + 1}`, withoutItem, j, items.length <= 1),
      tile(j, null),
      box(`item-${j}`, `Name of item ${j + 1}`),
    ),
    ...bidders.map((_, i) => box(`value-${i}-${j}`, `Value of bidder ${i + 1} for item ${j + 1}`)),
  ]);
  const budgets = bidders.map((_, i) =>
    box(`budget-${i}`, `Budget of bidder ${i + 1}`, { placeholder: "none" }),
  );
  const full = bidders.length >= 3 && {
    disabled: true,
    title: "A picture has room for three bidders",
  };
  return [
    valueTable(["", ...heads], [...rows, ["budget", ...budgets]]),
    element(
      "div",
      { className: "buttons" },
      add("an item", addItem),
      add("a bidder", addBidder, full),
    ),
    hint(
      "Type a value and press Enter, or drag a line on which bids tie. You can also paste a table.",
    ),
  ];
}

function equationBoxes(store, editor) {
  const { box, remove } = controls(store, editor);
  const { equations, variables } = store.draft;
  const rows = equations.map((_, k) => [
    box(`row-${k}`, `Hyperplane ${k + 1}`),
    remove(`hyperplane ${k + 1}`, withoutRow, k),
  ]);
  const fresh = box("row-new", "A new hyperplane", {
    placeholder: `add one, such as ${variables.slice(0, 2).join(" + 2 ")} = 1`,
  });
  const advice =
    "Drag a line, a plane by its number, or with Turn a circle. It snaps to vertices. " +
    "A family, such as braid 4, replaces them all.";
  return [equationList([...rows, fresh]), hint(advice)];
}

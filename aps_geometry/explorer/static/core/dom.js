// Building blocks for the panels. Names only ever become text nodes, never markup.

import { BIDDERS, FAINT, forDark, INK, ON_BIDDERS } from "./colours.js";
import { exactText, shortText } from "./fraction.js";

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat(Infinity));
  return node;
}

export const fill = (node, ...children) => node.replaceChildren(...children.flat(Infinity));
export const paragraph = (...children) => element("p", {}, children);
export const term = (text) => element("em", {}, text);
export const option = (value, text) => element("option", { value }, text);
export const hint = (...children) => element("p", { className: "hint" }, children);

export const button = (text, onclick, properties = {}) =>
  element("button", { type: "button", onclick, ...properties }, text);

/** A row of buttons, of which one is pressed. `options` has pairs of a name and a text. */
export function choices(node, options, current, pick) {
  const focused = node.contains(document.activeElement);
  const choice = ([name, text]) =>
    button(text, () => pick(name), { name, ariaPressed: `${name === current}` });
  fill(node, options.map(choice));
  if (focused) node.querySelector("[aria-pressed=true]")?.focus({ preventScroll: true });
}

export function coloured(node, bidder) {
  const both = (colour) => `light-dark(${colour}, ${forDark(colour)})`;
  node.style.setProperty("--colour", both(BIDDERS[bidder] ?? FAINT));
  node.style.setProperty("--on-colour", both(ON_BIDDERS[bidder] ?? INK));
  return node;
}

/** A bidder is a dot in her colour. */
export const dot = (bidder) => coloured(element("span", { className: "dot" }), bidder);

/** An item is a tile with its number, in the colour of its winner. */
export const tile = (item, winner) =>
  coloured(element("span", { className: "tile" }, `${item + 1}`), winner);

export const alphaName = (bidder) => `α${"₁₂₃"[bidder]}`;

export function counted(count, noun) {
  const plural = noun === "vertex" ? "vertices" : `${noun}s`;
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

/** A long name is cut in the middle, since names often differ only at their ends. */
export function shortened(name, most) {
  const letters = [...name];
  if (letters.length <= most) return name;
  const tail = Math.max(Math.floor(most / 3), 1);
  return `${letters.slice(0, most - tail - 1).join("")}…${letters.slice(-tail).join("")}`;
}

/** "a, b and c". */
export function inWords(parts) {
  return parts.length > 1 ? `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}` : parts.join("");
}

/** A menu that acts on a choice, and then shows its title again. */
export function onPick(menu, act) {
  menu.onchange = () => {
    const { value } = menu;
    menu.value = "";
    act(value);
  };
}

/** Names with a separator between them. A line breaks inside a name only if it must. */
export function joined(names, separator) {
  return names.flatMap((name, k) => [
    k ? " " : "",
    element("span", { className: "name" }, name, k + 1 < names.length ? separator : ""),
  ]);
}

export function listed(names, most) {
  if (names.length <= most) return names.length ? joined(names, ",") : ["nothing"];
  return [...joined(names.slice(0, most - 1), ","), ` and ${names.length - most + 1} more`];
}

/** Shows a number in a text box, rounded if need be, with its exact value as the tooltip. */
export function showNumber(box, number, text = shortText(number)) {
  Object.assign(box, { value: text, title: exactText(number), ariaInvalid: "false" });
  box.setCustomValidity("");
}

/** Marks what was typed as wrong, and says what is expected. */
export function refuse(box, expected) {
  box.ariaInvalid = "true";
  box.setCustomValidity(expected);
  box.reportValidity();
}

export function download(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

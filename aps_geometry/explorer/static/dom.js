// Building blocks for the panels. Names only ever become text nodes, never markup.

import { exactText, shortText } from "./fraction.js";

/** Okabe and Ito's blue, orange and green, each with a colour for text on it. */
export const BIDDER_COLOURS = [
  { fill: "#0072b2", text: "#ffffff" },
  { fill: "#e69f00", text: "#22262b" },
  { fill: "#009e73", text: "#ffffff" },
];

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat(3));
  return node;
}

export const hint = (...children) => element("p", { className: "hint" }, children);

export function coloured(node, bidder) {
  node.style.setProperty("--colour", BIDDER_COLOURS[bidder].fill);
  node.style.setProperty("--on-colour", BIDDER_COLOURS[bidder].text);
  return node;
}

/** A bidder's number on her colour. */
export function chip(bidder) {
  return coloured(element("span", { className: "chip" }, `${bidder + 1}`), bidder);
}

export const alphaName = (bidder) => `α${"₁₂₃"[bidder]}`;

export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Names with a separator between them. A line breaks inside a name only if it must. */
export function joined(names, separator) {
  return names.flatMap((name, k) => {
    const text = k + 1 < names.length ? `${name}${separator}` : name;
    return [k ? " " : "", element("span", { className: "name" }, text)];
  });
}

export function listed(names, most) {
  if (names.length <= most) return names.length ? joined(names, ",") : ["nothing"];
  return [...joined(names.slice(0, most - 1), ","), ` and ${names.length - most + 1} more`];
}

/** Shows a number in a text box, rounded if need be, with its exact value as the tooltip. */
export function showNumber(box, number) {
  Object.assign(box, { value: shortText(number), title: exactText(number), ariaInvalid: "false" });
  box.setCustomValidity("");
}

/** Marks what was typed as wrong, and says what is expected. */
export function refuse(box, expected) {
  box.ariaInvalid = "true";
  box.setCustomValidity(expected);
  box.reportValidity();
}

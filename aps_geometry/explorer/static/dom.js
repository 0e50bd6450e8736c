// Building blocks for the panels. Names only ever become text nodes, never markup.

/** Okabe and Ito's blue, orange and green, each with a colour for text on it. */
export const BIDDER_COLOURS = [
  { fill: "#0072b2", text: "#ffffff" },
  { fill: "#e69f00", text: "#22262b" },
  { fill: "#009e73", text: "#ffffff" },
];

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat(2));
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

export function listed(names, most) {
  if (names.length <= most) return names.join(", ") || "nothing";
  return `${names.slice(0, most - 1).join(", ")} and ${names.length - most + 1} more`;
}

/** Shows a text in a box, or marks what was typed as wrong and says what is expected. */
export function setBox(box, text, problem = "") {
  box.value = text;
  box.ariaInvalid = String(problem !== "");
  box.setCustomValidity(problem);
  if (problem) box.reportValidity();
}

// The colours of aps_geometry.plot, each with one meaning.

export const INK = "#22262b";
export const MUTED = "#5b616b";
/** It stays black on a dark page. */
const BLACK = "#000000";
export const FAINT = "#c4c8ce";
export const WASH = "#f1f2f4";
export const WHITE = "#ffffff";
/** The equilibria themselves, and nothing else. */
export const CRIMSON = "#9e0b3d";
export const BOUNDED = "#e69f00";
export const UNBOUNDED = "#0072b2";
/** What the newest hyperplane splits, and its two sides. */
export const SPLIT = "#d55e00";
export const SPLIT_SIDES = { "-": "#f3b183", "+": "#fbe0cb" };
/** Okabe and Ito's blue, orange and green, and a colour for text on each. */
export const BIDDERS = ["#0072b2", "#e69f00", "#009e73"];
export const ON_BIDDERS = [WHITE, BLACK, WHITE];
/** The market equilibria. */
export const MARKET = "#5b2a9d";
/** The chosen region of an arrangement, which has no bidders' colours to keep. */
export const PICKED = "#6f5bb566";

const channels = (colour) => [1, 3, 5].map((k) => Number.parseInt(colour.slice(k, k + 2), 16));
const hex = (values) => `#${values.map((x) => Math.round(x).toString(16).padStart(2, 0)).join("")}`;

export function mixed(colours) {
  const all = colours.map(channels);
  return hex([0, 1, 2].map((k) => all.reduce((total, c) => total + c[k], 0) / all.length));
}

export const tinted = (colour, share) => hex(channels(colour).map((x) => 255 - share * (255 - x)));
export const shaded = (colour, light) => hex(channels(colour).map((x) => x * light));
export const seeThrough = (colour, opacity) => colour + hex([255 * opacity]).slice(1);

/** The colour a share of the way along a list of colours. */
export function onRamp(colours, share) {
  const position = share * (colours.length - 1);
  const k = Math.min(Math.floor(position), colours.length - 2);
  const [from, to] = [channels(colours[k]), channels(colours[k + 1])];
  return hex(from.map((x, c) => x + (position - k) * (to[c] - x)));
}

const DARKEST = 26;
const LIGHTEST = 232;
const darkened = new Map([[BLACK, BLACK]]);

/** The colour on a dark page: light and dark change places, and the hue stays. */
export function forDark(colour) {
  if (!darkened.has(colour)) {
    const values = channels(colour);
    const shift = 255 - Math.max(...values) - Math.min(...values);
    const flipped = values.map((x) => DARKEST + ((x + shift) * (LIGHTEST - DARKEST)) / 255);
    darkened.set(colour, hex(flipped) + colour.slice(7));
  }
  return darkened.get(colour);
}

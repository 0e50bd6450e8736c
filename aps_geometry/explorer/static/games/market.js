// The market equilibria of a game with budgets, in which nobody is strategic: marks and a few lines.

import { MARKET, seeThrough, WHITE } from "../core/colours.js";
import { byId, element, fill, hint } from "../core/dom.js";
import { equation, Fraction, shortText } from "../core/fraction.js";
import { hull, plus, rectangle } from "../drawing/convex.js";
import { entries, entry } from "../panels/face.js";

const parsed = (alpha) => alpha.map(Fraction.parse);

function paintFirst(surface, pixel) {
  const diamond = [
    [0, -8],
    [8, 0],
    [0, 8],
    [-8, 0],
  ].map((step) => plus(pixel, step));
  surface.shapes([diamond], { fill: MARKET, stroke: WHITE, width: 1.2 });
}

function paintSecond(surface, pixel) {
  const square = [rectangle(pixel, [7, 7])];
  surface.shapes(square, { stroke: WHITE, width: 4 });
  surface.shapes(square, { stroke: MARKET, width: 2 });
}

export function marketKeys({ market }) {
  if (!market?.first) return [];
  return [
    { text: "market equilibrium, first price", paint: paintFirst },
    { text: "second price", paint: paintSecond },
  ];
}

/** `at` gives the place of an exact profile. */
export function paintMarket(pen, { scene }, at) {
  if (!scene.market?.first) return;
  const pixel = (alpha) => pen.pixel(at(parsed(alpha)));
  for (const vertices of scene.market.pieces) {
    const corners = hull(vertices.map(pixel));
    if (corners.length === 1) paintSecond(pen.surface, corners[0]);
    else pen.surface.shapes([corners], { fill: seeThrough(MARKET, 0.3), stroke: MARKET, width: 4 });
  }
  for (const { alpha } of scene.market.second) paintSecond(pen.surface, pixel(alpha));
  paintFirst(pen.surface, pixel(scene.market.first.alpha));
}

export function mountMarket({ store }) {
  store.watchIn("game", ["learnt"], ({ market }) => {
    fill(byId("market"), market ? [element("h3", {}, "Market equilibria"), describe(market)] : []);
  });
}

function describe({ first, second, pieces, remark }) {
  const line = (name, { alpha, revenue }) =>
    entry(
      `${name}: ${equation("α", ...parsed(alpha))}`,
      `revenue ${shortText(Fraction.parse(revenue))}`,
    );
  const names = secondPriceNames(second, pieces);
  const lines = first ? [line("First price", first), second.map((x, k) => line(names[k], x))] : [];
  return [entries(lines), remark ? hint(remark) : []];
}

/** Python names two of them if the revenues differ, and else one. The picture marks them all. */
function secondPriceNames(named, pieces) {
  if (named.length > 1) return ["Second price, with the lowest revenue", "and with the highest"];
  const profiles = new Set(pieces.flat().map(String));
  return [profiles.size > 1 ? "Second price, one of several with equal revenue" : "Second price"];
}

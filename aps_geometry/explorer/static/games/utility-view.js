// One bidder's utility as her multiplier moves, while the others stay at the ring.

import { BIDDERS, FAINT, INK, MUTED, WHITE } from "../core/colours.js";
import { Fraction, gainText, largest, ONE, shortText } from "../core/fraction.js";
import { plus } from "../drawing/convex.js";
import { dotKey, lineKey } from "../drawing/legend.js";
import { NOTE, TITLE } from "../drawing/pen.js";
import { runAuctions } from "./auction.js";
import { axisName } from "./map-labels.js";
import { paintRing, paintTile, ringKey, TILE, tileKey } from "./marks.js";

const WIDTH = 1.3;
const HEADROOM = 0.9;
const MOST_TILES = 30;
const DASHES = [2, 4];

/** The bidder whom the reader picked, or else the first who would gain most. */
export function shownBidder({ bidder, outcome }) {
  const regrets = outcome.bidders.map(({ regret }) => regret);
  return bidder ?? regrets.findIndex((regret) => regret.compare(largest(regrets)) === 0);
}

export const utilityView = {
  name: () => "Utility",
  follows: ["outcome", "bidder"],
  fit: () => ({
    middle: [WIDTH / 2, 0.46],
    size: [WIDTH, 1],
    margin: [120, 90],
    smallMargin: [24, 44],
  }),

  legend({ scene }) {
    const beyond = scene.hasBudgets ? [lineKey("over her budget", MUTED, 2, DASHES)] : [];
    return [
      ringKey,
      lineKey("up to what her best deviation gives", INK, 1, [4, 3]),
      tileKey("threshold at which she wins item 1"),
      dotKey("she gets this", 4, INK),
      dotKey("she only nears it", 4, WHITE, INK, 2),
      ...beyond,
    ];
  },

  base(pen, state) {
    const { scene, outcome, alpha, small } = state;
    const i = shownBidder(state);
    const { deviations, order, reply, regret, utility } = outcome.bidders[i];
    const top = largest(deviations.map(({ payoff }) => payoff));
    const at = (multiplier, payoff) => [
      WIDTH * multiplier.toDouble(),
      top.top ? HEADROOM * payoff.over(top).toDouble() : 0,
    ];
    paintAxes(pen, state, i, top);
    deviations.forEach((deviation, k) => {
      const end = deviations[k + 1]?.multiplier ?? ONE;
      paintPiece(pen, at, deviation, end, scene.budgets[i], BIDDERS[i]);
    });
    if (order.length <= MOST_TILES) paintThresholds(pen, order, i);

    const here = at(alpha[i], utility);
    const there = at(reply.multiplier, reply.payoff);
    const level = [here[0], there[1]];
    if (regret.top) {
      pen.stroke([[there, level]], INK, 1, [4, 3]);
      pen.arrow(here, level, INK, 2);
    }
    paintRing(pen, state, here);
    if (small || !regret.top) return;
    const where = `${reply.attained ? "at" : "just above"} ${shortText(reply.multiplier)}`;
    const text = `best deviation, ${where}: she gains ${gainText(regret)}`;
    pen.label(text, there, [there[0] < WIDTH / 2 ? 1 : -1, 1], { size: 13, bold: true, gap: 8 });
  },

  marks() {},
  around: () => [],

  pick(state, pixel) {
    const { scene } = state;
    const alpha = profileAt(state, pixel);
    return [scene.locate(alpha, runAuctions(scene.values, alpha, scene.budgets).winners)];
  },

  /** A click or a drag sets her multiplier. She stays on show, even if another then gains more. */
  grab(state, _, { store, actions }) {
    const move = (pixel) => {
      store.set({ bidder: shownBidder(state) });
      actions.moveProfile(profileAt(state, pixel));
    };
    return { move, click: move, cursor: "ew-resize" };
  },
};

function profileAt(state, pixel) {
  const share = Math.min(Math.max(state.camera.toView(pixel)[0] / WIDTH, 0), 1);
  return state.alpha.with(shownBidder(state), Fraction.parse(share.toFixed(3)));
}

function paintAxes(pen, { scene, small, camera }, i, top) {
  const corners = [
    [0, 1],
    [0, 0],
    [WIDTH, 0],
  ];
  pen.curves([corners], MUTED, 1);
  if (small) {
    pen.write(axisName(scene, i, camera.width - 20, NOTE), [camera.width, 0], [0, 0], NOTE);
    return;
  }
  const name = `multiplier of ${axisName(scene, i, camera.width - 130)}`;
  pen.label(name, [WIDTH / 2, 0], [0, -1], { ...TITLE, gap: 42 });
  pen.label("her utility", [0, 0.45], [-1, 0], { ...TITLE, gap: 20, upright: true });
  for (const tick of [0, 0.5, 1]) {
    pen.label(`${tick}`, [WIDTH * tick, 0], [0, -1], { ...NOTE, gap: 23 });
  }
  pen.label("0", [0, 0], [-1, 0], NOTE);
  if (top.top) pen.label(shortText(top), [0, HEADROOM], [-1, 0], NOTE);
}

/** From one threshold to the next she wins the same value, and pays more and more of it. */
function paintPiece(pen, at, { multiplier, value, attained, allowed }, end, budget, colour) {
  const point = (x) => at(x, ONE.minus(x).times(value));
  const start = point(multiplier);
  pen.stroke([[[start[0], 0], start]], FAINT, 1, [3, 3]);
  let limit = end;
  if (!allowed) limit = multiplier;
  else if (budget !== null && end.times(value).compare(budget) > 0) limit = budget.over(value);
  pen.stroke([[point(limit), point(end)]], MUTED, 2, DASHES);
  pen.stroke([[start, point(limit)]], colour, 3);
  if (!value.top) return;
  const ink = allowed ? colour : MUTED;
  pen.dots([start], 4, attained ? ink : WHITE, ink, 2);
}

function paintThresholds(pen, order, bidder) {
  for (const { item, multiplier } of order) {
    const below = plus(pen.pixel([WIDTH * multiplier.toDouble(), 0]), [0, TILE / 2 + 4]);
    const free = [0, TILE + 4, 2 * TILE + 8].map((shift) => plus(below, [shift, 0]));
    const pixel = free.find((each) => pen.take(each, [TILE / 2, TILE / 2]));
    if (pixel) paintTile(pen, `${item + 1}`, bidder, pixel);
  }
}

// The upper canvas: the chosen face with its neighbours, and the profile with its deviations.

import { BIDDER_COLOURS } from "./dom.js";
import { INK, WHITE } from "./pen.js";
import { distance, placeProfile } from "./plane.js";

export function paintMarks(pen, { chosen, hovered, alpha, outcome, stage }) {
  pen.clear();
  if (stage) return;
  if (hovered && hovered !== chosen) outline(pen, hovered, 2, "#ffffff70");
  outline(pen, chosen, 3.5, "#ffffff20");
  const here = placeProfile(alpha);
  outcome.bidders.forEach(({ reply, regret }, i) => {
    if (!regret.top) return;
    const there = placeProfile(alpha.with(i, reply.multiplier));
    arrow(pen, here, there, BIDDER_COLOURS[i].fill, reply.attained);
  });
  pen.dots([here], 6, INK, WHITE, 2);
}

function outline(pen, { corners }, width, fill) {
  if (corners.length === 1) {
    pen.dots(corners, 10, fill, INK, width - 1);
    return;
  }
  if (corners.length > 2) pen.fill([corners], fill);
  pen.stroke([corners], WHITE, width + 3);
  pen.stroke([corners], INK, corners.length === 2 ? width + 1 : width - 0.5);
}

/** It ends in a dot, which is open where the best response is not attained. */
function arrow(pen, from, to, colour, attained) {
  const length = distance(from, to) * pen.camera.scale;
  const [dx, dy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const at = (back, aside) => [to[0] - back * dx - aside * dy, to[1] - back * dy + aside * dx];
  if (length > 22) {
    const head = [at(5, 0), at(17, 6), at(17, -6)];
    pen.stroke([[from, at(15, 0)]], WHITE, 5.5);
    pen.stroke([head], WHITE, 2.5);
    pen.stroke([[from, at(15, 0)]], colour, 3);
    pen.fill([head], colour);
  }
  pen.dots([to], 4, attained ? colour : WHITE, attained ? WHITE : colour, attained ? 1 : 2);
}

// The upper canvas: the chosen face, who wins what, and the profile with its deviations.

import { BIDDER_COLOURS } from "./dom.js";
import { paintAllocations } from "./paint-labels.js";
import { INK, LIT, WHITE } from "./pen.js";
import { distance, placeProfile } from "./plane.js";

export function paintMarks(pen, scene, { chosen, hovered, alpha, outcome, holds, stage }) {
  pen.clear();
  if (stage) return;
  const colour = (face) => (holds(face) ? LIT : INK);
  if (hovered && hovered !== chosen) outline(pen, hovered, colour(hovered), 2, "#ffffff70");
  outline(pen, chosen, colour(chosen), 3.5, "transparent");
  paintAllocations(pen, scene);
  const here = placeProfile(alpha);
  outcome.bidders.forEach(({ reply, regret }, i) => {
    if (!regret.top) return;
    const there = placeProfile(alpha.with(i, reply.multiplier));
    arrow(pen, here, there, BIDDER_COLOURS[i].fill, reply.attained);
  });
  pen.dots([here], 6, INK, WHITE, 2);
}

function outline(pen, { corners }, colour, width, fill) {
  if (corners.length === 1) {
    pen.dots(corners, 10, fill, colour, width - 1);
    return;
  }
  if (corners.length > 2) pen.fill([corners], fill);
  pen.stroke([corners], WHITE, width + 3);
  pen.stroke([corners], colour, corners.length === 2 ? width + 1 : width - 0.5);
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
  } else {
    pen.stroke([[from, to]], colour, 3);
  }
  pen.dots([to], 4, attained ? colour : WHITE, attained ? WHITE : colour, attained ? 1 : 2);
}

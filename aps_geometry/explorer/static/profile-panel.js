// The dragged profile: multipliers, utilities, best deviations and bids.

import {
  alphaName,
  byId,
  chip,
  coloured,
  element,
  hint,
  listed,
  refuse,
  showNumber,
} from "./dom.js";
import { Fraction, largest, ONE, shortText, sum, ZERO } from "./fraction.js";

const SLIDER_STEPS = 1000;
const MOST_ITEMS = 100;

export function mountProfilePanel(scene, store, actions) {
  const richest = largest(scene.values.map(sum));
  byId("bidders").append(
    ...scene.bidders.map((_, i) => bidderCard(scene, i, store, actions, richest)),
  );
  store.watch(["outcome"], () => byId("bids").replaceChildren(...bidTable(scene, store.outcome)));
  store.watch(["outcome", "epsilon"], () => {
    const regret = largest(store.outcome.bidders.map((bidder) => bidder.regret));
    const within = regret.compare(store.epsilon) <= 0;
    byId("regret").className = `verdict ${within ? "holds" : ""}`;
    byId("regret").textContent =
      `Largest gain ${shortText(regret)}: ${within ? "within" : "above"}\u00a0ε`;
  });
}

function bidderCard(scene, i, store, actions, richest) {
  const name = `Multiplier of ${scene.bidders[i]}`;
  const slider = element("input", { type: "range", max: SLIDER_STEPS, ariaLabel: name });
  const box = element("input", { type: "text", ariaLabel: `${name}, exactly` });
  const report = element("div", { className: "standing" });
  const move = (multiplier) => actions.moveProfile(store.alpha.with(i, multiplier));
  slider.oninput = () => move(Fraction.parse(`${slider.value}/${SLIDER_STEPS}`));
  box.onchange = () => {
    const typed = Fraction.parse(box.value);
    if (typed && typed.compare(ONE) <= 0) move(typed);
    else refuse(box, "Type a number from 0 to 1, such as 0.4 or 2/3.");
  };
  store.watch(["outcome"], () => {
    slider.value = store.alpha[i].toDouble() * SLIDER_STEPS;
    showNumber(box, store.alpha[i]);
    report.replaceChildren(...standing(scene, store.outcome.bidders[i], richest));
  });
  const card = element(
    "div",
    { className: "bidder" },
    element("strong", {}, chip(i), scene.bidders[i]),
    element("div", { className: "multiplier" }, alphaName(i), slider, box),
    report,
  );
  return coloured(card, i);
}

function standing(scene, { utility, reply, regret }, richest) {
  const bar = (className, amount) => {
    const share = richest.top ? amount.over(richest) : ZERO;
    return element("span", { className, style: `width: ${100 * share.toDouble()}%` });
  };
  const where = `${reply.attained ? "at" : "just above"} ${shortText(reply.multiplier)}`;
  const items = reply.items.map((j) => scene.items[j]);
  const deviation = regret.top
    ? [`Would gain ${shortText(regret)} ${where}, winning `, listed(items, 3)]
    : "No deviation gains anything";
  return [
    element("div", { className: "payoff" }, bar("utility", utility), bar("gain", regret)),
    element("p", {}, `Utility ${shortText(utility)} of a possible ${shortText(reply.payoff)}`),
    element("p", { className: "deviation" }, deviation),
  ];
}

function bidTable(scene, { bids, winners }) {
  const sold = scene.items.flatMap((_, j) => (winners[j] === null ? [] : [j]));
  const cell = (j) => (bid, i) =>
    coloured(
      element("td", { className: winners[j] === i ? "wins" : "" }, bid ? shortText(bid) : "–"),
      i,
    );
  const row = (j) => element("tr", {}, element("th", {}, scene.items[j]), bids[j].map(cell(j)));
  const head = ["bids", ...scene.bidders.map((_, i) => chip(i))].map((x) => element("th", {}, x));
  const table = element(
    "table",
    {},
    element("thead", {}, element("tr", {}, head)),
    element("tbody", {}, sold.slice(0, MOST_ITEMS).map(row)),
  );
  const cut = sold.length > MOST_ITEMS ? ` These are the first ${MOST_ITEMS} items.` : "";
  return [table, hint(`The winning bid is shaded; the earlier bidder wins a tie.${cut}`)];
}

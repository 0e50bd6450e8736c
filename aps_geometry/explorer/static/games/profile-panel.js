// The dragged profile: multipliers, utilities, best deviations and bids.

import {
  alphaName,
  byId,
  choices,
  coloured,
  dot,
  element,
  fill,
  hint,
  listed,
  refuse,
  showNumber,
  tile,
} from "../core/dom.js";
import { Fraction, gainText, largest, ONE, shortText, sum, ZERO } from "../core/fraction.js";
import { entries, entry } from "../panels/face.js";
import { isEquilibrium } from "./auction.js";
import { shownBidder } from "./utility-view.js";

const SLIDER_STEPS = 1000;
const MOST_ITEMS = 100;

export function mountProfilePanel({ store, actions }) {
  const cards = [0, 1, 2].map((i) => bidderCard(i, store, actions));
  store.watchIn("game", ["outcome"], (scene) => {
    if (byId("bidders").children.length !== scene.n) fill(byId("bidders"), cards.slice(0, scene.n));
    fill(byId("bids"), bidTable(scene, store.outcome));
  });
  store.watchIn("game", ["outcome", "epsilon"], () => {
    const regret = largest(store.outcome.bidders.map((bidder) => bidder.regret));
    const holds = isEquilibrium(store.outcome, store.epsilon);
    byId("regret").className = `verdict ${holds ? "equilibrium" : ""}`;
    byId("regret").textContent = store.outcome.bidders.some(({ overspends }) => overspends)
      ? "No equilibrium: a bidder is over her budget"
      : `Largest gain ${gainText(regret)}: ${holds ? "within" : "above"}\u00a0ε`;
  });
  const whose = element("div", { className: "choice", role: "group", ariaLabel: "Whose utility" });
  fill(byId("whose"), element("label", {}, "Utility of"), whose);
  store.watchIn("game", ["outcome", "bidder"], (scene) => {
    const names = scene.bidders.map((name, i) => [`${i}`, [dot(i), name]]);
    choices(whose, names, `${shownBidder(store)}`, (i) => store.set({ bidder: Number(i) }));
  });
}

function bidderCard(i, store, actions) {
  const slider = element("input", { type: "range", max: SLIDER_STEPS });
  const box = element("input", { type: "text" });
  const [heading, report] = [element("strong", {}), element("div", { className: "standing" })];
  const move = (multiplier) => {
    store.set({ bidder: i });
    actions.moveProfile(store.alpha.with(i, multiplier));
  };
  slider.oninput = () => move(Fraction.parse(`${slider.value}/${SLIDER_STEPS}`));
  box.onchange = () => {
    const typed = Fraction.parse(box.value);
    if (typed && typed.compare(ONE) <= 0) move(typed);
    else refuse(box, "Type a number from 0 to 1, such as 0.4 or 2/3.");
  };
  store.watchIn("game", ["outcome"], (scene) => {
    if (i >= scene.n) return;
    slider.value = store.alpha[i].toDouble() * SLIDER_STEPS;
    slider.ariaLabel = `Multiplier of ${scene.bidders[i]}`;
    box.ariaLabel = `${slider.ariaLabel}, exactly`;
    showNumber(box, store.alpha[i]);
    fill(heading, dot(i), scene.bidders[i]);
    fill(report, standing(scene, store.outcome.bidders[i], scene.budgets[i]));
  });
  const multiplier = element("div", { className: "multiplier" }, alphaName(i), slider, box);
  return coloured(element("div", { className: "bidder" }, heading, multiplier, report), i);
}

function standing(scene, bidder, budget) {
  const { utility, spending, overspends, reply, regret } = bidder;
  const richest = largest(scene.values.map(sum));
  const bar = (className, amount) => {
    const share = richest.top ? amount.over(richest) : ZERO;
    return element("span", { className, style: `width: ${100 * share.toDouble()}%` });
  };
  const deviation = regret.top
    ? ["Would", gainWords(scene, bidder)]
    : "No deviation gains anything";
  const spends = budget && `Spends ${shortText(spending)} of her budget of ${shortText(budget)}`;
  return [
    element("div", { className: "payoff" }, bar("utility", utility), bar("gain", regret)),
    element("p", {}, `Utility ${shortText(utility)} of a possible ${shortText(reply.payoff)}`),
    budget ? element("p", { className: overspends ? "overspends" : "" }, spends) : [],
    element("p", { className: "deviation" }, deviation),
  ];
}

function gainWords(scene, { reply, regret }) {
  const where = `by moving ${reply.attained ? "to" : "just above"} ${shortText(reply.multiplier)}`;
  const items = reply.items.map((j) => scene.items[j]);
  return [` gain ${gainText(regret)} ${where}, winning `, listed(items, 3)];
}

/** What each bidder has at the profile, and what she would rather do. */
export function standingList(scene, { bidders, winners }) {
  const line = (bidder, i) => {
    const won = scene.items.filter((_, j) => winners[j] === i);
    let wish = "She cannot do better.";
    if (bidder.overspends)
      wish = `She pays ${shortText(bidder.spending)}, which is over her budget.`;
    else if (bidder.regret.top) wish = ["She would", gainWords(scene, bidder), "."];
    const has = [" wins ", listed(won, 3), `, for a utility of ${shortText(bidder.utility)}. `];
    return entry([dot(i), scene.bidders[i], has, wish]);
  };
  return entries(bidders.map(line));
}

function bidTable(scene, { bids, winners }) {
  const sold = scene.items.flatMap((_, j) => (winners[j] === null ? [] : [j]));
  const cell = (j) => (bid, i) =>
    coloured(
      element("td", { className: winners[j] === i ? "wins" : "" }, bid ? shortText(bid) : "–"),
      i,
    );
  const row = (j) =>
    element("tr", {}, element("th", {}, tile(j, winners[j]), scene.items[j]), bids[j].map(cell(j)));
  const head = ["bids", ...scene.bidders.map((_, i) => dot(i))].map((x) => element("th", {}, x));
  const table = element(
    "table",
    {},
    element("thead", {}, element("tr", {}, head)),
    element("tbody", {}, sold.slice(0, MOST_ITEMS).map(row)),
  );
  const cut = sold.length > MOST_ITEMS ? ` These are the first ${MOST_ITEMS} items.` : "";
  return [table, hint(`The winning bid is shaded; the earlier bidder wins a tie.${cut}`)];
}

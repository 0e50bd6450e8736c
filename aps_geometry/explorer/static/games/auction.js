// The auctions at the dragged profile, since a saved page has no Python to ask.
// This follows model/deviations.py, budgets included, and the tests hold it to the verifier.

import { ONE, sum, ZERO } from "../core/fraction.js";

/**
 * The bids and winner of each item. For each bidder: her utility and spending, whether she
 * `overspends`, her deviations, the best allowed one as her `reply`, and her regret.
 */
export function runAuctions(values, alpha, budgets) {
  const bids = values[0].map((_, j) =>
    values.map((row, i) => (row[j].top ? row[j].times(alpha[i]) : null)),
  );
  const winners = bids.map((column) => highestBidder(column));
  const bidders = values.map((row, i) => {
    const won = sum(row.filter((_, j) => winners[j] === i));
    const spending = alpha[i].times(won);
    const utility = won.minus(spending);
    const order = thresholds(row, i, bids);
    const deviations = deviationsOf(row, order, budgets[i]);
    const reply = bestOf(deviations);
    reply.items = order.slice(0, reply.size).map((threshold) => threshold.item);
    reply.items.sort((a, b) => a - b);
    // Only one who overspends can have more than her best allowed deviation gives.
    const regret = reply.payoff.compare(utility) > 0 ? reply.payoff.minus(utility) : ZERO;
    const overspends = !canAfford(spending, budgets[i], true);
    return { utility, spending, overspends, order, deviations, reply, regret };
  });
  return { bids, winners, bidders };
}

export const isEquilibrium = ({ bidders }, epsilon) =>
  bidders.every(({ regret, overspends }) => !overspends && regret.compare(epsilon) <= 0);

/** A tie goes to the first bidder who values the item. Null if there is no bidder. */
function highestBidder(column, without = null) {
  let best = null;
  column.forEach((bid, i) => {
    if (bid && i !== without && (best === null || bid.compare(column[best]) > 0)) best = i;
  });
  return best;
}

/** Her thresholds below 1, in the order in which a rising bid wins the items. */
function thresholds(row, bidder, bids) {
  const all = row.flatMap((value, item) => {
    if (!value.top) return [];
    const rival = highestBidder(bids[item], bidder);
    const multiplier = rival === null ? ZERO : bids[item][rival].over(value);
    return [{ item, multiplier, losesTie: rival !== null && rival < bidder }];
  });
  return all.filter(({ multiplier }) => multiplier.compare(ONE) < 0).sort(comesFirst);
}

/** At one multiplier, the ties that she wins come before those that she loses. */
function comesFirst(a, b) {
  const byMultiplier = a.multiplier.compare(b.multiplier);
  if (byMultiplier !== 0 || a.losesTie === b.losesTie) return byMultiplier;
  return a.losesTie ? 1 : -1;
}

/** Each bundle that she can win, with the lowest multiplier that wins it. */
function deviationsOf(row, order, budget) {
  const deviation = (multiplier, attained, size, value) => ({
    multiplier,
    attained,
    size,
    value,
    payoff: ONE.minus(multiplier).times(value),
    allowed: canAfford(multiplier.times(value), budget, attained),
  });
  const winsAtZero = order.length > 0 && !order[0].multiplier.top && !order[0].losesTie;
  const deviations = winsAtZero ? [] : [deviation(ZERO, true, 0, ZERO)];
  let value = ZERO;
  order.forEach((threshold, k) => {
    value = value.plus(row[threshold.item]);
    if (k + 1 < order.length && comesFirst(threshold, order[k + 1]) === 0) return;
    deviations.push(deviation(threshold.multiplier, !threshold.losesTie, k + 1, value));
  });
  return deviations;
}

/** Among equally good ones, an attained one if there is any, and then the lowest. */
function bestOf(deviations) {
  let [best] = deviations;
  for (const deviation of deviations.filter(({ allowed }) => allowed)) {
    const gain = deviation.payoff.compare(best.payoff);
    if (gain > 0 || (gain === 0 && deviation.attained && !best.attained)) best = deviation;
  }
  return best;
}

/** A spending that is not attained stands for a little more. */
function canAfford(spending, budget, attained) {
  if (budget === null) return true;
  return attained ? spending.compare(budget) <= 0 : spending.compare(budget) < 0;
}

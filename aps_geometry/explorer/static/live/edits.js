// Changes to a draft: the texts of a game or of an arrangement. Each returns a new draft.
//
// A box is named as in Python's faults: bidder-I, item-J, value-I-J, budget-I and row-K. The box
// row-new adds a row.

const placeOf = (id) => id.split("-");
const budgetsOf = (draft) => draft.budgets ?? draft.bidders.map(() => "");

export function entryIn(draft, id) {
  const [kind, first, second] = placeOf(id);
  if (kind === "budget") return budgetsOf(draft)[first];
  const list = { bidder: draft.bidders, item: draft.items, row: draft.equations }[kind];
  return list ? (list[first] ?? "") : draft.values[first][second];
}

export function typed(draft, id, text) {
  const [kind, first, second] = placeOf(id);
  if (kind === "value") {
    return { ...draft, values: draft.values.with(first, draft.values[first].with(second, text)) };
  }
  if (kind === "budget") return { ...draft, budgets: budgetsOf(draft).with(first, text) };
  if (kind !== "row") return { ...draft, [`${kind}s`]: draft[`${kind}s`].with(first, text) };
  const { equations } = draft;
  return withRows(draft, first === "new" ? [...equations, text] : equations.with(first, text));
}

/** The frame that a drag kept is dropped, so that the picture fits the new rows. */
const withRows = ({ variables }, equations) => ({ variables, equations });

export const withoutRow = (draft, k) => withRows(draft, draft.equations.toSpliced(k, 1));

export function withoutBidder(draft, i) {
  const [bidders, values, budgets] = [draft.bidders, draft.values, draft.budgets].map((list) =>
    list?.toSpliced(i, 1),
  );
  return { ...draft, bidders, values, budgets };
}

export function withoutItem(draft, j) {
  const values = draft.values.map((row) => row.toSpliced(j, 1));
  return { ...draft, items: draft.items.toSpliced(j, 1), values };
}

/** A newcomer's values are zero, which changes no equilibrium until they are typed over. */
export function addBidder(draft) {
  return {
    ...draft,
    bidders: withName(draft.bidders, "bidder"),
    values: [...draft.values, draft.items.map(() => "0")],
    budgets: draft.budgets && [...draft.budgets, ""],
  };
}

export function addItem(draft) {
  const values = draft.values.map((row) => [...row, "0"]);
  return { ...draft, items: withName(draft.items, "item"), values };
}

function withName(names, noun) {
  let number = names.length + 1;
  while (names.includes(`${noun} ${number}`)) number += 1;
  return [...names, `${noun} ${number}`];
}

/** The draft in a link, or null unless it has the lists that the boxes need. Nothing else is kept. */
export function draftIn(text) {
  const areTexts = (list) => Array.isArray(list) && list.every((x) => typeof x === "string");
  try {
    const { variables, equations, frame, bidders, items, values, budgets } = JSON.parse(text);
    if (equations) {
      return [variables, equations].every(areTexts) ? { variables, equations, frame } : null;
    }
    const perBidder = [values, budgets ?? bidders];
    const fits =
      [bidders, items, budgets ?? [], ...values].every(areTexts) &&
      perBidder.every((list) => list.length === bidders.length) &&
      values.every((row) => row.length === items.length);
    return fits ? { bidders, items, values, budgets: budgets ?? undefined } : null;
  } catch {
    return null; // It is no JSON, or lacks a list.
  }
}

// The guided run of a game: why one LP for each face decides whether it has an equilibrium.

import { counted, hint, paragraph, term } from "../core/dom.js";
import { equation, Fraction, gainText, longText, shortText, ZERO } from "../core/fraction.js";
import { runAuctions } from "../games/auction.js";
import { conflictSection } from "../games/conflict.js";
import { allocationList } from "../games/face-panel.js";
import { standingList } from "../games/profile-panel.js";
import { shownBidder } from "../games/utility-view.js";
import { rulesOf } from "./rules.js";
import { graphChapter, hyperplaneChapter } from "./shared-chapters.js";

const SAMPLE = ["2/5", "3/5", "1/2"].map(Fraction.parse);
const SCALES = ["1", "3/4", "1/2", "1/4", "1/10", "1/20", "1/100"].map(Fraction.parse);

export function gameChapters(scene) {
  const why =
    "Thin faces matter. A winner who is not in a tie could bid a little less, " +
    "so exact equilibria lie on ties, or where bids are zero.";
  return [
    rulesChapter(scene),
    deviationChapter(scene),
    hyperplaneChapter(scene, (total) => hyperplaneStory(scene, total)),
    graphChapter(scene, scene.byAllocation ? "Click a node to choose its cell." : why),
    programChapter(scene),
    verdictChapter(scene),
  ];
}

/** "an equilibrium", or "an ε-equilibrium at ε = 1/5". */
function sought(epsilon, article = "an") {
  if (!epsilon.top) return `${article} equilibrium`;
  return `${article} ε-equilibrium at ${equation("ε", epsilon)}`;
}

/** The run begins at a round profile, unless the reader has chosen one. */
function showSample({ store, actions }) {
  if (store.ownAlpha && ["rules", "deviations"].includes(store.step?.chapter)) return;
  actions.moveProfile(affordableSample(store.scene));
}

/** Scaling a profile down keeps its winners, and lowers what they pay. */
function affordableSample({ n, values, budgets }) {
  const samples = SCALES.map((scale) => SAMPLE.slice(0, n).map((x) => x.times(scale)));
  const isAffordable = (alpha) =>
    !runAuctions(values, alpha, budgets).bidders.some(({ overspends }) => overspends);
  return samples.find(isAffordable) ?? samples[0];
}

function rulesChapter(scene) {
  const picture =
    scene.n === 2
      ? "Each point of the square is a pair of multipliers"
      : "Each point of the triangle is a ratio of the three multipliers";
  return {
    name: "rules",
    title: "Rules",
    length: 1,
    show: (_, app) => showSample(app),
    tell: (_, { epsilon }) => [
      `Does this game have ${sought(epsilon)}?`,
      rulesOf(scene),
      epsilon.top ? paragraph("In an ε-equilibrium, nobody can raise it by more than ε.") : [],
      hint(`${picture}, and its tiles say who wins each item. Press Next, or the key →.`),
    ],
  };
}

function deviationChapter(scene) {
  return {
    name: "deviations",
    title: "Deviations",
    length: 2,
    show(step, app) {
      showSample(app);
      return step === 1 ? { view: "utility" } : {};
    },
    tell: (step, store) => (step === 0 ? profileStory(scene, store) : thresholdStory(scene, store)),
  };
}

function profileStory(scene, { alpha, outcome }) {
  return [
    "Try one profile",
    paragraph(
      "A ",
      term("profile"),
      ` is one multiplier for each bidder. The ring is ${equation("α", ...alpha)}.`,
    ),
    standingList(scene, outcome),
    paragraph(
      "An arrow shows such a change of multiplier, a ",
      term("deviation"),
      ". Drag the ring: can you find a point with no arrow?",
    ),
  ];
}

function thresholdStory(scene, store) {
  const name = scene.bidders[shownBidder(store)];
  return [
    "Only a few deviations matter",
    paragraph(
      `This is the utility of ${name} as her multiplier rises and the rest stays. It jumps at each `,
      term("threshold"),
      ", where she matches the highest other bid on an item and so wins it. " +
        "In between it falls, as she only pays more.",
    ),
    paragraph(
      "So her best deviation is at a threshold, or just above it if she loses the tie.",
      scene.hasBudgets
        ? " Where the curve is dotted she would overspend, which is not allowed."
        : [],
    ),
    paragraph(
      "That checks one profile, but there are infinitely many. " +
        "The algorithm sorts them into finitely many cases.",
    ),
  ];
}

function hyperplaneStory(scene, total) {
  if (scene.byAllocation) {
    return [
      "Cut by the winners",
      paragraph(
        "The profiles with the same winners form a ",
        term("cell"),
        ". The items arrive one at a time, and each splits the cells in which its winner changes.",
      ),
    ];
  }
  const thresholds = scene.n === 3 ? ", and another where two thresholds of a bidder tie" : "";
  return [
    "Cut along the ties",
    paragraph(
      "A winner changes only where two bids tie. That is a linear equation in the multipliers, " +
        "which here is a line and in general a ",
      term("hyperplane"),
      `. There is one for each item and pair of bidders${thresholds}.`,
    ),
    paragraph(
      "The hyperplanes cut the profiles into ",
      term("faces"),
      `: regions, and the thin pieces between them. Before the first there are ${total}, ` +
        "which differ in who bids zero.",
    ),
  ];
}

function programChapter(scene) {
  const view = scene.byAllocation ? "map" : "lp";
  return {
    name: "programs",
    title: "LPs",
    length: scene.faces.length + 1,
    isSeries: true,
    stepOf: (face) => face.number + 1,
    show(step, { actions }) {
      actions.choose(step === 0 ? scene.best : scene.faces[step - 1]);
      return { view, tried: step };
    },
    tell: (step, store) =>
      step === 0 ? programStory(scene) : faceStory(scene, scene.faces[step - 1], store),
  };
}

function programStory(scene) {
  if (scene.byAllocation) {
    return [
      "Decide each cell",
      paragraph(
        "Within a cell the winners are fixed. An exact computation then finds the least gain " +
          "that some bidder has, at the best profile of the cell.",
      ),
    ];
  }
  const budgets =
    "With budgets, a deviation may also be beyond her means. Where that can go either way, " +
    "both cases get an LP. The best case is the one shown.";
  return [
    "One LP for each face",
    paragraph(
      "Within a face the winners are fixed, and so is the order of each bidder's thresholds. " +
        "So her utility is linear in the multipliers, and so is what each deviation would give her.",
    ),
    paragraph(
      "“This deviation gains nothing” is then a linear inequality, a ",
      term("row"),
      ", drawn here as a line. A ",
      term("linear program"),
      " (LP) decides exactly whether some profile of the face meets all the rows.",
    ),
    scene.hasBudgets ? paragraph(budgets) : [],
    hint(`Next tries the ${counted(scene.faces.length, "face")} in turn. Play is quicker.`),
  ];
}

function faceStory(scene, face, store) {
  const { holds, epsilon } = store;
  const kind = scene.kindOf(face.dimension);
  const what = scene.byAllocation ? "Cell" : "Face";
  const name = `${what} ${face.number}, ${kind === "origin" ? "the" : "a"} ${kind}`;
  const least = scene.leastEpsilon(face);
  if (holds(face)) {
    const alpha = equation("α", ...scene.bestProfile(face));
    const example = face.attained ? ` One is ${alpha}.` : "";
    return [
      `${name}: it holds ${sought(epsilon)}`,
      allocationList(scene, face),
      paragraph(`Some profiles meet every row. They are drawn in crimson.${example}`),
    ];
  }
  const gain = `${face.attained ? "at least" : "more than"} ${gainText(least)}`;
  return [
    `${name}: ${sought(epsilon, "no")}`,
    allocationList(scene, face),
    conflictSection(scene, face, store),
    scene.isAffordable(face)
      ? paragraph(`Everywhere in this ${scene.noun}, somebody can gain ${gain}.`)
      : [],
  ];
}

function verdictChapter(scene) {
  const isExact = scene.holdsAt(ZERO)(scene.best);
  const steps = isExact ? ["verdict", "least"] : ["verdict", "dynamics", "least"];
  const stories = { verdict: verdictStory, dynamics: dynamicsStory, least: leastStory };
  return {
    name: "verdict",
    title: "Verdict",
    length: steps.length,
    show(step, { actions, dynamics, store }) {
      actions.chooseBest();
      if (steps[step] === "verdict") return { tried: scene.faces.length };
      if (steps[step] === "least") return { view: "least", asksExact: false };
      const isWanted = () => store.step?.chapter === "verdict" && store.step.index === step;
      dynamics.show(dynamics.starts().zero, (last) => isWanted() && last);
      return {};
    },
    tell: (step, store) => stories[steps[step]](scene, store),
  };
}

function verdictStory(scene, store) {
  const { holds, epsilon } = store;
  const all = counted(scene.faces.length, scene.noun);
  const found = scene.faces.filter(holds).length;
  if (found) {
    const alpha = equation("α", ...scene.bestProfile(scene.best));
    return [
      `This game has ${sought(epsilon)}`,
      paragraph(`Of the ${all}, ${found} ${found === 1 ? "holds" : "hold"} one. The rest are out.`),
      scene.best.attained ? paragraph(`One is at the ring, where ${alpha}.`) : [],
    ];
  }
  return [
    `This game has ${sought(epsilon, "no")}`,
    paragraph(
      `Every profile lies in one of the ${all}, and each of them has been ruled out in exact ` +
        "fractions. So this is a proof, and not a search that gave up.",
    ),
    paragraph(`The nearest miss is ${scene.noun} ${scene.best.number}.`),
    conflictSection(scene, scene.best, store),
  ];
}

function dynamicsStory(scene, { run }) {
  return [
    "What happens instead",
    paragraph(
      "Let the bidders start at zero and take turns to make their best deviations. " +
        "One who loses a tie goes a small step above it. Each arrow is one move.",
    ),
    run ? paragraph(cycleStory(scene, run)) : [],
  ];
}

/** A cycle is explained by its first move in which a bidder gives up an item. */
function cycleStory(scene, { status, path, movers, cycleStart }) {
  if (status !== "cycle") return "They do not settle: after each move, somebody has a better one.";
  const repeats = `They never settle: the last ${movers.length - cycleStart} moves repeat for ever.`;
  const winners = path.map((alpha) => runAuctions(scene.values, alpha, scene.budgets).winners);
  for (let move = cycleStart; move < movers.length; move++) {
    const i = movers[move];
    // She may have lost it just before, to a rival whom she now declines to outbid.
    const lost = scene.items.findIndex(
      (_, j) => winners[move + 1][j] !== i && winners[Math.max(move - 1, 0)][j] === i,
    );
    const [from, to] = [path[move][i], path[move + 1][i]];
    if (lost < 0 || to.compare(from) >= 0) continue;
    return (
      `${repeats} The bids climb in a fight over ${scene.items[lost]}, and one multiplier raises ` +
      `all of a bidder's bids. So at last ${scene.bidders[i]} does better to give it up, and ` +
      `drops from ${shortText(from)} to ${shortText(to)}. Then its winner lowers her bid too, ` +
      "it is cheap again, and the fight starts over."
    );
  }
  return repeats;
}

function leastStory(scene, { draft }) {
  const least = longText(scene.leastEpsilon(scene.best));
  const how = scene.best.attained ? "" : " Every larger ε has one, though that ε itself has none.";
  const next = draft
    ? "Your turn: change a value below, and the run follows your game."
    : "Your turn: raise ε below, and watch the crimson set grow.";
  return [
    "How near does it come?",
    paragraph(
      "In an ",
      term("ε-equilibrium"),
      `, no deviation gains more than ε. The LP of each ${scene.noun} also gives the least ε at ` +
        "which it holds one, and the map shows that.",
    ),
    paragraph(`The least of all is ${least}, in ${scene.noun} ${scene.best.number}.${how}`),
    hint(next),
  ];
}

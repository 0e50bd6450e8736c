// The epsilon slider. It compares epsilon, exactly, with each face's least epsilon.

import { byId, counted, refuse, showNumber } from "../core/dom.js";
import { equation, Fraction, gainText, longText, ONE, ZERO } from "../core/fraction.js";
import { setWithin } from "./bodies.js";
import { looseShare } from "./lp-view.js";

const FALL_STEPS = 60;
const FALL_STEP_MS = 70;

export function mountEpsilon({ store, actions }) {
  const [slider, box] = [byId("epsilon-slider"), byId("epsilon")];
  // The scale is quadratic, since small values matter most, and at its end every face is lit.
  const end = () => {
    const greatest = Fraction.parse(store.scene.levels.at(-1));
    return greatest.top ? greatest.times(Fraction.parse("1.02")) : ONE;
  };
  slider.oninput = () => {
    const share = Fraction.parse(`${slider.value}/${slider.max}`);
    actions.setEpsilon(Fraction.parse(end().times(share).times(share).decimal(3)));
  };
  box.onchange = () => {
    const typed = Fraction.parse(box.value);
    if (typed) actions.setEpsilon(typed);
    else refuse(box, "Type a number that is not negative, such as 0.1 or 7/72.");
  };
  byId("least").onclick = () => actions.visitLeast();
  byId("fall").onclick = () => letFall(store, actions);
  store.watchIn("game", ["epsilon", "step"], (scene) => {
    const share = store.epsilon.compare(end()) < 0 ? store.epsilon.over(end()).toDouble() : 1;
    const position = Math.sqrt(share) * slider.max;
    // Rounding epsilon must not pull the thumb back while it is being moved.
    if (Math.abs(position - slider.value) > 3) slider.value = position;
    slider.ariaValueText = gainText(store.epsilon);
    showNumber(box, store.epsilon, gainText(store.epsilon));
    byId("lit").textContent = narrate(scene, store);
  });
}

function leastSentence(scene) {
  if (scene.holdsAt(ZERO)(scene.best)) return "The game has an exact equilibrium.";
  const least = longText(scene.leastEpsilon(scene.best));
  const attained = scene.best.attained ? "" : ", which is not attained";
  return `The game has no exact equilibrium: its least ε is ${least}${attained}.`;
}

/** What a saved picture says of epsilon, as two sentences. */
export function epsilonCaption({ scene, epsilon }) {
  return [`Drawn at ${equation("ε", epsilon)}.`, leastSentence(scene)];
}

function narrate(scene, { epsilon, holds, step }) {
  if (step && step.chapter !== "verdict") {
    return "At ε = 0 the run asks for an exact equilibrium. A larger ε forgives gains up to ε.";
  }
  const lit = scene.faces.filter(holds).length;
  const verb = lit === 1 ? "holds" : "hold";
  const answer = lit
    ? `${lit.toLocaleString("en")} of ${counted(scene.faces.length, scene.noun)} ${verb}`
    : `No ${scene.noun} holds`;
  const sought = epsilon.top ? "an ε-equilibrium" : "an equilibrium at ε = 0";
  const text = `${answer} ${sought}. ${leastSentence(scene)}`;
  if (!(lit && scene.byAllocation)) return text;
  const set = setWithin(scene, epsilon);
  if (!set?.pieces.length) return `${text} Crimson marks one equilibrium in each.`;
  const drawn = Fraction.parse(set.epsilon);
  return drawn.compare(epsilon) ? `${text} Crimson is the set at ${equation("ε", drawn)}.` : text;
}

/** From where no row cuts the chosen face down to its least epsilon, unless something intervenes. */
function letFall(store, actions) {
  const { scene, chosen } = store;
  const least = scene.leastEpsilon(chosen);
  const drop = Math.max(looseShare(scene, chosen) - scene.share(least), 1e-6);
  const above = (stepsLeft) => {
    const share = Fraction.parse((drop * (stepsLeft / FALL_STEPS) ** 2).toExponential(6));
    return Fraction.parse(least.plus(share.times(scene.unit)).decimal(3, true));
  };
  let stepsLeft = FALL_STEPS;
  let last = store.epsilon;
  const timer = setInterval(() => {
    const isDisturbed = store.chosen !== chosen || store.epsilon !== last;
    if (stepsLeft < 0 || isDisturbed) return clearInterval(timer);
    last = stepsLeft > 0 ? above(stepsLeft) : least;
    stepsLeft -= 1;
    actions.setEpsilon(last);
  }, FALL_STEP_MS);
}

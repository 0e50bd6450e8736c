// The epsilon slider. It compares epsilon, exactly, with each face's least epsilon.

import { byId, counted, refuse, showNumber } from "./dom.js";
import { Fraction, longText, ONE, shortText } from "./fraction.js";

export function mountEpsilon(scene, store, actions) {
  const [slider, box] = [byId("epsilon-slider"), byId("epsilon")];
  const least = scene.leastEpsilon(scene.best);
  const greatest = Fraction.parse(scene.levels.at(-1));
  // The scale is quadratic, since small values matter most, and at its end every face is lit.
  const end = greatest.top ? greatest.times(Fraction.parse("1.02")) : ONE;
  slider.oninput = () => {
    const share = Fraction.parse(`${slider.value}/${slider.max}`);
    actions.setEpsilon(Fraction.parse(end.times(share).times(share).decimal(3)));
  };
  box.onchange = () => {
    const typed = Fraction.parse(box.value);
    if (typed) actions.setEpsilon(typed);
    else refuse(box, "Type a number that is not negative, such as 0.1 or 7/72.");
  };
  byId("least").onclick = () => {
    actions.setEpsilon(least);
    actions.visit(scene.best);
  };
  store.watch(["epsilon"], () => {
    const share = store.epsilon.compare(end) < 0 ? store.epsilon.over(end).toDouble() : 1;
    const position = Math.sqrt(share) * slider.max;
    // Rounding epsilon must not pull the thumb back while it is being moved.
    if (Math.abs(position - slider.value) > 3) slider.value = position;
    slider.ariaValueText = shortText(store.epsilon);
    showNumber(box, store.epsilon);
    const lit = scene.faces.filter(store.holds).length;
    const verb = lit === 1 ? "holds" : "hold";
    const answer = lit
      ? `${lit.toLocaleString("en")} of ${counted(scene.faces.length, scene.noun)} ${verb}`
      : `No ${scene.noun} holds`;
    const attained = scene.best.attained ? "" : ", which is not attained";
    byId("lit").textContent =
      `${answer} an equilibrium at this ε. The game's least ε is ${longText(least)}${attained}.`;
  });
}

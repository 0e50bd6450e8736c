// The card of the guided run: its buttons, its chapters, and the story of the current step.

import { byId, choices, element, fill } from "../core/dom.js";

export function mountTourCard({ store, tour }) {
  const slider = byId("tour-step");
  byId("tour-toggle").onclick = () => (store.step ? tour.close() : tour.start());
  byId("tour-close").onclick = () => tour.close();
  byId("tour-back").onclick = () => tour.back();
  byId("tour-next").onclick = () => (tour.isAtEnd ? tour.close() : tour.next());
  byId("tour-play").onclick = () => tour.togglePlay();
  slider.oninput = () => tour.start(store.step.chapter, Number(slider.value));

  store.watch(["playing"], () => {
    byId("tour-play").textContent = store.playing ? "Pause" : "Play";
  });
  store.watch(["step"], () => {
    const isOn = store.step !== null;
    document.body.dataset.tour = isOn;
    byId("tour").hidden = !isOn;
    byId("tour-toggle").ariaPressed = `${isOn}`;
    if (!isOn) return;
    const { chapter, chapters } = tour;
    const titles = chapters.map(({ name, title }) => [name, title]);
    choices(byId("chapters"), titles, chapter.name, (name) => tour.start(name));
    byId("tour-back").ariaDisabled = `${tour.isAtStart}`; // A disabled button would lose the keys.
    byId("tour-next").textContent = tour.isAtEnd ? "Finish" : "Next ›";
    Object.assign(slider, { hidden: !chapter.isSeries, max: chapter.length - 1 });
    slider.value = store.step.index;
    byId("story").scrollTop = 0;
  });
  store.watch(["step", "holds", "outcome", "bidder", "run", "learnt"], () => {
    if (store.step === null) return;
    const { chapter } = tour;
    const [heading, ...rest] = chapter.tell(Math.min(store.step.index, chapter.length - 1), store);
    fill(byId("story"), element("h2", {}, heading), rest);
  });
}

// Plays best-response dynamics. A saved page has three runs, and a live one asks Python for any.

import { byId, counted, fill, option } from "../core/dom.js";
import { equation, Fraction, ONE, ZERO } from "../core/fraction.js";

const SLOWEST_MS = 1400;
const FASTEST_MS = 250;
const WHOLE_PLAY_MS = 20000;
const UNKNOWN_LENGTH = 100;
const STARTS = { zero: "from zero", one: "from full bids", best: "from the least ε" };

class Dynamics {
  constructor({ store, actions, editor }) {
    Object.assign(this, { store, actions, editor });
  }

  starts() {
    const { scene, alpha } = this.store;
    return {
      zero: alpha.map(() => ZERO),
      one: alpha.map(() => ONE),
      best: scene.bestProfile(scene.best),
      ring: alpha,
    };
  }

  /** Shows the run from a profile. `moveOf` picks a move by the run's length, or gives false. */
  async show(start, moveOf) {
    const { scene } = this.store;
    const run = await this.#runFrom(scene, start.map(String));
    const move = run && this.store.scene === scene && moveOf(run.movers.length);
    if (typeof move !== "number") return;
    const step = Math.min(Math.max(move, 0), run.movers.length);
    const path = run.path.map((alpha) => alpha.map(Fraction.parse));
    this.actions.moveProfile(path[step], { ...run, path, step });
  }

  async #runFrom(scene, start) {
    const known = scene.runs.find((run) => `${run.path[0]}` === `${start}`);
    if (known || !this.editor) return known;
    const answer = await this.editor.ask({ op: "dynamics", start });
    if (answer) scene.runs.push(answer.run);
    return answer?.run;
  }
}

export function mountDynamics(app) {
  const { store, editor } = app;
  const [menu, slider, play] = ["film", "step", "play"].map(byId);
  app.dynamics = new Dynamics(app);
  const show = (moveOf) =>
    app.dynamics.show(store.run?.path[0] ?? app.dynamics.starts()[menu.value], moveOf);
  const isMidway = () => store.run && store.run.step < store.run.movers.length;

  let timer = null;
  const pause = () => {
    clearInterval(timer);
    timer = null;
    play.textContent = "Play";
  };
  const jump = (moveOf) => {
    pause();
    return show(moveOf);
  };
  slider.oninput = () => {
    // Before the first use the length of the run is not known, so the slider gives a share of it.
    const share = slider.value / slider.max;
    jump((last) => Math.round(share * last));
  };
  byId("back").onclick = () => jump(() => store.run.step - 1);
  byId("forward").onclick = () => jump(() => (isMidway() ? store.run.step + 1 : 0));
  play.onclick = async () => {
    if (timer !== null) return pause();
    if (!isMidway()) await show(() => 0);
    if (!isMidway() || timer !== null) return;
    const each = WHOLE_PLAY_MS / store.run.movers.length;
    const wait = Math.min(Math.max(each, FASTEST_MS), SLOWEST_MS);
    timer = setInterval(() => show(() => store.run.step + 1), wait);
    play.textContent = "Pause";
  };

  const starts = Object.entries(editor ? { ...STARTS, ring: "from the ring" } : STARTS);
  fill(
    menu,
    starts.map(([name, text]) => option(name, `Dynamics ${text}`)),
  );
  menu.onchange = () => store.set({ run: null });
  store.watch(["scene", "run"], () => {
    const { scene, run } = store;
    if (!isMidway()) pause();
    slider.max = run ? Math.max(run.movers.length, 1) : UNKNOWN_LENGTH;
    slider.value = run?.step ?? 0;
    byId("back").disabled = !run?.step;
    byId("moves").textContent = narrate(scene, run);
  });
}

function narrate(scene, run) {
  if (!run) return "Play lets the bidders take turns to make their best deviations.";
  const { step, movers, path, status, cycleStart } = run;
  const profile = equation("α", ...path[step]);
  const move = step
    ? `Move ${step} of ${movers.length}: ${scene.bidders[movers[step - 1]]} moves, to ${profile}.`
    : `They start at ${profile}.`;
  const ending = {
    converged: "Nobody can gain: this is an exact equilibrium.",
    cycle: `They have been here before: a cycle of ${counted(step - cycleStart, "move")}.`,
    limit: "They have neither settled nor repeated themselves yet.",
  };
  return step === movers.length ? `${move} ${ending[status]}` : move;
}

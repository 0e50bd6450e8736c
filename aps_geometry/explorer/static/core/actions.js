// The changes that keep the store's fields in step with each other.

import { ArrangementScene } from "../arrangements/arrangement.js";
import { runAuctions } from "../games/auction.js";
import { GameScene } from "../games/game.js";
import { Fraction, ZERO } from "./fraction.js";

export class Actions {
  constructor(store) {
    this.store = store;
  }

  /**
   * Shows what Python sent. After an edit, epsilon and the profile follow the new game's best,
   * unless the reader has set them. A `fresh` scene forgets all that.
   */
  show(data, fresh = true) {
    const { store } = this;
    const scene = data.mode === "arrangement" ? new ArrangementScene(data) : new GameScene(data);
    const isEdit = !fresh && store.scene?.kind === scene.kind;
    const view = isEdit && scene.views.includes(store.view) ? store.view : scene.views[0];
    const fields = { scene, view, hovered: null, stage: null, tried: null, run: null, anchors: [] };
    if (!isEdit) {
      Object.assign(fields, { pull: 0, boundedOnly: false, opened: {}, tool: "move" });
    }
    const kept = isEdit && scene.faces.find((face) => face.key === store.chosen.key);
    if (scene.kind === "arrangement") {
      store.set({ ...fields, chosen: kept || scene.first });
      return;
    }
    const ownAlpha = isEdit && store.ownAlpha && store.alpha.length === scene.n;
    const face = kept && view === "lp" ? kept : scene.best;
    const alpha = ownAlpha && view !== "lp" ? store.alpha : scene.bestProfile(face);
    let own = scene.epsilon === null ? null : Fraction.parse(scene.epsilon);
    if (isEdit) own = store.ownEpsilon ? store.epsilon : null;
    store.set({
      ...fields,
      ...atEpsilon(scene, own, store.asksExact),
      ...atProfile(scene, alpha),
      ownAlpha,
      bidder: isEdit && store.bidder < scene.n ? store.bidder : null,
    });
  }

  /** Null stands for the game's least, whatever that becomes, or for 0 if the page `asksExact`. */
  setEpsilon(own, asksExact = this.store.asksExact) {
    this.store.set(atEpsilon(this.store.scene, own, asksExact));
  }

  moveProfile(alpha, run = null) {
    this.store.set({ ...atProfile(this.store.scene, alpha), ownAlpha: true, run });
  }

  /** In a game the profile moves to the best point of the face, so that every view shows it. */
  choose(face) {
    const { scene } = this.store;
    if (scene.kind === "game") this.moveProfile(scene.bestProfile(face));
    else this.store.set({ chosen: face, hovered: null });
  }

  /** From here on the profile follows the game's best. */
  chooseBest() {
    this.choose(this.store.scene.best);
    this.store.set({ ownAlpha: false });
  }

  visitLeast() {
    const { scene, asksExact } = this.store;
    this.setEpsilon(asksExact ? scene.leastEpsilon(scene.best) : null);
    this.chooseBest();
  }
}

function atEpsilon(scene, own, asksExact) {
  const epsilon = own ?? (asksExact ? ZERO : scene.leastEpsilon(scene.best));
  return { epsilon, holds: scene.holdsAt(epsilon), ownEpsilon: own !== null, asksExact };
}

function atProfile(scene, alpha) {
  const outcome = runAuctions(scene.values, alpha, scene.budgets);
  return { alpha, outcome, chosen: scene.locate(alpha, outcome.winners), hovered: null };
}

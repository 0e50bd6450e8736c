// The state of the page. Each part redraws itself when a field that it watches changes.
//
// scene, view, chosen, hovered     what is shown, how, and the faces in focus
// step, playing                    the guided run's chapter and step, or null, and whether it plays
// stage, tried, run                how far the construction, the LPs or the dynamics have come
// pull, boundedOnly, dark          how solids are shown, and whether the page is dark
// epsilon, holds, alpha, outcome   a game's epsilon and profile, and what follows from them
// ownEpsilon, ownAlpha, asksExact  whether the reader has set those, and if not, whether ε is 0
// bidder                           whose utility is drawn, or null for whoever gains most
// draft, faults, failure           a live page's texts, and what is wrong with them
// account, said                    how the last input was read, and what the last drag did
// busy, progress, learnt           whether Python works, how far it is, and that it has added a fact
// tool, anchors, ghost             a live drag

export class Store {
  #watchers = [];
  step = null;
  stage = null;
  tried = null;
  tool = "move";
  faults = {};

  constructor(fields) {
    Object.assign(this, fields);
  }

  /** Calls back now, and whenever one of the fields changes. */
  watch(names, callback) {
    this.#watchers.push({ names, callback });
    callback();
  }

  /** As `watch`, with the scene, and only while that is a "game", or an "arrangement". */
  watchIn(kind, names, callback) {
    this.watch(["scene", ...names], () => this.scene.kind === kind && callback(this.scene));
  }

  set(fields) {
    const changed = Object.keys(fields).filter((name) => fields[name] !== this[name]);
    Object.assign(this, fields);
    for (const { names, callback } of this.#watchers) {
      if (names.some((name) => changed.includes(name))) callback();
    }
  }
}

// The draft of a live page, its history, and the requests that turn it into a scene.

import { draftIn } from "./edits.js";
import { SolveQueue } from "./queue.js";

const SETTLED_MS = 60;

export class Editor {
  past = [];
  future = [];
  /** The draft whose scene is on show. */
  solved = null;
  #default = null;
  #queue;
  #shown = 0;
  #edit = null;
  #isLearning = false;

  constructor(link, store, actions) {
    Object.assign(this, { link, store, actions });
    this.#queue = new SolveQueue(link);
    link.onReopen = () => this.open();
    let timer = 0;
    store.watch(["chosen", "hovered", "busy"], () => {
      clearTimeout(timer);
      timer = setTimeout(() => this.#learnConflict(), SETTLED_MS);
    });
  }

  /** Starts from Python's source. The site's page has brought its scene along, and need not wait. */
  async open(brought = {}) {
    const opening = brought.scene ? brought : await this.link.ask({ op: "open" });
    if (opening.error) throw new Error(opening.error);
    this.examples = opening.examples;
    if (opening.scene) {
      this.#default = opening.draft;
      this.solved = opening.draft;
      this.actions.show(opening.scene);
      this.store.set({ draft: opening.draft });
      return;
    }
    await this.change(opening.draft, { fresh: true, epsilon: opening.epsilon });
    if (!this.store.scene) throw new Error(this.store.failure.error);
  }

  /** Whether the draft is the one that the site opens with, which its address need not spell out. */
  get isDefault() {
    return isSame(this.store.draft, this.#default);
  }

  /** Goes to the draft of an address, unless that is on show already. */
  async follow(text) {
    const draft = draftIn(text) ?? this.#default;
    if (draft && !isSame(draft, this.store.draft)) {
      document.body.dataset.outdated = "true";
      this.store.set({ said: "This link has its own data, and its picture is on the way." });
      await this.change(draft, { fresh: true });
      this.store.set({ said: "" });
      delete document.body.dataset.outdated;
    }
    if (text !== null && !draftIn(text)) {
      this.store.set({
        failure: { error: "the link is cut short or damaged, so it was not read" },
      });
    }
  }

  /** Has Python read an example, a text or a file. Resolves to its failure, if there is one. */
  async read(input) {
    this.store.set({ busy: true });
    const answer = await this.link.ask({ op: "read", ...input });
    if (answer.error) {
      this.store.set({ busy: this.#queue.isWorking });
      return answer;
    }
    this.change(answer.draft, { fresh: true, account: answer.said });
    return null;
  }

  change(draft, options = {}) {
    this.#remember();
    return this.#take(draft, options);
  }

  undo() {
    this.#travel(this.past, this.future);
  }

  redo() {
    this.#travel(this.future, this.past);
  }

  /** A function that sends each position of one drag, which is undone as a whole. */
  startDrag(extra = {}) {
    const draft = { ...this.store.draft, ...extra };
    const edit = {};
    return (drag) => {
      if (!edit.begun) this.#remember();
      edit.begun = true;
      this.#edit = edit;
      this.#solve({ draft, drag }, edit);
    };
  }

  /** Asks about the scene on show. Resolves to null if that fails. */
  async ask(request) {
    const answer = await this.link.ask({ draft: this.solved, ...request });
    if (answer.error) this.store.set({ failure: answer });
    return answer.error ? null : answer;
  }

  #remember() {
    if (this.store.scene) this.past.push(this.store.draft);
    this.future = [];
  }

  #travel(from, to) {
    if (from.length === 0) return;
    to.push(this.store.draft);
    this.#take(from.pop(), {});
  }

  #take(draft, { fresh = false, epsilon, account }) {
    this.#edit = { fresh, account };
    this.store.set({ draft, faults: {} });
    const own = !fresh && this.store.ownEpsilon ? `${this.store.epsilon}` : null;
    return this.#solve({ draft, epsilon: epsilon ?? own }, this.#edit);
  }

  /** An answer is shown only if no later one has been. */
  async #solve(request, edit) {
    this.store.set({ busy: true });
    const solved = await this.#queue.solve(request);
    if (solved === null) return;
    const { answer, number, isNewest } = solved;
    if (answer.scene && number > this.#shown) {
      this.#shown = number;
      this.#show(answer, request, edit);
    }
    if (isNewest) {
      const failure = answer.error ? answer : null;
      this.store.set({ busy: false, failure, faults: answer.faults ?? {} });
    }
  }

  /** A drag, or the name of a family, gives another draft than the one that was sent. */
  #show(answer, request, edit) {
    const isKept = isSame(answer.draft, request.draft);
    this.solved = isKept ? request.draft : answer.draft;
    if (edit === this.#edit) {
      const words = request.drag
        ? { said: answer.said, account: "" }
        : { said: "", account: answer.said || edit.account };
      this.store.set({ draft: this.solved, ...words });
    }
    const isFamily = !isKept && !request.drag;
    this.actions.show(answer.scene, edit.fresh || isFamily);
  }

  /** A live scene comes without its conflicts, so each is asked for when its face is looked at. */
  async #learnConflict() {
    const { chosen, hovered, busy } = this.store;
    const face = [hovered, chosen].find((each) => each?.conflict === null);
    if (busy || !face || this.#isLearning) return;
    this.#isLearning = true;
    const answer = await this.link.ask({ op: "conflict", draft: this.solved, face: face.number });
    this.#isLearning = false;
    if (!answer.conflict) return;
    face.conflict = answer.conflict;
    this.store.set({ learnt: {} });
    this.#learnConflict();
  }
}

const isSame = (draft, other) => JSON.stringify(draft) === JSON.stringify(other);

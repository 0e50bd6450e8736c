// The draft of a live page, its history, and the requests that turn it into a scene.
//
// Requests are numbered, and an answer is shown only if no later one has been. While Python works,
// only the newest edit waits its turn. If the wait grows long and the link `canOvertake`, it is sent
// anyway, which tells Python to drop the older one.

const PATIENCE_MS = 600;
const SETTLED_MS = 60;

export class Editor {
  past = [];
  future = [];
  /** The draft whose scene is on show. */
  solved = null;
  #default = null;
  #page = `${Math.random()}`;
  #numbered = 0;
  #shown = 0;
  #edit = null;
  #working = null;
  #waiting = null;
  #timer = 0;
  #isLearning = false;

  constructor(link, store, actions) {
    Object.assign(this, { link, store, actions });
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
      this.#default = this.solved = opening.draft;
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
    const draft = parsed(text) ?? this.#default;
    if (draft && !isSame(draft, this.store.draft)) {
      document.body.dataset.outdated = "true";
      await this.change(draft, { fresh: true });
      delete document.body.dataset.outdated;
    }
    if (text !== null && !parsed(text)) {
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
      this.store.set({ busy: this.#working !== null });
      return answer;
    }
    this.change(answer.draft, { fresh: true, said: answer.said });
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

  #take(draft, { fresh = false, epsilon, said }) {
    this.#edit = { fresh, said };
    this.store.set({ draft, faults: {} });
    const own = !fresh && this.store.ownEpsilon ? `${this.store.epsilon}` : null;
    return this.#solve({ draft, epsilon: epsilon ?? own }, this.#edit);
  }

  #solve(request, edit) {
    this.#waiting?.done();
    this.store.set({ busy: true });
    return new Promise((done) => {
      this.#waiting = { request, edit, done, id: ++this.#numbered };
      if (this.#working === null) this.#send();
      else if (this.link.canOvertake) this.#timer ||= setTimeout(() => this.#send(), PATIENCE_MS);
    });
  }

  async #send() {
    clearTimeout(this.#timer);
    const job = this.#waiting;
    [this.#working, this.#waiting, this.#timer] = [job, null, 0];
    const answer = await this.link.ask({
      op: "solve",
      page: this.#page,
      id: job.id,
      ...job.request,
    });
    if (this.#working === job) {
      this.#working = null;
      if (this.#waiting) this.#send();
    }
    if (answer.scene && job.id > this.#shown) {
      this.#shown = job.id;
      // A drag, or the name of a family, gives another draft than the one that was sent.
      const isKept = isSame(answer.draft, job.request.draft);
      this.solved = isKept ? job.request.draft : answer.draft;
      const said = job.request.drag ? answer.said : "";
      const account = job.request.drag ? "" : answer.said || job.edit.said;
      if (job.edit === this.#edit) this.store.set({ draft: this.solved, said, account });
      this.actions.show(answer.scene, job.edit.fresh || (!isKept && !job.request.drag));
    }
    if (job.id === this.#numbered) {
      const failure = answer.error ? answer : null;
      this.store.set({ busy: false, failure, faults: answer.faults ?? {} });
    }
    job.done();
  }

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

/** A draft from the address, or null unless it has the lists that the boxes need. */
function parsed(text) {
  const texts = (list) => list.every((entry) => typeof entry === "string");
  try {
    const draft = JSON.parse(text);
    if (draft.equations) return texts(draft.equations) && texts(draft.variables) ? draft : null;
    const { bidders, items, values, budgets = bidders } = draft;
    const fits =
      values.length === bidders.length &&
      budgets.length === bidders.length &&
      values.every((row) => row.length === items.length);
    return fits && [bidders, items, budgets, ...values].every(texts) ? draft : null;
  } catch {
    return null;
  }
}

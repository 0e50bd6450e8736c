// The way to Python. `ask` resolves to an answer, which has an `error` if none could be had.

/** A worker that is silent for so long is replaced. Python's own time limit is far shorter. */
const SILENCE_MS = 120_000;

export function connect(opening, store) {
  if (opening.link === "browser") return new WorkerLink(opening.packages, store);
  return opening.link === "widget" ? throughNotebook() : overLoopback();
}

/** Python in a web worker of this very page. It answers one request at a time. */
class WorkerLink {
  canOvertake = false;
  #waiting = new Map();
  #count = 0;
  #timer = 0;
  #worker;
  #failure = null;

  constructor(packages, store) {
    Object.assign(this, { packages, store });
    this.#start();
  }

  ask(request) {
    return this.#post({ request: JSON.stringify(request) });
  }

  async #start() {
    this.store.set({ progress: { text: "Fetching Python", share: 0 } });
    document.body.dataset.python = "loading";
    const cannotStart = () => {
      this.#failure = "Python could not start, so nothing can be edited. Is the site on a server?";
      this.#answerAll(this.#failure);
    };
    try {
      this.#worker = new Worker(this.packages.worker, { type: "module" });
      this.#worker.onmessage = ({ data }) => this.#receive(data);
      this.#worker.onerror = cannotStart;
    } catch {
      cannotStart();
    }
    const answer = await this.#post({ packages: this.packages });
    document.body.dataset.python = answer.error ? "failed" : "ready";
    if (answer.error) this.store.set({ failure: answer, progress: null });
  }

  #post(message) {
    if (this.#failure) return Promise.resolve({ error: this.#failure });
    const key = ++this.#count;
    this.#worker.postMessage({ key, ...message });
    const answered = new Promise((resolve) => this.#waiting.set(key, resolve));
    this.#expectNews();
    return answered;
  }

  #receive({ key, answer, progress = null }) {
    this.store.set({ progress });
    this.#waiting.get(key)?.(JSON.parse(answer));
    this.#waiting.delete(key);
    this.#expectNews();
  }

  #expectNews() {
    clearTimeout(this.#timer);
    if (this.#waiting.size === 0) return;
    this.#timer = setTimeout(() => {
      this.#worker.terminate();
      this.#answerAll("this took too long for a browser, so Python was started anew");
      this.#start();
    }, SILENCE_MS);
  }

  #answerAll(error) {
    for (const resolve of this.#waiting.values()) resolve({ error });
    this.#waiting.clear();
    this.#expectNews();
  }
}

function overLoopback() {
  return {
    canOvertake: true,
    async ask(request) {
      try {
        const body = JSON.stringify(request);
        return await (await fetch(`ask${location.search}`, { method: "POST", body })).json();
      } catch {
        return { error: "the server does not answer; is aps explore still running?" };
      }
    },
  };
}

/** widget.js carries the messages between this frame and the kernel. */
function throughNotebook() {
  const waiting = new Map();
  const link = {
    canOvertake: true,
    ask(request) {
      const key = Math.random();
      parent.postMessage({ key, request }, "*");
      return new Promise((resolve) => waiting.set(key, resolve));
    },
  };
  addEventListener("message", ({ source, data }) => {
    if (source !== parent) return;
    if (data.reopen) link.onReopen();
    waiting.get(data.key)?.(JSON.parse(data.answer));
    waiting.delete(data.key);
  });
  return link;
}

// The requests to solve a draft. While Python works on one, only the newest of the others waits.
//
// If that wait grows long and the link `canOvertake`, it is sent anyway. Requests are numbered, so
// Python then drops the older one, and an answer that comes late is known to be old.

const PATIENCE_MS = 600;

export class SolveQueue {
  #page = `${Math.random()}`;
  #count = 0;
  #working = null;
  #waiting = null;
  #timer = 0;

  constructor(link) {
    this.link = link;
  }

  get isWorking() {
    return this.#working !== null;
  }

  /**
   * Resolves to the `answer`, its `number`, and whether the request `isNewest` still. It resolves to
   * null if a newer request took its place before it was sent.
   */
  solve(request) {
    this.#waiting?.resolve(null);
    this.#count += 1;
    return new Promise((resolve) => {
      this.#waiting = { request, resolve, number: this.#count };
      if (!this.isWorking) this.#send();
      else if (this.link.canOvertake) this.#timer ||= setTimeout(() => this.#send(), PATIENCE_MS);
    });
  }

  async #send() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    const job = this.#waiting;
    this.#waiting = null;
    this.#working = job;
    const { request, resolve, number } = job;
    const answer = await this.link.ask({ op: "solve", page: this.#page, id: number, ...request });
    if (this.#working === job) {
      this.#working = null;
      if (this.#waiting) this.#send();
    }
    resolve({ answer, number, isNewest: number === this.#count });
  }
}

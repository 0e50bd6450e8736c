// The state of the page. Each part redraws itself when a field that it watches changes.

export class Store {
  #watchers = [];

  constructor(fields) {
    Object.assign(this, fields);
  }

  /** Calls back now, and whenever one of the fields changes. */
  watch(names, callback) {
    this.#watchers.push({ names, callback });
    callback();
  }

  set(fields) {
    const changed = Object.keys(fields).filter((name) => fields[name] !== this[name]);
    Object.assign(this, fields);
    for (const { names, callback } of this.#watchers) {
      if (names.some((name) => changed.includes(name))) callback();
    }
  }
}

// The guided run: the algorithm step by step, on whatever the page shows.
//
// A chapter has a `name`, a `title`, and a number of steps, its `length`. For a step it can `show`
// the picture and `tell` the story. It may know the step of a face, in `stepOf`.

import { remembered } from "../core/scene.js";
import { arrangementChapters } from "./arrangement-chapters.js";
import { gameChapters } from "./game-chapters.js";

const READING_MS = 9000;
const SLOWEST_MS = 3500;
const FASTEST_MS = 120;
const CHAPTER_MS = 30000;

const chaptersOf = remembered((scene) =>
  scene.kind === "game" ? gameChapters(scene) : arrangementChapters(scene),
);

export class Tour {
  #timer = 0;

  constructor(app) {
    this.app = app;
    this.store = app.store;
    // After an edit the run goes on where it was. Another game or arrangement starts it anew.
    let opened = this.store.opened;
    this.store.watch(["scene"], () => {
      const { step, view } = this.store;
      const isEdit = opened === this.store.opened;
      opened = this.store.opened;
      if (step === null) return;
      if (!isEdit) return this.start();
      this.start(step.chapter, step.index);
      this.store.set({ view });
    });
  }

  get chapters() {
    return chaptersOf(this.store.scene);
  }

  get chapter() {
    return this.#named(this.store.step?.chapter);
  }

  get isAtStart() {
    return this.chapter === this.chapters[0] && this.store.step.index === 0;
  }

  get isAtEnd() {
    const { chapter, chapters } = this;
    return chapter === chapters.at(-1) && this.store.step.index === chapter.length - 1;
  }

  start(name = null, index = 0) {
    this.#pause();
    if (this.store.step === null) this.store.set({ panel: "source" });
    this.#go(this.#named(name), index);
  }

  close() {
    if (this.store.step === null) return;
    this.#pause();
    this.store.set({ step: null, stage: null, tried: null, run: null, view: this.#homeView });
    this.#askExact(false);
    if (!this.app.editor) this.store.set({ panel: "face" });
    if (this.store.scene.kind === "game") this.app.actions.chooseBest();
  }

  next() {
    this.#pause();
    this.#advance(1);
  }

  back() {
    this.#pause();
    const { index } = this.store.step;
    const earlier = this.chapters[this.chapters.indexOf(this.chapter) - 1];
    if (index > 0) this.#go(this.chapter, index - 1);
    else if (earlier) this.#go(earlier, earlier.length - 1);
  }

  togglePlay() {
    if (this.store.playing) return this.#pause();
    if (this.isAtEnd) this.start();
    else this.#advance(1);
    this.#playOn();
  }

  /** Goes to the step of this chapter that tells of a face. Says whether there is one. */
  goToFace(face) {
    const index = this.store.step && this.chapter.stepOf?.(face);
    if (index) this.start(this.chapter.name, index);
    return Boolean(index);
  }

  get #homeView() {
    return this.store.scene.views[0];
  }

  #named(name) {
    return this.chapters.find((chapter) => chapter.name === name) ?? this.chapters[0];
  }

  #go(chapter, wanted) {
    const index = Math.min(wanted, chapter.length - 1);
    const step = { chapter: chapter.name, index };
    const plain = { view: this.#homeView, stage: null, tried: null, run: null, asksExact: true };
    const { asksExact, ...fields } = { ...plain, ...chapter.show(index, this.app) };
    this.#askExact(asksExact);
    this.store.set({ ...fields, step });
  }

  #askExact(asksExact) {
    const { scene, ownEpsilon, epsilon } = this.store;
    if (scene.kind !== "game") this.store.set({ asksExact });
    else if (asksExact !== this.store.asksExact) {
      this.app.actions.setEpsilon(ownEpsilon ? epsilon : null, asksExact);
    }
  }

  #advance(stride) {
    const { chapter, chapters } = this;
    const { index } = this.store.step;
    if (index + 1 < chapter.length) this.#go(chapter, index + stride);
    else if (!this.isAtEnd) this.#go(chapters[chapters.indexOf(chapter) + 1], 0);
  }

  /** A page of text gets time to be read. A long chapter goes faster, and may skip steps. */
  #playOn() {
    if (this.isAtEnd) return this.#pause();
    const share = CHAPTER_MS / this.chapter.length;
    const isText = this.store.step.index === 0 || !this.chapter.isSeries;
    const wait = isText ? READING_MS : Math.min(Math.max(share, FASTEST_MS), SLOWEST_MS);
    this.store.set({ playing: true });
    this.#timer = setTimeout(() => {
      this.#advance(isText ? 1 : Math.ceil(FASTEST_MS / share));
      this.#playOn();
    }, wait);
  }

  #pause() {
    clearTimeout(this.#timer);
    this.store.set({ playing: false });
  }
}

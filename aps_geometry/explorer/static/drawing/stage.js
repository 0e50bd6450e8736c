// The large picture, and the small ones that are linked to it. Each is a pane of two canvases.
//
// A view has a `name`, a `fit` for its camera and a `legend`. It paints its `base`, and above that
// the `marks` that follow the pointer. It can `pick` the faces at a pixel, give the points `around`
// a face, and may `grab` something at a pixel to drag. Each of these takes the page's state. Its
// base is painted again when a field of BASE changes, or one that the view `follows`.

import { flatView } from "../arrangements/flat-view.js";
import { spaceView } from "../arrangements/space-view.js";
import { sphereView } from "../arrangements/sphere-view.js";
import { button, byId, element } from "../core/dom.js";
import { cubeView } from "../games/cube-view.js";
import { leastView } from "../games/least-view.js";
import { programView } from "../games/lp-view.js";
import { mapView } from "../games/map-view.js";
import { utilityView } from "../games/utility-view.js";
import { graphView } from "../graphs/graph-view.js";
import { posetView } from "../graphs/poset-view.js";
import { Camera } from "./camera.js";
import { Pen } from "./pen.js";
import { CanvasSurface } from "./surfaces.js";

export const VIEWS = {
  map: mapView,
  cube: cubeView,
  lp: programView,
  utility: utilityView,
  least: leastView,
  flat: flatView,
  space: spaceView,
  sphere: sphereView,
  graph: graphView,
  poset: posetView,
};
const BASE = ["scene", "stage", "dark"];
const MARKS = "chosen hovered holds alpha run tried step anchors ghost tool learnt".split(" ");
const MOST_LINKED = 3;

class Pane {
  #cameras = new Map();
  #opened = null;
  #taken = [];
  #stale = true;

  /** `node` holds the two canvases. A `small` pane has no labels, and neither pans nor edits. */
  constructor({ store, editor }, node, small) {
    Object.assign(this, { store, node, small, live: Boolean(editor) && !small });
    [this.cells, this.marks] = node.querySelectorAll("canvas");
  }

  /** What a view needs to know. */
  get state() {
    return { ...this.store, camera: this.camera, live: this.live, small: this.small };
  }

  /** Each view keeps its camera for as long as it shows the same frame. */
  aim(name) {
    const { store } = this;
    if (store.opened !== this.#opened) this.#cameras.clear();
    this.#opened = store.opened;
    this.view = VIEWS[name];
    const fit = this.view.fit(store.scene);
    if (this.small) fit.margin = fit.smallMargin ?? [20, 20];
    if (JSON.stringify(this.#cameras.get(name)?.fit) !== JSON.stringify(fit)) {
      this.#cameras.set(name, new Camera(fit, this.node, () => store.set({ moved: {} })));
    }
    this.camera = this.#cameras.get(name);
    this.outdate();
  }

  outdate() {
    this.#stale = true;
    this.camera.measure();
  }

  paint() {
    const { camera, state } = this;
    if (camera.width === 0) return;
    const on = (canvas) => new CanvasSurface(canvas, camera.width, camera.height, state);
    if (this.#stale) {
      this.#taken = [];
      this.view.base(new Pen(on(this.cells), camera, this.#taken), state);
    }
    this.#stale = false;
    this.view.marks(new Pen(on(this.marks), camera, [...this.#taken]), state);
  }
}

/** The large pane, which also looks after the small ones. */
export class Stage extends Pane {
  #linked;
  #request = 0;

  constructor(app) {
    super(app, byId("stage"), false);
    const { store } = app;
    this.#linked = Array.from({ length: MOST_LINKED }, () => linkedPane(app));
    this.panes = [this, ...this.#linked];
    store.watch(["scene", "view"], () => this.#aimAll());
    store.watch(BASE, () => this.#repaint(() => true));
    store.watch(MARKS, () => this.#repaint(() => false));
    for (const name of new Set(Object.values(VIEWS).flatMap((view) => view.follows))) {
      store.watch([name], () => this.#repaint((pane) => pane.view.follows.includes(name)));
    }
    store.watch(["moved"], () => this.#repaint((pane) => pane === this || this.#turnAlong(pane)));
    const resized = new ResizeObserver(() => this.#repaint(() => true));
    for (const pane of this.panes) resized.observe(pane.node);
  }

  #aimAll() {
    const { scene, view } = this.store;
    this.aim(view);
    const names = scene.linkedViews.filter((name) => name !== view);
    this.#linked.forEach((pane, k) => {
      const name = names[k] ?? names[0];
      pane.node.parentNode.hidden = k >= names.length;
      pane.heading.name = name;
      pane.heading.textContent = VIEWS[name].name(scene);
      pane.aim(name);
      this.#turnAlong(pane);
    });
    this.#repaint(() => true);
  }

  /** A small view of space is seen from the same side as the large one. Says if it is one. */
  #turnAlong({ camera }) {
    const turns = Boolean(camera.fit.angles && this.camera.fit.angles);
    if (turns) camera.face(this.camera.angles);
    return turns;
  }

  #repaint(isOutdated) {
    for (const pane of this.panes) if (isOutdated(pane)) pane.outdate();
    document.body.dataset.painted = "false";
    cancelAnimationFrame(this.#request);
    this.#request = requestAnimationFrame(() => {
      for (const pane of this.panes) pane.paint();
      Object.assign(document.body.dataset, { ready: "true", painted: "true" });
    });
  }
}

function linkedPane(app) {
  const enlarge = () => app.store.set({ view: heading.name, anchors: [] });
  const heading = button("", enlarge, { title: "Show this view large" });
  const node = element("div", { className: "pane" }, element("canvas"), element("canvas"));
  byId("linked").append(element("figure", {}, heading, node));
  return Object.assign(new Pane(app, node, true), { heading });
}

// Pan, zoom and turn: the map from a view's plane or space to the pixels of the stage.

import { centre, distance, dot, minus, plus, times } from "./convex.js";

const [LEAST_ZOOM, MOST_ZOOM] = [0.02, 1e9];
const RADIANS_PER_PIXEL = 0.008;
const clamped = (x, low, high) => Math.min(Math.max(x, low), high);

export class Camera {
  /**
   * `fit` has the `middle` and the `size` of what the view shows at first, the `margin` in pixels
   * to leave around that, and in space the `angles` of the eye. `onMove` follows every change.
   */
  constructor(fit, stage, onMove) {
    Object.assign(this, { fit, stage, onMove });
    this.home = [0, 0, 1, ...(fit.angles ?? [0, 0])];
    this.measure();
    this.#place(this.home);
  }

  measure() {
    const { size, margin } = this.fit;
    this.width = this.stage.clientWidth;
    this.height = this.stage.clientHeight;
    const room = [this.width - margin[0], this.height - margin[1]].map((x) => Math.max(x, 50));
    this.unit = Math.min(room[0] / size[0], room[1] / size[1]);
  }

  /** Pixels per unit of the view. */
  get scale() {
    return this.unit * this.zoom;
  }

  get pose() {
    const digits = 5 + Math.max(Math.ceil(Math.log10(this.zoom)), 0);
    return [...this.focus, this.zoom, ...this.angles].map((x) => Number(x.toPrecision(digits)));
  }

  get isHome() {
    return [...this.focus, this.zoom, ...this.angles].every((x, k) => x === this.home[k]);
  }

  /** A pixel. A point of space also gets its height towards the eye. */
  toScreen(point) {
    const { scale, focus, width, height } = this;
    const [x, y, z] = this.#seen(point);
    const pixel = [width / 2 + (x - focus[0]) * scale, height / 2 - (y - focus[1]) * scale];
    return z === undefined ? pixel : [...pixel, z * scale];
  }

  /** The point under a pixel; in space, the one as far away as the middle. */
  toView([x, y]) {
    const left = this.focus[0] + (x - this.width / 2) / this.scale;
    const up = this.focus[1] + (this.height / 2 - y) / this.scale;
    const step = this.fit.angles ? plus(times(this.right, left), this.up, up) : [left, up];
    return plus(this.fit.middle, step);
  }

  /** The part of a plane that is in sight, less a border in pixels, as a polygon. */
  inSight(border = 0) {
    const [right, bottom] = [this.width - border, this.height - border];
    const corners = [border, bottom, right, bottom, right, border, border, border];
    return [0, 2, 4, 6].map((k) => this.toView(corners.slice(k, k + 2)));
  }

  take(pose) {
    this.#place(pose);
    this.onMove();
  }

  /** Looks from these angles, without telling anybody. */
  face(angles) {
    this.#place([...this.focus, this.zoom, ...angles]);
  }

  showAll() {
    this.take(this.home);
  }

  /** Brings what was at the pixel `from` to the pixel `to`, and magnifies around it. */
  move(from, to, factor = 1) {
    const held = this.#seen(this.toView(from));
    this.zoom = clamped(this.zoom * factor, LEAST_ZOOM, MOST_ZOOM);
    const shift = minus(held, this.#seen(this.toView(to)));
    this.take([...plus(this.focus, shift), this.zoom, ...this.angles]);
  }

  magnify(factor, pixel = [this.width / 2, this.height / 2]) {
    this.move(pixel, pixel, factor);
  }

  turn([dx, dy]) {
    this.take([...this.focus, this.zoom, ...plus(this.angles, [-dx, dy], RADIANS_PER_PIXEL)]);
  }

  /** Fills about half the stage with some points. */
  showPoints(points) {
    const middle = centre(points);
    const radius = Math.max(...points.map((p) => distance(p, middle))) * this.unit;
    const zoom = radius ? Math.min(this.width, this.height) / 4 / radius : 4;
    this.take([...this.#seen(middle).slice(0, 2), Math.max(zoom, 1), ...this.angles]);
  }

  /** Pans to a point if it is out of sight. */
  follow(point) {
    const [x, y] = this.toScreen(point);
    if (x >= 0 && y >= 0 && x <= this.width && y <= this.height) return;
    this.take([...this.#seen(point).slice(0, 2), this.zoom, ...this.angles]);
  }

  #seen(point) {
    const step = minus(point, this.fit.middle);
    return this.fit.angles
      ? [dot(step, this.right), dot(step, this.up), dot(step, this.eye)]
      : step;
  }

  #place([x, y, zoom, yaw, tilt]) {
    const pitch = clamped(tilt, -Math.PI / 2, Math.PI / 2);
    const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
    this.focus = [x, y];
    this.zoom = clamped(zoom, LEAST_ZOOM, MOST_ZOOM);
    this.angles = [yaw, pitch];
    this.right = [-sin, cos, 0];
    this.up = [-cos * Math.sin(pitch), -sin * Math.sin(pitch), Math.cos(pitch)];
    this.eye = [cos * Math.cos(pitch), sin * Math.cos(pitch), Math.sin(pitch)];
  }
}

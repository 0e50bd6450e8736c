// Pan and zoom: the map from the plane to the pixels of the stage.

import { centre, distance } from "./plane.js";

const MOST_ZOOM = 1e9;

export class Camera {
  /** `frame` is the square or the triangle, and `onMove` is called after every change. */
  constructor(stage, frame, onMove) {
    this.stage = stage;
    this.top = Math.max(...frame.map((p) => p[1]));
    this.onMove = onMove;
    this.focus = [0.5, this.top / 2];
    this.zoom = 1;
    this.measure();
  }

  /** Fits the frame to the stage, with room around it for labels. */
  measure() {
    [this.width, this.height] = [this.stage.clientWidth, this.stage.clientHeight];
    const margin = this.top === 1 ? 124 : 56;
    this.unit = Math.max(Math.min(this.width - margin, (this.height - 84) / this.top), 50);
  }

  /** Pixels per unit of the plane. */
  get scale() {
    return this.unit * this.zoom;
  }

  toScreen([x, y]) {
    const [left, up] = [(x - this.focus[0]) * this.scale, (y - this.focus[1]) * this.scale];
    return [this.width / 2 + left, this.height / 2 - up];
  }

  toPlane([x, y]) {
    const [left, up] = [(x - this.width / 2) / this.scale, (this.height / 2 - y) / this.scale];
    return [this.focus[0] + left, this.focus[1] + up];
  }

  look(focus, zoom) {
    this.focus = focus.map((t) => Math.min(Math.max(t, -0.2), 1.2));
    this.zoom = zoom;
    this.onMove();
  }

  showAll() {
    this.look([0.5, this.top / 2], 1);
  }

  /** Brings what was at the pixel `from` to the pixel `to`, and magnifies around it. */
  move(from, to, factor = 1) {
    const held = this.toPlane(from);
    this.zoom = Math.min(Math.max(this.zoom * factor, 0.5), MOST_ZOOM);
    const under = this.toPlane(to);
    const focus = this.focus.map((t, axis) => t + held[axis] - under[axis]);
    this.look(focus, this.zoom);
  }

  magnify(factor, pixel = [this.width / 2, this.height / 2]) {
    this.move(pixel, pixel, factor);
  }

  /** Fills about half the stage with a face, or with the faces around a point. */
  showFace(face) {
    const middle = centre(face.corners);
    const around = face.corners.length > 1 ? face.corners : face.cofacets.map((f) => f.centre);
    const radius = Math.max(...around.map((p) => distance(p, middle)));
    this.look(middle, Math.min(Math.max(0.25 / radius, 1), MOST_ZOOM));
  }

  /** Pans to a point if it is out of sight. */
  follow(point) {
    const [x, y] = this.toScreen(point);
    if (x < 0 || y < 0 || x > this.width || y > this.height) this.look(point, this.zoom);
  }
}

// Drawing on one canvas, in the coordinates of the plane.

export const INK = "#22262b";
export const MUTED = "#5b616b";
export const LIT = "#9e0b3d";
export const WHITE = "#ffffff";

export class Pen {
  constructor(canvas, camera) {
    this.canvas = canvas;
    this.camera = camera;
    this.context = canvas.getContext("2d");
  }

  clear() {
    const { width, height } = this.camera;
    this.canvas.width = Math.round(width * devicePixelRatio);
    this.canvas.height = Math.round(height * devicePixelRatio);
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.context.lineJoin = "round";
    this.written = [];
  }

  fill(polygons, colour) {
    this.#trace(polygons);
    this.context.fillStyle = colour;
    this.context.fill();
  }

  stroke(shapes, colour, width, dashes = []) {
    // A dash costs time even off the screen, and a magnified line has millions.
    this.#trace(dashes.length ? shapes.flatMap((ends) => this.#inSight(ends)) : shapes);
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width });
    this.context.setLineDash(dashes);
    this.context.stroke();
    this.context.setLineDash([]);
  }

  dots(points, radius, fill, rim = fill, width = 1.5) {
    const { context } = this;
    context.beginPath();
    for (const point of points) {
      const [x, y] = this.camera.toScreen(point);
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    Object.assign(context, { fillStyle: fill, strokeStyle: rim, lineWidth: width });
    context.fill();
    context.stroke();
  }

  /** Writes beside a point, on the side (dx, dy), unless that would cover earlier writing. */
  label(text, point, [dx, dy], { colour = INK, font = "13px", gap = 6 } = {}) {
    const { context } = this;
    context.font = `${font} system-ui, sans-serif`;
    const [width, height] = [context.measureText(text).width, 15];
    const [x, y] = this.camera.toScreen(point);
    if (x < 0 || x > this.camera.width) return;
    const wanted = x + dx * (gap + width / 2) - width / 2;
    const left = Math.max(Math.min(wanted, this.camera.width - width - 8), 8);
    const top = y - dy * (gap + height / 2) - height / 2;
    const clashes = ([l, t, w]) =>
      left < l + w + 6 && l < left + width + 6 && Math.abs(t - top) < height;
    if (this.written.some(clashes)) return;
    this.written.push([left, top, width]);
    Object.assign(context, { textAlign: "left", textBaseline: "middle" });
    Object.assign(context, { fillStyle: colour, strokeStyle: WHITE, lineWidth: 3 });
    context.strokeText(text, left, top + height / 2);
    context.fillText(text, left, top + height / 2);
  }

  #trace(shapes) {
    const { context } = this;
    context.beginPath();
    for (const corners of shapes) {
      const pixels = corners.map((corner) => this.camera.toScreen(corner));
      // Chromium's closePath takes time linear in the length of the whole path.
      context.moveTo(...(pixels.length > 2 ? pixels.at(-1) : pixels[0]));
      for (const pixel of pixels) context.lineTo(...pixel);
    }
  }

  /** The part of a segment that lies on the stage, in a list of at most one. */
  #inSight([p, q]) {
    const { camera } = this;
    const [low, high] = [camera.toPlane([0, camera.height]), camera.toPlane([camera.width, 0])];
    let [start, end] = [0, 1];
    for (const axis of [0, 1]) {
      const times = [low, high].map((bound) => (bound[axis] - p[axis]) / (q[axis] - p[axis]));
      [start, end] = [Math.max(start, Math.min(...times)), Math.min(end, Math.max(...times))];
    }
    const at = (t) => p.map((x, axis) => x + t * (q[axis] - x));
    return start < end ? [[at(start), at(end)]] : [];
  }
}

// Drawing in a view's own coordinates, on any surface.

import { INK, MUTED, WHITE } from "../core/colours.js";
import { cut, distance, minus, plus, rectangle, section, times, unit } from "./convex.js";
import { textWidth, wrapped } from "./surfaces.js";

export const TITLE = { size: 14, bold: true };
export const NOTE = { size: 12, colour: MUTED };
const GAP = 6;
const MOST_LINES = 4;
const HATCH_GAP = 9;
const SLANTS = [
  [1, 1],
  [1, -1],
  [0, 1.4],
];
const BEYOND = 20;

export class Pen {
  /** `taken` lists the rectangles that writing has covered so far. */
  constructor(surface, camera, taken = []) {
    Object.assign(this, { surface, camera, taken });
    const [right, bottom] = [camera.width + BEYOND, camera.height + BEYOND];
    this.edges = [
      [1, 0, -BEYOND],
      [0, 1, -BEYOND],
      [-1, 0, -right],
      [0, -1, -bottom],
    ];
  }

  shapes(shapes, style) {
    this.surface.shapes(this.#inSight(shapes), style);
  }

  fill(polygons, fill) {
    this.shapes(polygons, { fill });
  }

  stroke(shapes, stroke, width, dashes = []) {
    this.shapes(shapes, { stroke, width, dashes });
  }

  /** Lines through several points each, which do not close. */
  curves(curves, stroke, width, dashes = []) {
    const pixels = curves.filter((c) => c.length).map((c) => c.map((p) => this.pixel(p)));
    this.surface.shapes(pixels, { stroke, width, dashes, open: true });
  }

  /** Slanted lines. Those of each `slant` run another way, so that two hatchings can overlap. */
  hatch(polygons, stroke, slant = 0, style = { width: 1.1 }) {
    const [a, b] = SLANTS[slant];
    const lines = this.#inSight(polygons).flatMap((corners) => {
      const levels = corners.map(([x, y]) => (a * x + b * y) / HATCH_GAP);
      const [low, high] = [Math.ceil(Math.min(...levels)), Math.max(...levels)];
      const found = [];
      for (let k = low; k < high; k++) found.push(section([corners], [a, b, k * HATCH_GAP]));
      return found.filter((line) => line.length > 1);
    });
    this.surface.shapes(lines, { stroke, ...style });
  }

  stipple(polygons, stroke) {
    this.hatch(polygons, stroke, 0, { width: 1.5, dashes: [1.5, 5] });
  }

  dots(points, radius, fill, stroke = null, width = 1.5) {
    const pixels = points.map((p) => this.pixel(p)).filter((p) => this.#shows(p, radius));
    this.surface.circles(pixels, radius, { fill, stroke, width });
  }

  /** An arrow that stops `short` pixels before its end. */
  arrow(from, to, colour, width, short = 0) {
    const [p, q] = [this.pixel(from), this.pixel(to)];
    const [dx, dy] = unit(minus(q, p));
    const at = (back, aside) => plus(plus(q, [dx, dy], -back - short), [-dy, dx], aside);
    const long = distance(p, q) > 5 * width + short;
    const shaft = [p, long ? at(3 * width, 0) : q];
    const head = long ? [[at(0, 0), at(4 * width, 2 * width), at(4 * width, -2 * width)]] : [];
    this.surface.shapes([shaft], { stroke: WHITE, width: width + 2 });
    this.surface.shapes(head, { stroke: WHITE, width: 2 });
    this.surface.shapes([shaft], { stroke: colour, width });
    this.surface.shapes(head, { fill: colour });
  }

  /** Writes beside a point, on the side (dx, dy), unless that would cover earlier writing. */
  label(text, point, [dx, dy], style = {}) {
    const pixel = this.pixel(point);
    return this.#shows(pixel, 0) && this.write(text, pixel, [dx, -dy], style);
  }

  /** As `label`, in pixels. The text moves to stay on the stage. */
  write(text, pixel, side, { gap = GAP, ...rest } = {}) {
    const style = { size: 13, colour: INK, halo: WHITE, ...rest };
    const extent = [textWidth(text, style), style.size + 2];
    const half = times(style.upright ? extent.toReversed() : extent, 0.5);
    const middle = this.#onStage(pixel, side, half, gap);
    const free = this.take(middle, half);
    if (free) this.surface.text(text, middle, style);
    return free;
  }

  /** As `label`, in a few `lines` of at most `width` pixels, if there is room for them all. */
  paragraph(text, point, [dx, dy], width, style) {
    const lines = wrapped(text, width, style, style.lines ?? MOST_LINES);
    const pixel = this.pixel(point);
    if (!this.#shows(pixel, 0)) return false;
    const pitch = style.size + 2;
    const widest = Math.max(...lines.map((line) => textWidth(line, style)));
    const half = [widest / 2, (lines.length * pitch) / 2];
    const middle = this.#onStage(pixel, [dx, -dy], half, style.gap ?? GAP);
    if (!this.take(middle, half)) return false;
    lines.forEach((line, k) => {
      const at = plus(middle, [0, (k + 0.5) * pitch - half[1]]);
      this.surface.text(line, at, { colour: INK, halo: WHITE, ...style });
    });
    return true;
  }

  /** A short text on a white ground, where there is room. */
  tag(text, point, [dx, dy]) {
    const style = { size: 12, colour: INK };
    const half = [textWidth(text, style) / 2 + 4, 9];
    const middle = this.#onStage(this.pixel(point), [dx, -dy], half, GAP);
    if (!this.#shows(this.pixel(point), 0) || !this.take(middle, half)) return false;
    this.surface.shapes([rectangle(middle, half)], { fill: WHITE, stroke: MUTED, width: 0.6 });
    this.surface.text(text, middle, style);
    return true;
  }

  /** A letter or a number on a disc, where there is room. */
  badge(text, pixel, fill, colour = WHITE) {
    if (!this.take(pixel, [8, 9])) return false;
    this.surface.circles([pixel], 10, { fill, stroke: WHITE, width: 1.5 });
    this.surface.text(text, pixel, { size: text.length > 2 ? 9 : 11, bold: true, colour });
    return true;
  }

  /** Reserves a rectangle, if it is free. */
  take(middle, half) {
    const clash = ([m, h]) =>
      [0, 1].every((k) => Math.abs(m[k] - middle[k]) < h[k] + half[k] + 3 - 3 * k);
    if (this.taken.some(clash)) return false;
    this.taken.push([middle, half]);
    return true;
  }

  pixel(point) {
    return this.camera.toScreen(point).slice(0, 2);
  }

  /** The middle of a rectangle beside a pixel, moved if it would leave the stage. */
  #onStage(pixel, side, half, gap) {
    return [this.camera.width, this.camera.height].map((end, k) => {
      const wanted = pixel[k] + side[k] * (gap + half[k]);
      return Math.max(Math.min(wanted, end - half[k] - 3), half[k] + 3);
    });
  }

  #shows([x, y], radius) {
    const { width, height } = this.camera;
    return x >= -radius && y >= -radius && x <= width + radius && y <= height + radius;
  }

  /** A magnified line is millions of pixels long, so shapes are cut at the edge of the stage. */
  #inSight(shapes) {
    return shapes
      .map((corners) => corners.map((p) => this.pixel(p)))
      .map((pixels) =>
        pixels.every((p) => this.#shows(p, 0)) ? pixels : this.edges.reduce(cut, pixels),
      )
      .filter((pixels) => pixels.length > 1);
  }
}

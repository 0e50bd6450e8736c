// Where ink goes: a canvas, or an SVG document. Both take shapes in pixels.

import { forDark } from "../core/colours.js";
import { shortened } from "../core/dom.js";

const SVG = "http://www.w3.org/2000/svg";
const FAMILY = "system-ui, 'Segoe UI', 'Helvetica Neue', Arial, sans-serif";
const ruler = document.createElement("canvas").getContext("2d");
const fontOf = ({ size, bold }) => `${bold ? "bold " : ""}${size}px ${FAMILY}`;

const inkFor = (dark) => (colour) => (dark && colour ? forDark(colour) : colour);

export function textWidth(text, style) {
  ruler.font = fontOf(style);
  return ruler.measureText(text).width;
}

/** The text, cut in the middle if it is wider than so many pixels. */
export function fitted(text, width, style) {
  let letters = Math.min([...text].length, Math.ceil(width / 3));
  while (letters > 4 && textWidth(shortened(text, letters), style) > width) letters -= 1;
  return shortened(text, letters);
}

/** The text in at most so many lines, broken between words. */
export function wrapped(text, width, style, most) {
  const [first, ...words] = text.split(" ");
  const lines = [first];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length < most && textWidth(longer, style) > width) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  return lines.map((line) => fitted(line, width, style));
}

export class CanvasSurface {
  constructor(canvas, width, height, { density = devicePixelRatio, dark = false }) {
    this.ink = inkFor(dark);
    Object.assign(canvas, {
      width: Math.round(width * density),
      height: Math.round(height * density),
    });
    this.context = canvas.getContext("2d");
    this.context.scale(density, density);
    this.context.lineJoin = "round";
  }

  shapes(shapes, style) {
    const { context } = this;
    context.beginPath();
    for (const pixels of shapes) {
      // Chromium's closePath takes time linear in the length of the whole path.
      const start = pixels.length > 2 && !style.open ? pixels.at(-1) : pixels[0];
      context.moveTo(start[0], start[1]);
      for (const [x, y] of pixels) context.lineTo(x, y);
    }
    this.#paint(style);
  }

  circles(pixels, radius, style) {
    this.context.beginPath();
    for (const [x, y] of pixels) {
      this.context.moveTo(x + radius, y);
      this.context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    this.#paint(style);
  }

  /**
   * Centred on the pixel, unless it `starts` there. An `upright` text runs up the page, and a
   * `halo` clears its ground.
   */
  text(text, [x, y], style) {
    const { context } = this;
    context.save();
    context.translate(x, y);
    if (style.upright) context.rotate(-Math.PI / 2);
    context.font = fontOf(style);
    context.textAlign = style.starts ? "left" : "center";
    context.fillStyle = this.ink(style.colour);
    context.strokeStyle = this.ink(style.halo);
    context.lineWidth = 3;
    if (style.halo) context.strokeText(text, 0, 0.36 * style.size);
    context.fillText(text, 0, 0.36 * style.size);
    context.restore();
  }

  #paint({ fill, stroke, width, dashes = [] }) {
    const { context } = this;
    if (fill) {
      context.fillStyle = this.ink(fill);
      context.fill();
    }
    if (stroke) {
      context.strokeStyle = this.ink(stroke);
      context.lineWidth = width;
      context.setLineDash(dashes);
      context.stroke();
      context.setLineDash([]);
    }
  }
}

export class SvgSurface {
  constructor(width, height, { dark = false } = {}) {
    this.ink = inkFor(dark);
    const size = { width, height, viewBox: `0 0 ${width} ${height}` };
    this.root = svg("svg", { ...size, "font-family": FAMILY, "stroke-linejoin": "round" });
  }

  shapes(shapes, style) {
    const path = (pixels) =>
      `M${pixels.map(([x, y]) => `${short(x)} ${short(y)}`).join("L")}` +
      (pixels.length > 2 && !style.open ? "Z" : "");
    if (shapes.length)
      this.root.append(svg("path", { d: shapes.map(path).join(""), ...this.#paint(style) }));
  }

  circles(pixels, r, style) {
    for (const [x, y] of pixels) {
      this.root.append(
        svg("circle", { cx: short(x), cy: short(y), r: short(r), ...this.#paint(style) }),
      );
    }
  }

  text(text, [x, y], { size, bold, colour, halo, upright, starts }) {
    const common = {
      transform: `translate(${short(x)} ${short(y)})${upright ? " rotate(-90)" : ""}`,
      y: short(0.36 * size),
      "text-anchor": starts ? "start" : "middle",
      "font-size": size,
      "font-weight": bold ? "bold" : "normal",
    };
    for (const style of [...(halo ? [{ stroke: halo, width: 3 }] : []), { fill: colour }]) {
      const node = svg("text", { ...common, ...this.#paint(style) });
      node.textContent = text;
      this.root.append(node);
    }
  }

  toString() {
    return new XMLSerializer().serializeToString(this.root);
  }

  #paint(style) {
    return attributesOf({ ...style, fill: this.ink(style.fill), stroke: this.ink(style.stroke) });
  }
}

const short = (x) => Math.round(x * 100) / 100;

function svg(tag, attributes) {
  const node = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

/** Not every reader of SVG knows colours of eight digits, so opacity is written apart. */
function attributesOf({ fill, stroke, width, dashes = [] }) {
  const paint = (name, colour) => ({
    [name]: colour.slice(0, 7),
    ...(colour[7] && { [`${name}-opacity`]: short(Number.parseInt(colour.slice(7), 16) / 255) }),
  });
  return {
    ...paint("fill", fill ?? "none"),
    ...(stroke && { ...paint("stroke", stroke), "stroke-width": short(width) }),
    ...(dashes.length && { "stroke-dasharray": dashes.join(" ") }),
  };
}

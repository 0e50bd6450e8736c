// The view as a figure for a paper: painted again in light colours, with a caption and its legend.

import { INK, WHITE } from "../core/colours.js";
import { rectangle } from "../drawing/convex.js";
import { KEY_SIZE, lineKey } from "../drawing/legend.js";
import { Pen } from "../drawing/pen.js";
import { CanvasSurface, SvgSurface, textWidth, wrapped } from "../drawing/surfaces.js";
import { epsilonCaption } from "../games/epsilon.js";

const PNG_DENSITY = 3;
const STYLE = { size: 13, colour: INK };
const LINE = 21;
const SPACE = 14;
const WITHOUT_OUTLINE = ["lp", "utility", "graph", "poset"];

export function svgOf(stage) {
  const surface = figure(stage, (width, height) => new SvgSurface(width, height));
  return new Blob([String(surface)], { type: "image/svg+xml" });
}

export function pngOf(stage) {
  const canvas = document.createElement("canvas");
  figure(stage, (...size) => new CanvasSurface(canvas, ...size, { density: PNG_DENSITY }));
  return new Promise((resolve) => canvas.toBlob(resolve));
}

function figure(stage, makeSurface) {
  const state = { ...stage.state, hovered: null };
  const { width, height } = stage.camera;
  const room = width - 2 * SPACE;
  const isOutlined = !state.stage && !WITHOUT_OUTLINE.includes(state.view);
  const outline = isOutlined ? [lineKey(`${state.scene.noun} ${state.chosen.number}`, INK, 4)] : [];
  const rows = inRows([...stage.view.legend(state), ...outline], room);
  const sentences = state.scene.kind === "game" ? epsilonCaption(state) : [];
  const caption = sentences.flatMap((sentence) => wrapped(sentence, room, STYLE, 4));
  const below = (rows.length + caption.length) * LINE + SPACE;

  const surface = makeSurface(width, height + below);
  const blank = (top, depth) =>
    surface.shapes([rectangle([width / 2, top + depth / 2], [width / 2, depth / 2])], {
      fill: WHITE,
    });
  blank(0, height);
  const pen = new Pen(surface, stage.camera);
  stage.view.base(pen, state);
  stage.view.marks(pen, state);
  blank(height, below); // A view paints a little beyond its edge.

  let y = height + SPACE;
  for (const row of rows) {
    let x = (width - row.width) / 2;
    for (const key of row.keys) {
      key.paint(surface, [x + KEY_SIZE[0] / 2, y]);
      surface.text(key.text, [x + KEY_SIZE[0] + 2, y], { ...STYLE, starts: true });
      x += widthOf(key);
    }
    y += LINE;
  }
  for (const [k, line] of caption.entries()) surface.text(line, [width / 2, y + k * LINE], STYLE);
  return surface;
}

const widthOf = (key) => KEY_SIZE[0] + textWidth(key.text, STYLE) + SPACE;

function inRows(keys, room) {
  const rows = [];
  for (const key of keys) {
    if (rows.length === 0 || rows.at(-1).width + widthOf(key) > room) {
      rows.push({ keys: [], width: 0 });
    }
    rows.at(-1).keys.push(key);
    rows.at(-1).width += widthOf(key);
  }
  return rows;
}
